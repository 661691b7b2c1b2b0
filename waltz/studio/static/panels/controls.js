// The fixed controls. Each button in the page names its action.

import { byId, fill } from "../dom.js";
import { begin, download } from "../server/files.js";
import { fit, zoom } from "../sheet/camera.js";
import { cancel, takeTool } from "../sheet/tools.js";
import { BLANK, redo, state, undo, update, watch } from "../state/store.js";

/** @type {Record<string, (value: any) => unknown>} */
const ACTIONS = {
  mode(mode) {
    cancel();
    update({ mode, selected: null, hovered: null, hint: null, welcome: false });
  },
  tool: takeTool,
  grid: () => update({ grid: !state.grid }),
  zoom: (factor) => zoom(Number(factor)),
  fit,
  undo,
  redo,
  download,
  open: () => byId("file").click(),
  blank: () => begin(BLANK),
  welcome: (value) => update({ welcome: value === "show" }),
  theme: switchTheme,
  help: () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
  close: () => /** @type {HTMLDialogElement} */ (byId("help")).close(),
  details: () =>
    byId("more").setAttribute("aria-expanded", String(byId("panel").classList.toggle("expanded"))),
};

/** @type {Record<Tool | Mode, string>} */
const ADVICE = {
  select: "Drag a junction to move it, or onto another to merge them. Click a line to pin it.",
  draw: "Drag to draw a line, or click corner after corner. Crossings become junctions.",
  erase: "Click a line or a junction to delete it, or wipe across several.",
  crop: "Drag a box around the part to read.",
  practice: "Click a line to label it, and again for the next label.",
  solid: "Drag to turn the solid. Scroll or pinch to zoom.",
  edit: "",
  steps: "",
};

export function keepControls() {
  addEventListener("click", ({ target, detail }) => {
    const control = target instanceof Element ? target.closest("button[data-do]") : null;
    if (!(control instanceof HTMLButtonElement)) return;
    if (byId("menu").matches(":popover-open")) byId("menu").hidePopover();
    ACTIONS[control.dataset.do ?? ""](control.value);
    if (detail && control.closest(".island")) byId("sheet").focus(); // so that Enter and Space are the sheet's
  });
  watch(
    () => [
      state.mode,
      state.tool,
      state.grid,
      state.work,
      state.welcome,
      state.stopped,
      Boolean(state.anchor),
    ],
    show,
  );
}

function show() {
  const { mode, tool, grid, work, past, future, welcome, stopped, anchor } = state;
  Object.assign(document.body.dataset, { mode, tool });
  /** @type {Record<string, (value: string) => boolean>} */
  const isOn = {
    mode: (value) => value === mode && !welcome,
    tool: (value) => value === tool,
    grid: () => grid,
  };
  /** @type {Record<string, boolean>} */
  const isOff = { undo: !past.length, redo: !future.length, download: !work.graph.junctions.length };
  for (const control of document.querySelectorAll("button")) {
    const action = control.dataset.do ?? "";
    if (action in isOn) control.setAttribute("aria-pressed", String(isOn[action](control.value)));
    if (action in isOff) control.disabled = isOff[action];
  }
  byId("crop").hidden = !work.source;
  byId("welcome").hidden = !welcome;
  byId("resume").hidden = !work.graph.junctions.length && !work.source;
  byId("workspace").inert = welcome;
  byId("stopped").hidden = !stopped;
  const chaining =
    anchor && tool === "draw" && "Click the next corner. To stop, click the last one again or press Esc.";
  fill(byId("advice"), chaining || ADVICE[mode === "edit" ? tool : mode]);
  fill(byId("name"), byId("resume").hidden ? "" : work.name);
  document.title = byId("resume").hidden ? "waltz studio" : `${work.name} · waltz studio`;
}

function switchTheme() {
  update({ theme: document.documentElement.dataset.theme === "dark" ? "light" : "dark" });
}

export function keepTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () =>
    (document.documentElement.dataset.theme = state.theme ?? (system.matches ? "dark" : "light"));
  system.addEventListener("change", apply);
  watch(() => [state.theme], apply);
}
