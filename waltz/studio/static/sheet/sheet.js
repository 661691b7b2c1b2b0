// The sheet, layer by layer: the picture, the grid, the graph, and what the user is pointing at.

import { byId, fill, html, redraw, svg } from "../dom.js";
import { readAgain } from "../server/files.js";
import { bounds, distance } from "../state/geometry.js";
import { at, exists } from "../state/graph.js";
import { fetchKept } from "../state/storage.js";
import { shown, state, watch } from "../state/store.js";
import { pixels, toScreen } from "./camera.js";
import { drawBlame, drawGraph, onScreen, segment } from "./drawing.js";
import { COLUMN, gridStep } from "./snapping.js";

export function keepDrawing() {
  watch(() => [state.work.source?.picture], loadPicture);
  watch(() => [state.view, state.work, state.grid, state.mode, state.tool], drawGround);
  watch(
    () => [state.view, shown(), state.reply, state.marks, state.hint, state.mode, state.visited],
    () => {
      redraw(byId("blame"), drawBlame(shown()));
      redraw(byId("graph"), [
        ...drawGraph(shown()),
        ...(state.mode === "edit" ? doubts().map(drawDoubt) : []),
      ]);
    },
  );
  watch(() => [state.view, shown(), state.selected, state.hovered, state.pen, state.anchor], drawPointing);
}

/** The reader's doubts, and then the labeler's. */
export function doubts() {
  const read = shown().doubts ?? [];
  const isNew = (/** @type {Doubt} */ doubt) =>
    !read.some((each) => each.kind === doubt.kind && !distance(each, doubt));
  return [...read, ...(state.reply?.doubts ?? []).filter(isNew)];
}

async function loadPicture() {
  const key = state.work.source?.picture;
  byId("picture").removeAttribute("href");
  const picture = key && (await fetchKept(key));
  if (typeof picture === "string" && key === state.work.source?.picture)
    byId("picture").setAttribute("href", picture);
}

function drawGround() {
  const { view, work, grid, mode } = state;
  const [width, height] = work.graph.size ?? [0, 0];
  for (const [name, value] of Object.entries(rectangle([0, 0, width, height]))) {
    byId("picture").setAttribute(name, String(value));
  }
  const step = gridStep() * view.scale;
  const across = 2 * step * COLUMN;
  const tile = {
    id: "tile",
    patternUnits: "userSpaceOnUse",
    x: view.x,
    y: view.y,
    width: across,
    height: step,
  };
  const columns = [0, across / 2, across].map((x) => `M${x} 0V${step}`).join("");
  const d = `${columns}M0 0L${across} ${step}M0 ${step}L${across} 0`;
  const crop = work.source?.options.crop;
  const figures = mode === "edit" && work.source && work.source.figures.length > 1 ? work.source.figures : [];
  fill(
    byId("ground"),
    grid && mode === "edit" && svg("pattern", tile, svg("path", { class: "grid", d })),
    grid && mode === "edit" && svg("rect", { width: "100%", height: "100%", fill: "url(#tile)" }),
    crop && svg("rect", { class: "frame", ...rectangle(crop) }),
  );
  fill(byId("figures"), ...figures.map(figureTag));
}

/** A button at a figure of the page, which reads it alone. @param {Box} box @param {number} index */
function figureTag([x, y], index) {
  const [place, figure] = [toScreen({ x: x - pixels(14), y: y - pixels(44) }), index + 1];
  const attributes = {
    style: `left: ${place.x}px; top: ${place.y}px`,
    tabindex: -1,
    title: "Work on this figure alone",
  };
  if (state.work.source?.options.figure === figure || state.tool !== "select") return null;
  return html("button", { ...attributes, onclick: () => readAgain({ figure }) }, `Figure ${figure}`);
}

/** @param {Box} box */
function rectangle([x, y, width, height]) {
  return { ...toScreen({ x, y }), width: width * state.view.scale, height: height * state.view.scale };
}

/** @param {Doubt} doubt @param {number} index */
function drawDoubt(doubt, index) {
  const { x, y } = toScreen(doubt);
  const visited = state.visited && !distance(state.visited, doubt) ? " visited" : "";
  return svg(
    "g",
    { class: `doubt${visited}`, transform: `translate(${x} ${y})` },
    svg("circle", { class: "place", r: 22 }),
    svg("circle", { cx: 17, cy: -17, r: 8.5 }),
    svg("text", { x: 17, y: -13 }, String(index + 1)),
  );
}

function drawPointing() {
  const { anchor, pen, hovered, selected, tool, mode } = state;
  const cropping = tool === "crop" && mode === "edit";
  fill(
    byId("glow"),
    glow(hovered, tool === "erase" && mode === "edit" ? "doomed" : "hovered"),
    glow(selected, "selected"),
  );
  fill(
    byId("pointing"),
    anchor &&
      pen &&
      cropping &&
      svg("rect", { class: "frame cropping", ...rectangle(bounds([anchor, pen])) }),
    anchor &&
      pen &&
      !cropping &&
      svg("line", { class: "rubber", ...segment(toScreen(anchor), toScreen(pen)) }),
    ...[anchor, pen].map(
      (spot) => spot && svg("circle", { class: "pen", ...center(spot), r: spot.on ? 8 : 4 }),
    ),
  );
  byId("sheet").setAttribute("data-over", hovered?.kind ?? "");
}

/** @param {Point} point */
const center = (point) => ({ cx: toScreen(point).x, cy: toScreen(point).y });

/** @param {Target | null} target @param {string} look */
function glow(target, look) {
  const graph = shown();
  if (!target || !exists(graph, target)) return null;
  if (target.kind === "junction")
    return svg("circle", { class: look, ...center(at(graph, target.id)), r: 13 });
  return svg("line", { class: look, ...segment(...onScreen(graph, target)) });
}
