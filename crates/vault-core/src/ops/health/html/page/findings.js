// The categories, and the list of findings that they and the toolbar filter.
/* exported SEVERITIES, showFindings */

/** @type {Severity[]} */
const SEVERITIES = ["error", "warning", "info"];
const ROWS_AT_ONCE = 50;

/** @param {Report} report */
function showFindings(report) {
  const all = report.categories.flatMap(({ id, findings }) => findings.map((found) => ({ ...found, category: id })));
  all.sort((one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity));
  const text = byId("filter-text", HTMLInputElement);
  const withFindings = report.categories.filter(({ findings }) => findings.length > 0);
  const category = menu("filter-category", withFindings.map(({ title, id }) => new Option(title, id)));
  const rule = menu("filter-rule", [...new Set(all.map((found) => found.rule))].sort().map((name) => new Option(name)));
  const severity = menu("filter-severity", SEVERITIES.map((name) => new Option(name)));
  const list = byId("finding-list", HTMLElement);
  const more = byId("more", HTMLButtonElement);
  let matching = all;

  const cards = report.categories.map((graded) => {
    const card = categoryCard(graded);
    card.addEventListener("click", () => {
      category.value = category.value === graded.id ? "" : graded.id;
      text.value = rule.value = severity.value = "";
      filter();
      byId("findings", HTMLElement).scrollIntoView();
    });
    return card;
  });

  function showMore() {
    const next = matching.slice(list.children.length, list.children.length + ROWS_AT_ONCE);
    list.append(...next.map((found) => findingRow(report, found)));
    const left = matching.length - list.children.length;
    more.hidden = left === 0;
    more.textContent = `Show more (${left.toLocaleString("en")} left)`;
  }

  function filter() {
    const words = text.value.toLowerCase().split(/\s+/).filter(Boolean);
    matching = all.filter((found) => {
      const said = `${found.path} ${found.message} ${found.rule}`.toLowerCase();
      return (
        ["", found.category].includes(category.value) &&
        ["", found.rule].includes(rule.value) &&
        ["", found.severity].includes(severity.value) &&
        words.every((word) => said.includes(word))
      );
    });
    const shown = matching.length < all.length ? `${matching.length.toLocaleString("en")} of ` : "";
    byId("found", HTMLElement).textContent = shown + all.length.toLocaleString("en");
    for (const card of cards) card.ariaPressed = String(card.value === category.value);
    list.replaceChildren();
    showMore();
    if (matching.length === 0) {
      list.append(element("li", "empty", all.length > 0 ? "No finding matches these filters." : "Nothing to mend."));
    }
  }

  byId("categories", HTMLElement).append(...cards);
  for (const control of [text, category, rule, severity]) control.addEventListener("input", filter);
  more.addEventListener("click", showMore);
  filter();
}

/**
 * @param {string} id
 * @param {HTMLOptionElement[]} options
 */
function menu(id, options) {
  const select = byId(id, HTMLSelectElement);
  select.append(...options);
  return select;
}

/** @param {Category} category */
function categoryCard({ id, title, status, reason, findings }) {
  const top = element("span", "top", title, element("span", "badge", status));
  const card = element("button", `category panel ${status}`, top, prose(reason));
  card.value = id;
  card.disabled = findings.length === 0;
  return card;
}

/**
 * @param {Report} report
 * @param {Finding} finding
 */
function findingRow(report, { severity, message, help, path, line, rule }) {
  const place = element("p", "muted", line === null ? rule : `line ${line} · ${rule}`);
  return element(
    "li",
    `finding ${severity}`,
    element("span", "badge", severity),
    element("div", "", prose(message), help && prose(help, "muted")),
    element("div", "", noteLink(report.vault, path), place),
  );
}
