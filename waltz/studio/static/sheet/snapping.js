// What is under the pointer, and where a junction would land.

import { distance, foot, nearest } from "../state/geometry.js";
import { endsOf, neighbors, touches } from "../state/graph.js";
import { state } from "../state/store.js";
import { pixels } from "./camera.js";

const GRID = 40; // between the grid's points, at the scale of 1
export const COLUMN = Math.sqrt(3) / 2; // of that, between its columns

/** The grid halves and doubles as one zooms, so that its points stay a finger apart. */
export const gridStep = () => GRID * 2 ** Math.round(Math.log2(pixels(1)));

/**
 * The junction or else the line within reach of a point, and its own nearest point.
 * @param {Graph} graph
 * @param {Point} point
 * @param {number} reach
 * @param {string} [except] a junction, with its lines
 * @returns {Spot | undefined}
 */
export function find(graph, point, reach, except = "") {
  const junction = nearest(
    graph.junctions,
    (each) => (each.id === except ? Infinity : distance(each, point)),
    reach,
  );
  if (junction) return { x: junction.x, y: junction.y, on: { kind: "junction", id: junction.id } };
  return onLine(
    graph,
    graph.lines.filter((line) => !touches(line, except)),
    "line",
    point,
    reach,
  );
}

/**
 * The same, for selecting and erasing, which also take a dashed line.
 * @param {Graph} graph
 * @param {Point} point
 * @param {number} reach
 */
export const pick = (graph, point, reach) =>
  find(graph, point, reach) ?? onLine(graph, graph.hidden?.lines ?? [], "hidden", point, reach);

/**
 * Where a junction lands: on another, on the grid, on a line, or straight between two of its neighbors.
 * @param {Graph} graph
 * @param {Point} point
 * @param {number} reach
 * @param {string} [moving] its id
 * @returns {Spot}
 */
export function snap(graph, point, reach, moving = "") {
  const found = find(graph, point, reach, moving);
  if (found?.on?.kind === "junction") return found;
  if (state.grid) {
    const node = gridPoint(point);
    if (!found || distance(node, point) <= reach) return find(graph, node, pixels(0.5), moving) ?? node;
  }
  const ends = neighbors(graph, moving);
  const chords = ends.flatMap((from, k) => ends.slice(0, k).map((to) => ({ from, to })));
  const { x, y } = onLine(graph, chords, "line", point, reach / 2) ?? rounded(point);
  return found ?? { x, y };
}

/**
 * @param {Graph} graph
 * @param {Ends[]} lines
 * @param {"line" | "hidden"} kind
 * @param {Point} point
 * @param {number} reach
 * @returns {Spot | undefined}
 */
function onLine(graph, lines, kind, point, reach) {
  const line = nearest(lines, (each) => foot(point, ...endsOf(graph, each)).away, reach);
  return line && { ...foot(point, ...endsOf(graph, line)).point, on: { kind, from: line.from, to: line.to } };
}

/** @param {Point} point */
function gridPoint({ x, y }) {
  const step = gridStep();
  const column = Math.round(x / (step * COLUMN));
  return { x: column * step * COLUMN, y: (Math.round(y / step - column / 2) + column / 2) * step };
}

/** With no more decimals than the screen shows. @param {Point} point */
function rounded({ x, y }) {
  const decimals = Math.min(12, Math.max(0, Math.ceil(Math.log10(state.view.scale)) + 1));
  return { x: Number(x.toFixed(decimals)), y: Number(y.toFixed(decimals)) };
}
