// Practice: the student's progress, hints, and new exercises.

import { button, byId, counted, fill, html, toast } from "../dom.js";
import { newExercise } from "../server/files.js";
import { ask } from "../server/requests.js";
import { reveal } from "../sheet/camera.js";
import { at } from "../state/graph.js";
import { edit, state, update, watch } from "../state/store.js";
import { segmented } from "./settings.js";
import { headline } from "./verdict.js";

const LEVELS = { easy: "Easy", medium: "Medium", hard: "Hard" };
let level = "easy";

export function keepPractice() {
  watch(() => [state.marks, state.hint, state.mode, state.reply], show);
}

function show() {
  const { marks, hint, reply } = state;
  if (state.mode !== "practice") return;
  const { total = 0, missing = 0, wrong = [], correct = false } = marks ?? {};
  const faults = wrong.length ? ` · ${counted(wrong.length, "junction")} wrong` : "";
  if (correct) headline("Correct", "good", "Every junction is in the catalog.");
  else
    headline(
      "Your turn",
      wrong.length ? "bad" : "idle",
      total ? `${total - missing} of ${total} lines${faults}` : "",
    );
  const choose = (/** @type {string} */ chosen) => {
    level = chosen;
    show();
  };
  fill(
    byId("hinting"),
    correct
      ? button("Next", () => newExercise(level), { class: "primary" })
      : total > 0 && button("Hint", () => consult("hint"), { class: "outlined" }),
  );
  fill(byId("hint"), hint?.text);
  fill(
    byId("progress"),
    total > 0 &&
      html("progress", { max: total, value: String(total - missing), "aria-label": "Lines labeled" }),
    !total && html("p", {}, reply?.reason ?? "There is nothing to label here. Take a new exercise."),
    total > 0 &&
      html(
        "p",
        {},
        "A junction turns green when its labels are in the catalog. Click a red one to see why it is not.",
      ),
    total > 0 &&
      html(
        "div",
        { class: "row" },
        button("No labeling fits", () => consult("impossible"), { class: "outlined" }),
        button("Start over", startOver, { class: "outlined" }),
      ),
  );
  fill(
    byId("exercises"),
    segmented("Level", LEVELS, level, choose),
    button("New exercise", () => newExercise(level), { class: "primary" }),
  );
}

function startOver() {
  const { graph } = state.work;
  edit({ ...graph, lines: graph.lines.map((line) => ({ ...line, answer: undefined })) });
}

/** Ask for a hint, or claim that the figure is impossible. @param {"hint" | "impossible"} job */
async function consult(job) {
  const { graph } = state.work;
  try {
    /** @type {Hint} */
    const hint = await (await ask(job, { graph })).json();
    if (graph !== state.work.graph || state.mode !== "practice") return;
    update({ hint });
    if (hint.junctions.length) reveal(at(graph, hint.junctions[0]));
  } catch (error) {
    toast(error);
  }
}
