// Keeping a graph plane: wherever lines cross or touch, there is a junction.

import { crossing, extent, foot } from "./geometry.js";
import { freeId, places, sameLine, touches } from "./graph.js";

const EXACT = 1e-6; // of the graph's size: a point this near a line is on it
const MOST_CUTS = 5000; // in one change

/**
 * The graph with junctions where some of its lines meet any other.
 * @param {Graph} graph
 * @param {Line[]} changed the lines to look at
 * @param {string[]} moved and the junctions
 */
export function planar(graph, changed, moved = []) {
  const junctions = [...graph.junctions];
  const lines = [...graph.lines];
  const points = new Map(places(graph));
  const slack = EXACT * extent(junctions);
  const ends = (/** @type {Ends} */ line) =>
    /** @type {[Point, Point]} */ ([points.get(line.from), points.get(line.to)]);
  const liesOn = (/** @type {Junction} */ junction, /** @type {Line} */ line) => {
    const { share, away } = foot(junction, ...ends(line));
    return away <= slack && share > 0 && share < 1 && !touches(line, junction.id);
  };
  const strays = junctions.filter(({ id }) => moved.includes(id));
  const waiting = [...changed, ...lines.filter((line) => strays.some((junction) => liesOn(junction, line)))];

  /** @param {Line} line @param {string} id */
  function cut(line, id) {
    const halves = [
      { ...line, to: id },
      { ...line, from: id },
    ];
    const fresh = halves.filter((half) => !lines.some((other) => sameLine(half, other)));
    lines.splice(lines.indexOf(line), 1, ...fresh);
    waiting.push(...fresh);
  }

  /** @param {Line} line */
  function mend(line) {
    const through = junctions.find((junction) => liesOn(junction, line));
    if (through) return cut(line, through.id);
    for (const other of lines) {
      const point =
        !touches(other, line.from) && !touches(other, line.to) && crossing(...ends(line), ...ends(other));
      if (!point) continue;
      const end = junctions.find((junction) => touches(line, junction.id) && liesOn(junction, other));
      if (end) {
        waiting.push(line);
        return cut(other, end.id);
      }
      const junction = { id: freeId(points.keys()), ...point };
      junctions.push(junction);
      points.set(junction.id, junction);
      cut(line, junction.id);
      return cut(other, junction.id);
    }
  }

  for (let line; junctions.length < graph.junctions.length + MOST_CUTS && (line = waiting.pop());) {
    if (lines.includes(line)) mend(line);
  }
  return { ...graph, junctions, lines };
}

/** The lines without loops and repeats. @template {Ends} Kind @param {Kind[]} lines */
export function distinct(lines) {
  const seen = new Set();
  return lines.filter(({ from, to }) => {
    const name = from < to ? `${from}-${to}` : `${to}-${from}`;
    return from !== to && !seen.has(name) && seen.add(name);
  });
}
