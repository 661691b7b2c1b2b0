// The page's state, its history, and who is told when it changes.

import { exists } from "./graph.js";

/** @type {Work} */
export const BLANK = { name: "drawing", graph: { junctions: [], lines: [] }, notes: [] };

/** @type {Readonly<State>} */
export let state = {
  work: BLANK,
  past: [],
  future: [],
  preview: null,
  mode: "edit",
  tool: "select",
  view: { x: 0, y: 0, scale: 1, fitted: true },
  selected: null,
  hovered: null,
  pen: null,
  anchor: null,
  visited: null,
  reply: null,
  marks: null,
  hint: null,
  stale: false,
  index: 0,
  whole: true,
  grid: false,
  welcome: false,
  stopped: false,
};

/** @type {(() => void)[]} */
const watchers = [];
let due = false;

/** The graph that is on the screen. */
export const shown = () => state.preview ?? state.work.graph;

/** @param {Partial<State>} change */
export function update(change) {
  state = { ...state, ...change };
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    for (const watcher of watchers) watcher();
  });
}

/**
 * Act now, and whenever one of some values is another.
 * @param {() => unknown[]} values
 * @param {() => void} act
 */
export function watch(values, act) {
  let last = values();
  watchers.push(() => {
    const now = values();
    if (now.every((value, k) => value === last[k])) return;
    last = now;
    act();
  });
  act();
}

/** Make a change that can be undone. @param {Work} work */
export const commit = (work) => become(work, [...state.past, state.work], []);

/** The same for the graph alone, unless nothing has changed. @param {Graph} graph */
export function edit(graph) {
  if (JSON.stringify(graph) === JSON.stringify(state.work.graph)) update({ preview: null });
  else commit({ ...state.work, graph });
}

export function undo() {
  const work = state.past.at(-1);
  if (work) become(work, state.past.slice(0, -1), [...state.future, state.work]);
}

export function redo() {
  const work = state.future.at(-1);
  if (work) become(work, [...state.past, state.work], state.future.slice(0, -1));
}

/** @param {Work} work @param {Work[]} past @param {Work[]} future */
function become(work, past, future) {
  const selected = state.selected && exists(work.graph, state.selected) ? state.selected : null;
  update({ work, past, future, selected, preview: null, hovered: null, anchor: null, pen: free(state.pen) });
  update({ index: 0, hint: null, visited: null, welcome: false });
}

/** @param {Spot | null} spot */
const free = (spot) => spot && { x: spot.x, y: spot.y };
