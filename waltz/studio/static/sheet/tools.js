// What each tool does with a click, a drag and a pointer that passes over.

import { readAgain } from "../server/files.js";
import { addJunction, addLine, erase, markLine, moveJunction } from "../state/edits.js";
import { along, bounds, distance } from "../state/geometry.js";
import { at, lineAt, sameTarget } from "../state/graph.js";
import { isShadow, offered } from "../state/labels.js";
import { edit, shown, state, update } from "../state/store.js";
import { pixels } from "./camera.js";
import { pick, snap } from "./snapping.js";

const PASSING = 4; // pixels: a new line that passes a junction this near goes through it
const LEAST_CROP = 12; // pixels of the screen

/**
 * Points are in the graph's units, and so is `reach`: how near counts as on. A tool with no drag to give
 * pans.
 * @typedef {{move: (point: Point) => void, end: () => void}} Drag
 * @typedef {object} Behavior
 * @property {(point: Point, reach: number) => void} hover
 * @property {(point: Point, reach: number) => void} click
 * @property {(point: Point, reach: number) => Drag | undefined} drag
 */

/** @param {Point} point @param {number} reach */
function highlight(point, reach) {
  const hovered = pick(shown(), point, reach)?.on ?? null;
  if (!sameTarget(hovered, state.hovered)) update({ hovered });
}

/** @param {Graph} graph @param {Target} target */
export const erased = (graph, target) => erase(graph, target, state.reply?.bars);

/** @type {Behavior} */
const select = {
  hover: highlight,
  click: (point, reach) => update({ selected: pick(shown(), point, reach)?.on ?? null }),
  drag(start, reach) {
    const { graph } = state.work;
    const grabbed = pick(graph, start, reach);
    if (grabbed?.on?.kind !== "junction") return undefined;
    const { id } = grabbed.on;
    update({ selected: null, hovered: null });
    return {
      move({ x, y }) {
        const pen = snap(graph, { x: x + grabbed.x - start.x, y: y + grabbed.y - start.y }, reach * 0.7, id);
        update({ preview: moveJunction(graph, id, pen), pen });
      },
      end() {
        edit(shown());
        update({ pen: null });
      },
    };
  },
};

/** @type {Behavior} */
const draw = {
  hover: (point, reach) => update({ pen: snap(shown(), point, reach) }),
  click(point, reach) {
    const [{ graph }, start] = [state.work, state.anchor];
    const end = snap(graph, point, reach);
    if (start && distance(start, end) <= reach) return update({ anchor: null });
    const [drawn, id] = start ? addLine(graph, start, end, pixels(PASSING)) : addJunction(graph, end);
    edit(drawn);
    const { x, y } = at(drawn, id);
    const isDone = start && end.on; // a line that reaches the drawing ends there
    update({ anchor: isDone ? null : { x, y, on: { kind: "junction", id } } });
  },
  drag(point, reach) {
    const { graph } = state.work;
    const anchor = snap(graph, point, reach);
    update({ anchor });
    return {
      move: (to) => update({ pen: snap(graph, to, reach) }),
      end() {
        const end = state.pen;
        if (end && distance(anchor, end) > reach) edit(addLine(graph, anchor, end, pixels(PASSING))[0]);
        update({ anchor: null, pen: null });
      },
    };
  },
};

/** @type {Behavior} */
const eraser = {
  hover: highlight,
  click(point, reach) {
    const target = pick(shown(), point, reach)?.on;
    if (target) edit(erased(shown(), target));
  },
  drag(last, reach) {
    update({ hovered: null });
    return {
      move(point) {
        const steps = Math.ceil(distance(last, point) / pixels(3));
        for (let step = 0; step <= steps; step += 1) {
          const target = pick(shown(), along(last, point, step / (steps || 1)), reach / 3)?.on;
          if (target) update({ preview: erased(shown(), target) });
        }
        last = point;
      },
      end: () => edit(shown()),
    };
  },
};

/** @param {Point} corner @param {Point} other */
function cropTo(corner, other) {
  const [x, y, width, height] = bounds([corner, other]).map(Math.round);
  update({ anchor: null, pen: null });
  if (Math.min(width, height) > pixels(LEAST_CROP))
    readAgain({ crop: [x, y, width, height], figure: undefined });
}

/** @type {Behavior} */
const crop = {
  hover: (pen) => update({ pen }),
  click: (point) => (state.anchor ? cropTo(state.anchor, point) : update({ anchor: point })),
  drag(anchor) {
    update({ anchor });
    return { move: (pen) => update({ pen }), end: () => cropTo(anchor, state.pen ?? anchor) };
  },
};

/** Each click gives a line the next label. @type {Behavior} */
const practice = {
  hover: highlight,
  click(point, reach) {
    const graph = shown();
    const selected = pick(graph, point, reach)?.on ?? null;
    const line = selected?.kind === "line" && lineAt(graph, selected);
    if (line && !line.pin) {
      const names = offered(graph, null).map(({ name }) => name);
      const cycle = line.shadow ? names : names.filter((name) => !isShadow(name));
      edit(markLine(graph, line, { answer: cycle[cycle.indexOf(line.answer ?? "") + 1] }));
    }
    update({ selected: selected?.kind === "hidden" ? null : selected });
  },
  drag: () => undefined,
};

export const behavior = () =>
  state.mode === "practice" ? practice : { select, draw, erase: eraser, crop }[state.tool];

/** @param {Tool} tool */
export function takeTool(tool) {
  if (tool !== "crop" || state.work.source)
    update({ tool, anchor: null, pen: null, selected: null, hovered: null });
}

/** A double click adds a junction, which splits a line. @param {Point} point @param {number} reach */
export function doubleClick(point, reach) {
  if (behavior() !== select) return;
  const [graph, id] = addJunction(shown(), snap(shown(), point, reach));
  edit(graph);
  update({ selected: { kind: "junction", id } });
}

/** Give up whatever is half done. */
export const cancel = () => update({ preview: null, anchor: null, pen: null });
