// The changes that can be made to a graph. Each returns a new one, which is plane.

import { distance, extent, foot } from "./geometry.js";
import { at, endsOf, freeId, lineAt, neighbors, places, sameLine, touches } from "./graph.js";
import { turned } from "./labels.js";
import { distinct, planar } from "./plane.js";

const MENDED = 0.03; // of the graph's size: a change this near to a doubt settles it
const DRAWN_STRAIGHT = 1e-3; // of its length: a line with a smaller kink was snapped straight

/** A graph from a file, whose lines may cross or be listed twice. @param {Graph} graph */
export function untangled(graph) {
  const first = new Map(graph.junctions.toReversed().map(({ id, x, y }) => [`${x} ${y}`, id]));
  let joined = { ...graph, lines: distinct(graph.lines) };
  for (const { id, x, y } of graph.junctions) {
    const twin = first.get(`${x} ${y}`) ?? id;
    if (twin !== id) joined = redirect(without(joined, id), id, twin);
  }
  return settled(graph, planar(joined, joined.lines));
}

/**
 * Make sure that there is a junction at a spot.
 * @param {Graph} graph
 * @param {Spot} spot
 * @returns {[Graph, string]}
 */
export function addJunction(graph, { x, y, on }) {
  if (on?.kind === "junction") return [graph, on.id];
  const id = freeId(places(graph).keys());
  const added = { ...graph, junctions: [...graph.junctions, { id, x, y }] };
  return [settled(graph, planar(added, [], [id])), id];
}

/**
 * Draw a line, through any junctions within reach of it. It gives the id at its end too.
 * @param {Graph} graph
 * @param {Spot} start
 * @param {Spot} end
 * @param {number} reach
 * @returns {[Graph, string]}
 */
export function addLine(graph, start, end, reach) {
  const [begun, from] = addJunction(graph, start);
  const [ended, to] = addJunction(begun, end);
  const passed = ended.junctions
    .map((junction) => ({ id: junction.id, ...foot(junction, start, end) }))
    .filter(({ id, share, away }) => away <= reach && share > 0 && share < 1 && id !== from && id !== to)
    .sort((a, b) => a.share - b.share);
  const path = [from, ...passed.map(({ id }) => id), to];
  const lines = path.slice(1).map((id, k) => ({ from: path[k], to: id }));
  return [settled(graph, planar({ ...ended, lines: distinct([...ended.lines, ...lines]) }, lines)), to];
}

/**
 * Move a junction. On another, it merges with that.
 * @param {Graph} graph
 * @param {string} id
 * @param {Spot} spot
 */
export function moveJunction(graph, id, { x, y, on }) {
  const stays = on?.kind === "junction" ? on.id : id;
  const junctions = graph.junctions.map((junction) =>
    junction.id === id ? { ...junction, x, y } : junction,
  );
  const moved = stays === id ? { ...graph, junctions } : redirect(without(graph, id), id, stays);
  return settled(
    graph,
    planar(
      moved,
      moved.lines.filter((line) => touches(line, stays)),
      [stays],
    ),
  );
}

/** @param {Graph} graph @param {string} id @param {string} name */
export function renameJunction(graph, id, name) {
  const junctions = graph.junctions.map((each) =>
    each.id === id ? { ...each, id: name, printed: undefined } : each,
  );
  return redirect({ ...graph, junctions }, id, name);
}

/** Take a junction out from between two lines, which become one. @param {Graph} graph @param {string} id */
export function straighten(graph, id) {
  const [first, second] = graph.lines
    .filter((line) => touches(line, id))
    .sort((a, b) => weight(b) - weight(a));
  const far = second.from === id ? second.to : second.from;
  const line = first.from === id ? { ...first, from: far } : { ...first, to: far };
  const lines = distinct(
    graph.lines.filter((each) => each !== second).map((each) => (each === first ? line : each)),
  );
  return settled(graph, planar({ ...without(graph, id), lines }, [line]));
}

/**
 * Delete something, and any junction that this leaves alone or in the middle of a straight edge.
 * @param {Graph} graph
 * @param {Target} target
 * @param {Reply["bars"]} bars the edges that the server found straight
 */
export function erase(graph, target, bars = []) {
  if (target.kind === "hidden") {
    const { junctions = [], lines = [] } = graph.hidden ?? {};
    return settled(graph, {
      ...graph,
      hidden: { junctions, lines: lines.filter((line) => !sameLine(line, target)) },
    });
  }
  const gone = target.kind === "junction" ? linesToErase(graph, target.id, bars) : [target];
  let left = { ...graph, lines: graph.lines.filter((line) => !gone.some((each) => sameLine(each, line))) };
  const ids = [
    ...(target.kind === "junction" ? [target.id] : []),
    ...gone.flatMap(({ from, to }) => [from, to]),
  ];
  for (const id of new Set(ids)) {
    const [a, b, more] = neighbors(left, id);
    if (!a) left = without(left, id);
    else if (b && !more && isBar(left, [a, id, b], bars)) left = straighten(left, id);
  }
  return settled(graph, left);
}

/**
 * Change what a line carries, as it is seen going from one end to the other.
 * @param {Graph} graph
 * @param {Ends} ends
 * @param {Partial<Line>} change
 */
export function markLine(graph, ends, change) {
  const old = lineAt(graph, ends);
  if (!old) return graph;
  const reversed = old.from !== ends.from;
  const marked = { ...(reversed ? turned(old) : old), ...change };
  const line = reversed && !change.shadow ? turned(marked) : marked;
  return { ...graph, lines: graph.lines.map((each) => (each === old ? line : each)) };
}

/**
 * A junction's lines, less the one straight edge that may run through it.
 * @param {Graph} graph
 * @param {string} id
 * @param {NonNullable<Reply["bars"]>} bars
 */
function linesToErase(graph, id, bars) {
  const ends = neighbors(graph, id);
  const through = ends.filter((a) => ends.some((b) => a !== b && isBar(graph, [a, id, b], bars)));
  return ends.filter((end) => through.length !== 2 || !through.includes(end)).map((to) => ({ from: id, to }));
}

/** @param {Graph} graph @param {string[]} path of three junctions @param {NonNullable<Reply["bars"]>} bars */
function isBar(graph, [from, id, to], bars) {
  const ends = endsOf(graph, { from, to });
  if (foot(at(graph, id), ...ends).away <= DRAWN_STRAIGHT * distance(...ends)) return true;
  return bars.some(([a, middle, b]) => middle === id && sameLine({ from: a, to: b }, { from, to }));
}

/** How much a line carries that would be lost with it. @param {Line} line */
const weight = (line) => [line.shadow, line.pin, line.answer].filter(Boolean).length;

/** @param {Graph} graph @param {string} id @returns {Graph} */
const without = (graph, id) => ({
  ...graph,
  junctions: graph.junctions.filter((junction) => junction.id !== id),
});

/** End the lines of one junction at another. @param {Graph} graph @param {string} old @param {string} id */
function redirect(graph, old, id) {
  const end = (/** @type {string} */ name) => (name === old ? id : name);
  /** @template {Ends} Kind @param {Kind[]} lines */
  const moved = (lines) =>
    distinct(lines.map((line) => ({ ...line, from: end(line.from), to: end(line.to) })));
  const hidden = graph.hidden && { ...graph.hidden, lines: moved(graph.hidden.lines) };
  return { ...graph, lines: moved(graph.lines), hidden };
}

/**
 * Drop what a change has outdated: the types and doubts where it was made, and hidden lines with no end.
 * @param {Graph} before
 * @param {Graph} after
 * @returns {Graph}
 */
function settled(before, after) {
  /** @param {Graph} graph @param {string} id */
  const shape = (graph, id) =>
    [id, ...neighbors(graph, id).toSorted()]
      .map((each) => `${at(graph, each)?.x} ${at(graph, each)?.y}`)
      .join();
  const isChanged = (/** @type {Junction} */ { id }) => shape(before, id) !== shape(after, id);
  const junctions = after.junctions.map((each) =>
    each.type && isChanged(each) ? { ...each, type: undefined } : each,
  );
  const reach = MENDED * extent(before.junctions);
  const doubts = after.doubts?.filter((doubt) =>
    [...before.junctions, ...after.junctions].every(
      (each) => distance(each, doubt) > reach || !isChanged(each),
    ),
  );
  const lines = after.hidden?.lines.filter((line) => endsOf(after, line).every(Boolean)) ?? [];
  const corners = after.hidden?.junctions.filter(({ id }) => lines.some((line) => touches(line, id))) ?? [];
  return { ...after, junctions, doubts, hidden: lines.length ? { junctions: corners, lines } : undefined };
}
