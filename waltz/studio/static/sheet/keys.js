// The keyboard. The arrows steer a pen, and Enter is its click, so every tool works with no pointer.

import { byId } from "../dom.js";
import { download } from "../server/files.js";
import { markLine, moveJunction } from "../state/edits.js";
import { along } from "../state/geometry.js";
import { at, endsOf, sameTarget } from "../state/graph.js";
import { offered } from "../state/labels.js";
import { edit, redo, shown, state, undo, update } from "../state/store.js";
import { fit, fromScreen, middle, pixels, reveal, zoom } from "./camera.js";
import { abandonDrag } from "./pointer.js";
import { COLUMN, gridStep, snap } from "./snapping.js";
import { behavior, cancel, erased, takeTool } from "./tools.js";

const STEP = { pen: 12, junction: 2, shifted: 5 }; // pixels for one press, and how many times that with Shift
const REACH = 8; // pixels

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, () => unknown>} */
const WITH_CONTROL = { z: undo, Z: redo, y: redo, s: () => download("json"), o: () => byId("file").click() };

/** @type {Record<string, () => unknown>} */
const ON_THE_SHEET = {
  "+": () => zoom(1.25),
  "=": () => zoom(1.25),
  "-": () => zoom(0.8),
  f: fit,
  n: () => selectNext(1),
  N: () => selectNext(-1),
  Escape: escape,
};

/** @type {Record<string, () => unknown>} */
const EDITING = {
  v: () => takeTool("select"),
  d: () => takeTool("draw"),
  e: () => takeTool("erase"),
  x: () => takeTool("crop"),
  g: () => update({ grid: !state.grid }),
  F2: () => byId("dock").querySelector("input")?.select(),
};

/** @param {KeyboardEvent} event */
export function keyPressed(event) {
  const { target } = event;
  const typing = target instanceof Element && target.matches("input[type=text], select");
  const action =
    typing || event.altKey || document.querySelector("dialog[open]") ? undefined : actionOf(event);
  if (!action) return;
  event.preventDefault();
  action();
}

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function actionOf({ key, target, ctrlKey, metaKey, shiftKey }) {
  if (key.length === 1) key = shiftKey ? key.toUpperCase() : key.toLowerCase();
  if (ctrlKey || metaKey) return WITH_CONTROL[key];
  if (key === "?") return () => /** @type {HTMLDialogElement} */ (byId("help")).showModal();
  if (state.welcome || byId("menu").matches(":popover-open") || !["edit", "practice"].includes(state.mode))
    return undefined;
  const onSheet = target === byId("sheet") || target === document.body;
  if (key in ARROWS && !(target instanceof HTMLInputElement)) return () => steer(ARROWS[key], shiftKey);
  if (key === "Enter" && onSheet) return () => state.pen && behavior().click(state.pen, pixels(REACH));
  return onSelection(key) ?? ON_THE_SHEET[key] ?? (state.mode === "edit" ? EDITING[key] : undefined);
}

/** A label's own mark gives it to the selected line, and Delete deletes. @param {string} key */
function onSelection(key) {
  const [{ selected }, graph] = [state, shown()];
  const field = state.mode === "practice" ? "answer" : "pin";
  const deleting = key === "Delete" || key === "Backspace";
  if (selected && deleting && state.mode === "edit") return () => edit(erased(graph, selected));
  if (selected?.kind !== "line") return undefined;
  const label = offered(graph, state.reply).find(({ mark, spellings }) => [mark, ...spellings].includes(key));
  if (!label && !deleting && key !== "0") return undefined;
  return () => edit(markLine(graph, selected, { [field]: label?.name }));
}

function escape() {
  if (abandonDrag()) return;
  if (state.anchor) cancel();
  else takeTool("select");
}

/** Move the selected junction, or else the pen. @param {[number, number]} way @param {boolean} far */
function steer([dx, dy], far) {
  const [{ selected }, graph] = [state, shown()];
  const id =
    selected?.kind === "junction" && state.mode === "edit" && state.tool === "select" ? selected.id : "";
  const from = id ? at(graph, id) : (state.pen ?? state.anchor ?? fromScreen(middle()));
  const onGrid = state.grid && (id || state.tool === "draw");
  const step = onGrid ? gridStep() : pixels(id ? STEP.junction : STEP.pen) * (far ? STEP.shifted : 1);
  const to = onGrid // sideways is along the grid's rising lines, or with Shift its falling ones
    ? { x: from.x + dx * step * COLUMN, y: from.y + dy * step + (dx * step) / (far ? 2 : -2) }
    : { x: from.x + dx * step, y: from.y + dy * step };
  byId("sheet").focus();
  if (id) edit(moveJunction(graph, id, snap(graph, to, pixels(STEP.junction / 2), id)));
  else {
    update({ pen: to });
    behavior().hover(to, pixels(REACH));
  }
  reveal(to);
}

/** Go through the junctions, and then the lines. @param {number} step */
function selectNext(step) {
  const graph = shown();
  /** @type {Target[]} */
  const targets = [
    ...graph.junctions.map(({ id }) => ({ kind: /** @type {const} */ ("junction"), id })),
    ...graph.lines.map(({ from, to }) => ({ kind: /** @type {const} */ ("line"), from, to })),
  ];
  if (state.mode === "practice") targets.push(...targets.splice(0, graph.junctions.length));
  const index = targets.findIndex((target) => sameTarget(target, state.selected));
  const selected = targets.at((index < 0 && step < 0 ? -1 : index + step) % targets.length);
  if (!selected) return;
  const { x, y } =
    selected.kind === "junction" ? at(graph, selected.id) : along(...endsOf(graph, selected), 0.5);
  byId("sheet").focus();
  update({ selected, pen: { x, y } });
  reveal({ x, y });
}
