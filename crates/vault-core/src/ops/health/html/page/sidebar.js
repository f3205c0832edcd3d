// Beside the graph: its key, the notes that match a search, or the chosen note.
/* exported showGraph */

const NOTES_LISTED = 50;

/** @param {Report} report */
function showGraph(report) {
  const { total_notes, total_links, notes, communities } = report.graph;
  const drawn = notes.length < total_notes ? `; the ${notes.length.toLocaleString("en")} best linked are drawn` : "";
  byId("graph-facts", HTMLElement).textContent = `${count(total_notes, "note")}, ${count(total_links, "link")}${drawn}`;
  const side = byId("side", HTMLElement);
  const search = byId("find-note", HTMLInputElement);
  const graph = drawGraph(report.graph, (dot) => show(dot ? () => noteView(dot) : home));
  const heading = (/** @type {string} */ text) => element("p", "eyebrow", text);
  let theme = readTheme();

  /** @typedef {() => {spotlight: Spotlight | null, content: (Node | false)[]}} View */
  /** @type {View} */
  let current = home;

  /** @param {View} view */
  function show(view) {
    current = view;
    const { spotlight, content } = view();
    const back = element("button", "back", "← Whole graph");
    back.addEventListener("click", () => {
      search.value = "";
      show(home);
      graph.fit();
    });
    const hadFocus = side.contains(document.activeElement);
    side.replaceChildren(...(spotlight ? [back] : []), ...content.filter((part) => part !== false));
    side.scrollTop = 0;
    if (hadFocus) side.querySelector("button")?.focus({ preventScroll: true });
    graph.light(spotlight);
  }

  /**
   * A line that leads to another view.
   * @param {Dot | string} mark A note to take the colour from, or the class of a shape.
   * @param {string} label
   * @param {string} figure
   * @param {View} view
   */
  function row(mark, label, figure, view) {
    const shape = element("span", typeof mark === "string" ? `mark ${mark}` : "mark");
    if (typeof mark !== "string") shape.style.setProperty("--colour", theme.colourOf(mark));
    const button = element("button", "row", shape, element("span", "label", label), element("span", "muted", figure));
    button.title = label;
    button.addEventListener("click", () => {
      show(view);
      graph.fit(view().spotlight?.dots);
    });
    return button;
  }

  /**
   * @param {string} title
   * @param {Dot[]} dots
   */
  function listing(title, dots) {
    const left = dots.length - NOTES_LISTED;
    return [
      heading(`${title} · ${dots.length.toLocaleString("en")}`),
      ...dots.slice(0, NOTES_LISTED).map((dot) => row(dot, dot.title, "", () => noteView(dot))),
      left > 0 && element("p", "muted", `and ${left.toLocaleString("en")} more`),
    ];
  }

  /**
   * @param {string} title
   * @param {Dot[]} dots
   */
  function groupView(title, dots) {
    return { spotlight: { dots: new Set(dots) }, content: listing(title, dots) };
  }

  /** @type {View} */
  function home() {
    const orphans = graph.dots.filter((dot) => dot.orphan);
    const bridges = graph.dots.filter((dot) => dot.cut_off > 0).sort((one, other) => other.cut_off - one.cut_off);
    const linked = communities.filter(({ size }) => size > 1);
    const rows = communities.slice(0, theme.coloured).flatMap(({ leader, size }, community) => {
      const dot = graph.dots[leader];
      const view = () => groupView("Community", graph.dots.filter((member) => member.community === community));
      return dot && size > 1 ? [row(dot, dot.title, size.toLocaleString("en"), view)] : [];
    });
    const content = [
      heading("Marked"),
      row("orphan", "Orphans: no link leads in", orphans.length.toLocaleString("en"), () => groupView("Orphans", orphans)),
      row("bridge", "Bridges: the only way through", bridges.length.toLocaleString("en"), () => groupView("Bridges", bridges)),
      rows.length > 0 && heading("Communities"),
      ...rows,
      linked.length > rows.length && element("p", "muted", `and ${linked.length - rows.length} smaller, in grey`),
    ];
    return { spotlight: null, content };
  }

  /**
   * @param {Dot} dot
   * @returns {ReturnType<View>}
   */
  function noteView(dot) {
    const neighbours = [...dot.neighbours].sort((one, other) => one.id - other.id);
    const content = [
      element("h3", "", dot.title),
      dot.description !== null && element("p", "", dot.description),
      element("p", "muted", `${count(dot.incoming, "link")} in, ${dot.outgoing.toLocaleString("en")} out`),
      dot.orphan && element("p", "muted", "An orphan: nothing links here."),
      dot.cut_off > 0 && element("p", "muted", `A bridge: without it, ${count(dot.cut_off, "note")} would be cut off.`),
      noteLink(report.vault, dot.path),
      ...listing("Linked with", neighbours),
    ];
    return { spotlight: { centre: dot, dots: new Set([dot, ...neighbours]) }, content };
  }

  search.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    const matches = graph.dots.filter((dot) => `${dot.title}\n${dot.path}`.toLowerCase().includes(wanted));
    show(wanted ? () => groupView("Matches", matches) : home);
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    theme = readTheme();
    show(current);
  });
  show(home);
}
