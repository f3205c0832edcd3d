// How notes and their names are painted. Sizes are in pixels, whatever the zoom.
/* exported readTheme, pixels, paintDot, paintNames, bandPainter */

const MOST_NAMES = 60;
const LONGEST_NAME = 32;

/** The page's colours, which a canvas cannot take from CSS by itself. */
function readTheme() {
  const style = getComputedStyle(document.body);
  const value = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  const palette = value("communities").split(/\s+/);
  return {
    panel: value("panel"),
    ink: value("ink"),
    edge: value("edge"),
    font: style.fontFamily,
    /** How many communities have a colour of their own. */
    coloured: palette.length - 1,
    colourOf: (/** @type {Dot} */ dot) => (dot.neighbours.length > 0 && palette[dot.community]) || palette.at(-1) || "",
  };
}

/** @typedef {ReturnType<typeof readTheme>} Theme */

/**
 * A dot's radius on the screen.
 * @param {Dot} dot
 * @param {number} scale
 */
function pixels(dot, scale) {
  return Math.max(Math.min(dot.radius * scale, dot.largest), 1.1);
}

/**
 * An orphan is hollow, and a bridge is a diamond.
 * @param {CanvasRenderingContext2D} context
 * @param {number} scale
 * @param {Theme} theme
 * @param {Dot} dot
 */
function paintDot(context, scale, theme, dot) {
  const { x, y, orphan } = dot;
  const size = pixels(dot, scale);
  const radius = size / scale;
  context.fillStyle = orphan ? theme.panel : theme.colourOf(dot);
  if (size < 1.4 && !orphan && dot.cut_off === 0) {
    // At this size a square looks round, and is much quicker to fill.
    context.fillRect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
    return;
  }
  context.beginPath();
  if (dot.cut_off > 0) {
    const reach = radius * 1.25;
    context.moveTo(x, y - reach);
    context.lineTo(x + reach, y);
    context.lineTo(x, y + reach);
    context.lineTo(x - reach, y);
    context.closePath();
  } else {
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
  context.fill();
  if (orphan || dot.cut_off > 0) {
    context.strokeStyle = orphan ? theme.colourOf(dot) : theme.ink;
    context.lineWidth = Math.min(orphan ? 2 : 1.5, size / 2.5) / scale;
    context.stroke();
  }
}

/**
 * Names as many of `dots` as fit in view without overlapping, in their order.
 * @param {CanvasRenderingContext2D} context
 * @param {Theme} theme
 * @param {Drawing} drawing
 * @param {Iterable<Dot>} dots
 * @param {number} elbowRoom The space kept around a name, in pixels.
 */
function paintNames(context, theme, drawing, dots, elbowRoom) {
  const [scale, width, height] = [drawing.zoom(), drawing.width(), drawing.height()];
  const origin = drawing.graph2ScreenCoords(0, 0);
  context.save();
  context.resetTransform();
  context.scale(context.canvas.width / width, context.canvas.height / height);
  Object.assign(context, { font: `500 12px ${theme.font}`, textAlign: "center", lineJoin: "round", lineWidth: 4 });
  Object.assign(context, { fillStyle: theme.ink, strokeStyle: theme.panel });
  /** @type {{x: number, y: number, half: number}[]} */
  const placed = [];
  let tries = 0;
  for (const dot of dots) {
    const [x, y] = [origin.x + dot.x * scale, origin.y + dot.y * scale + pixels(dot, scale) + 15];
    if (x < 0 || x > width || y < 0 || y > height) continue;
    if (placed.length === MOST_NAMES || ++tries > 5 * MOST_NAMES) break;
    const letters = [...dot.title];
    const name = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("").trim()}…` : dot.title;
    const half = context.measureText(name).width / 2 + 4;
    const box = { x: Math.min(Math.max(x, half), width - half), y, half };
    const isNear = (/** @type {typeof box} */ other) =>
      Math.abs(other.x - box.x) < other.half + half + elbowRoom && Math.abs(other.y - y) < 14 + elbowRoom;
    if (placed.some(isNear)) continue;
    placed.push(box);
    context.strokeText(name, box.x, y);
    context.fillText(name, box.x, y);
  }
  context.restore();
}

/**
 * Gives a painter of the bands between discs. The more links join two discs, the wider their band.
 * @param {Disc[]} discs
 * @param {Line[]} lines
 * @returns {(context: CanvasRenderingContext2D, scale: number, theme: Theme) => void}
 */
function bandPainter(discs, lines) {
  const discOf = new Map(discs.flatMap((disc, place) => disc.members.map((dot) => [dot, { disc, place }])));
  /** @type {Map<number, {from: Disc, to: Disc, links: number}>} */
  const byEnds = new Map();
  for (const line of lines) {
    const [from, to] = [discOf.get(line.source), discOf.get(line.target)];
    if (!from || !to || from.disc === to.disc) continue;
    const key = Math.min(from.place, to.place) * discs.length + Math.max(from.place, to.place);
    byEnds.set(key, { from: from.disc, to: to.disc, links: (byEnds.get(key)?.links ?? 0) + 1 });
  }
  const bands = [...byEnds.values()].sort((one, other) => other.links - one.links).slice(0, 2 * MOST_DISCS);
  return (context, scale, theme) => {
    context.strokeStyle = `${theme.edge}30`;
    for (const { from, to, links } of bands) {
      context.lineWidth = Math.min(Math.max(Math.sqrt(links) / 3, 1), 16) / scale;
      context.beginPath();
      context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
      context.stroke();
    }
    context.fillStyle = theme.panel;
    for (const { x, y, radius } of discs) {
      context.beginPath();
      context.arc(x, y, radius + SPACING / 3, 0, 2 * Math.PI);
      context.fill();
    }
  };
}
