// Where the notes lie. Each community starts as a disc. A small graph is then relaxed by forces; a large one
// stays packed, since a simulation of thousands of notes would stall the page.
/* exported isListing, pack, relax */

const SPACING = 14;
/** Smaller communities than these, and lone notes, share one disc. */
const MOST_DISCS = 120;
/** How much wider than high a layout tends to be. */
const ASPECT = 1.5;

/**
 * Whether a note has so many links that drawing them would hide all others.
 * @param {Dot} dot
 */
function isListing(dot) {
  return dot.neighbours.length > 40;
}

/**
 * Gives every dot a place.
 * @param {Dot[]} dots
 * @returns {Disc[]}
 */
function pack(dots) {
  /** @type {Dot[][]} */
  const groups = Array.from({ length: MOST_DISCS + 1 }, () => []);
  for (const dot of dots) groups[dot.neighbours.length > 0 ? Math.min(dot.community, MOST_DISCS) : MOST_DISCS]?.push(dot);
  const gap = 2 * SPACING + 1.4 * Math.sqrt(dots.length);
  /** @type {Disc[]} */
  const discs = [];
  for (const members of groups.filter((group) => group.length > 0).sort((one, other) => other.length - one.length)) {
    const disc = { x: 0, y: 0, radius: layRings(besideNeighbours(members)), members };
    const overlaps = (/** @type {Disc} */ other) =>
      (disc.x - other.x) ** 2 + (disc.y - other.y) ** 2 < (disc.radius + other.radius + gap) ** 2;
    // The first free place on a spiral out from the middle of what is laid so far.
    const middle = { x: midway(discs, "x"), y: midway(discs, "y") };
    for (let turn = 0; discs.some(overlaps); turn += 0.1) {
      disc.x = middle.x + 1.5 * turn * Math.cos(turn) * ASPECT;
      disc.y = middle.y + 1.5 * turn * Math.sin(turn);
    }
    for (const dot of members) {
      dot.x += disc.x;
      dot.y += disc.y;
    }
    discs.push(disc);
  }
  return discs;
}

/**
 * @param {Disc[]} discs
 * @param {"x" | "y"} axis
 */
function midway(discs, axis) {
  const edges = discs.flatMap((disc) => [disc[axis] - disc.radius, disc[axis] + disc.radius]);
  return (Math.min(0, ...edges) + Math.max(0, ...edges)) / 2;
}

/**
 * The members in an order that keeps linked notes together, the best linked first.
 * @param {Dot[]} members
 */
function besideNeighbours(members) {
  const left = new Set(members);
  const order = [];
  for (const first of members) {
    const stack = [first];
    for (let dot = stack.pop(); dot; dot = stack.pop()) {
      if (!left.delete(dot)) continue;
      order.push(dot);
      if (!isListing(dot)) stack.push(...dot.neighbours);
    }
  }
  return order;
}

/**
 * Lays dots in rings around the first, and returns the radius that they fill.
 * @param {Dot[]} dots
 */
function layRings(dots) {
  const width = (/** @type {Dot} */ dot) => 2 * dot.radius + SPACING / 3;
  let filled = dots[0] ? width(dots[0]) / 2 : 0;
  let next = 1;
  for (let first = dots[next]; first; first = dots[next]) {
    const ring = [];
    let [used, widest] = [0, width(first)];
    for (let dot = dots[next]; dot && used + width(dot) <= Math.PI * (2 * filled + widest); dot = dots[++next]) {
      ring.push(dot);
      used += width(dot);
      widest = Math.max(widest, width(dot));
    }
    let along = 0;
    for (const dot of ring) {
      const angle = (2 * Math.PI * (along + width(dot) / 2)) / used + filled;
      dot.x = (filled + widest / 2) * Math.cos(angle);
      dot.y = (filled + widest / 2) * Math.sin(angle);
      along += width(dot);
    }
    filled += widest;
  }
  return filled;
}

/**
 * Sets the forces: links pull, more so within a community, and a weak pull to the middle keeps lone notes near.
 * @param {Drawing} drawing
 * @param {Dot[]} dots
 */
function relax(drawing, dots) {
  const isSmall = dots.length < 50;
  const across = isSmall ? 0.35 : 0.2;
  const pull = (/** @type {Line} */ { source, target }) =>
    (source.community === target.community ? 1 : across) / Math.min(source.neighbours.length, target.neighbours.length);
  drawing.d3Force("link")?.distance(50).strength(pull);
  drawing.d3Force("charge")?.strength(isSmall ? -220 : -150);
  drawing.d3Force("middle", (alpha) => {
    for (const dot of dots) {
      const strength = alpha * (dot.neighbours.length > 0 ? 0.08 : 0.16);
      dot.x -= (dot.x * strength) / ASPECT;
      dot.y -= dot.y * strength * ASPECT;
    }
  });
}
