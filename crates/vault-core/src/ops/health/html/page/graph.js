// The link graph, on force-graph's canvas.
/* exported drawGraph */

/** A graph with more notes or links than these stays packed. */
const MOST_RELAXED = { notes: 1000, links: 8000 };
/** A packed graph shows single links from this zoom on. */
const CLOSE_UP = 0.7;

/**
 * @param {GraphData} data
 * @param {(dot: Dot | null) => void} onChoose Called when a note, or the background, is clicked.
 */
function drawGraph(data, onChoose) {
  const isPacked = data.notes.length > MOST_RELAXED.notes || data.links.length > MOST_RELAXED.links;
  const { dots, lines } = dotsAndLines(data, isPacked ? CLOSE_UP : 1.6);
  const paintBands = bandPainter(pack(dots), isPacked ? lines : []);
  const canvas = byId("canvas", HTMLElement);
  const drawing = new ForceGraph(canvas);
  let theme = readTheme();
  const leaders = data.communities.slice(0, theme.coloured).flatMap(({ leader }) => dots[leader] ?? []);
  /** @type {Spotlight | null} */
  let spotlight = null;
  /** @type {Dot | null} */
  let hovered = null;
  let view = { left: 0, right: 0, top: 0, bottom: 0, scale: 1 };

  const inView = (/** @type {Dot} */ { x, y }) => x > view.left && x < view.right && y > view.top && y < view.bottom;
  const isLit = (/** @type {Dot} */ dot) => !spotlight || dot === hovered || spotlight.dots.has(dot);
  const leadsToCentre = (/** @type {Line} */ line) => line.source === spotlight?.centre || line.target === spotlight?.centre;
  const isShown = (/** @type {Line} */ line) => {
    const { source, target } = line;
    if (!isPacked) return true;
    // Thousands of long lines would slow every frame, and the lit notes already tell where they lead.
    if (leadsToCentre(line)) return (spotlight?.dots.size ?? 0) < 500;
    return view.scale > CLOSE_UP && inView(source) && inView(target) && !isListing(source) && !isListing(target);
  };
  const opacity = lines.length > 500 && !isPacked ? "1a" : "55";
  const colour = (/** @type {Line} */ line) =>
    theme.edge + (leadsToCentre(line) ? "aa" : isLit(line.source) && isLit(line.target) ? opacity : "10");
  // Setting any of its styles is how force-graph is asked for a new frame.
  const repaint = () => drawing.linkColor(colour);

  /** @param {Iterable<Dot>} shown */
  function fit(shown = dots) {
    const wanted = new Set(shown);
    const box = drawing.getGraphBbox((dot) => wanted.has(dot));
    if (!box) return;
    const [[left, right], [top, bottom]] = [box.x, box.y];
    const scale = Math.min((drawing.width() - 110) / (right - left), (drawing.height() - 110) / (bottom - top), 2.5);
    drawing.centerAt((left + right) / 2, (top + bottom) / 2 - 8 / scale).zoom(scale);
  }

  drawing
    .width(canvas.clientWidth)
    .height(canvas.clientHeight)
    .maxZoom(8)
    .enableNodeDrag(!isPacked)
    .nodeLabel(() => "")
    .linkColor(colour)
    .linkVisibility(isShown)
    .linkPointerAreaPaint(() => {})
    .showPointerCursor((target) => target !== undefined)
    .onRenderFramePre((context, scale) => {
      const [from, to] = [drawing.screen2GraphCoords(-60, -60), drawing.screen2GraphCoords(drawing.width() + 60, drawing.height() + 60)];
      view = { left: from.x, top: from.y, right: to.x, bottom: to.y, scale };
      if (isPacked && !spotlight) paintBands(context, scale, theme);
    })
    .nodeCanvasObject((dot, context, scale) => {
      if (!inView(dot)) return;
      context.globalAlpha = isLit(dot) ? 1 : 0.15;
      paintDot(context, scale, theme, dot);
      context.globalAlpha = 1;
    })
    .nodePointerAreaPaint((dot, key, context, scale) => {
      const reach = (pixels(dot, scale) + (isPacked ? 1 : 4)) / scale;
      context.fillStyle = key;
      context.fillRect(dot.x - reach, dot.y - reach, 2 * reach, 2 * reach);
    })
    .onRenderFramePost((context, scale) => {
      const isOverview = isPacked && scale < CLOSE_UP;
      const named = spotlight ? [...spotlight.dots] : isOverview ? leaders : dots;
      paintNames(context, theme, drawing, hovered ? [hovered, ...named] : named, named.length > 40 ? 36 : 2);
    })
    .onNodeHover((dot) => {
      hovered = dot;
      repaint();
    })
    .onNodeClick(onChoose)
    .onBackgroundClick(() => onChoose(null))
    .onEngineStop(() => {
      if (canvas.dataset.ready) return;
      fit();
      canvas.dataset.ready = "true";
      // From here on, the forces run only to make way for a note that is dragged.
      drawing.cooldownTicks(isPacked ? 0 : 100);
    })
    .warmupTicks(isPacked ? 0 : 200)
    .cooldownTicks(0);
  if (isPacked) for (const force of ["link", "charge", "center"]) drawing.d3Force(force, null);
  else relax(drawing, dots);
  drawing.graphData({ nodes: dots, links: lines });

  new ResizeObserver(() => {
    if (canvas.clientWidth === drawing.width() && canvas.clientHeight === drawing.height()) return;
    drawing.width(canvas.clientWidth).height(canvas.clientHeight);
    fit();
  }).observe(canvas);
  byId("zoom-in", HTMLElement).addEventListener("click", () => drawing.zoom(drawing.zoom() * 1.6, 150));
  byId("zoom-out", HTMLElement).addEventListener("click", () => drawing.zoom(drawing.zoom() / 1.6, 150));
  byId("zoom-fit", HTMLElement).addEventListener("click", () => fit());

  return {
    dots,
    fit,
    /** @param {Spotlight | null} wanted */
    light(wanted) {
      spotlight = wanted;
      theme = readTheme();
      repaint();
    },
  };
}

/**
 * @param {GraphData} data
 * @param {number} fullSizeAt The zoom beyond which dots move apart, and grow no more.
 */
function dotsAndLines(data, fullSizeAt) {
  /** @type {Dot[]} */
  const dots = data.notes.map((note, id) => {
    const radius = Math.min(3 + 1.3 * Math.sqrt(note.incoming + note.outgoing), 36);
    return { ...note, id, x: 0, y: 0, radius, largest: radius * fullSizeAt, neighbours: [] };
  });
  const lines = data.links.flatMap(([from, to]) => {
    const [source, target] = [dots[from], dots[to]];
    if (!source || !target) return [];
    source.neighbours.push(target);
    target.neighbours.push(source);
    return [{ source, target }];
  });
  return { dots, lines };
}
