// The player: which steps there are, which one is on show, and who chooses the next.

import { drawChoices, drawEnding, drawQueue, drawReason } from "./agenda.js";
import { Cards } from "./cards.js";
import { Controls, linkStep, linkedStep } from "./controls.js";
import { element } from "./dom.js";
import { Figure } from "./figure.js";
import { Hand } from "./hand.js";
import { fate, replay } from "./state.js";
import { drawTree } from "./tree.js";

/** @import { Show, State, Step } from "./types.js" */

/** @type {Show} */
const show = JSON.parse(element("show").textContent ?? "");
const hand = show.hand && new Hand(show, show.hand);
const queueing = show.steps.some((step) => step.waiting); // forward checking has no queue

let steps = show.steps;
let position = 0;
/** @type {number | null} The solver's step after which the student took over. */
let fork = null;

const sofar = () => steps.slice(0, position + 1);
const figure = new Figure(show, (target, first, second) =>
  target === "arc" ? pressLine(first, second) : pressValue(first, second),
);
const cards = new Cards(show.cards, hand && pressValue);
const controls = new Controls({ position: () => position, steps: () => steps, show: draw, extend });

/** @param {number} number */
function draw(number) {
  position = Math.max(0, Math.min(steps.length - 1, number));
  const state = replay(show.cards, steps, position);
  const over = position === steps.length - 1 && (fork === null || !hand?.proceed(steps).length);
  const waiting = hand?.shown(state.step) ?? [];
  drawReason(state.step);
  drawQueue(show.arcs, state.step, (place) => {
    const rule = hand && !hand.closed(state) && hand.rules[waiting[place]];
    return rule ? { title: rule.text, action: () => takeOver(hand.revise(sofar(), waiting[place])) } : null;
  });
  drawChoices(state);
  drawEnding(!over ? null : fork === null ? show.ending : endingByHand(state));
  drawTree(state, (step) => controls.go(step));
  figure.draw(
    state,
    waiting.flatMap((rule) => hand?.rules[rule] ?? []),
  );
  cards.draw(state, fork !== null);
  controls.draw(over);
  element("hint").textContent = fork === null ? show.hint : advice(state);
  element("resume").hidden = fork === null;
  element("queueing").style.visibility = queueing || fork !== null ? "" : "hidden";
  if (fork === null) linkStep(position);
}

/** In the student's own run, Step does what the algorithm would do next. */
function extend() {
  const more = hand && fork !== null ? hand.proceed(steps) : [];
  if (more.length) steps = [...steps, ...more];
  return more.length > 0;
}

/** @param {Step[]} chosen These take the place of all after the step on show. */
function takeOver(chosen) {
  fork = Math.min(fork ?? position, position);
  steps = [...sofar(), ...chosen];
  controls.go(position + 1);
}

/**
 * @param {number} variable
 * @param {number} value
 */
function pressValue(variable, value) {
  const state = replay(show.cards, steps, position);
  const open = fate(state, variable, value) === "left" && state.domains[variable].size > 1;
  if (hand && open && !hand.closed(state)) takeOver(hand.choose(sofar(), variable, value));
}

/**
 * Revise a variable over one of its lines in the graph: by the first such arc that waits, or else by any.
 * @param {number} link
 * @param {number} variable
 */
function pressLine(link, variable) {
  const state = replay(show.cards, steps, position);
  if (!hand || hand.closed(state)) return;
  const rule = [...hand.queue(state), ...hand.rules.keys()].find(
    (k) => hand.rules[k].link === link && hand.rules[k].variable === variable,
  );
  if (rule !== undefined) takeOver(hand.revise(sofar(), rule));
}

/** @param {State} state */
function advice(state) {
  if (hand?.closed(state)) return "Step goes on from here, and Back undoes.";
  return hand?.queue(state).length
    ? "Your run: pick an arc or a value, or let Step pick."
    : "Every arc is consistent: pick a value, or let Step pick.";
}

/** @param {State} state */
function endingByHand({ found }) {
  const verdict = found ? `${found} solution${found === 1 ? "" : "s"}` : "No solution";
  return { verdict, good: found > 0, sentences: ["Nothing is left to try."], warnings: [] };
}

element("resume").addEventListener("click", () => {
  const number = fork ?? 0;
  [steps, fork] = [show.steps, null];
  controls.go(number);
});
window.addEventListener("hashchange", () => controls.go(linkedStep() ?? position));
document.body.classList.toggle("searching", Boolean(hand) || steps.some((step) => step.kind === "assign"));
document.body.classList.toggle("by-hand", Boolean(hand));
draw(linkedStep() ?? show.first);
new ResizeObserver(() => {
  figure.fit();
  cards.fit();
}).observe(element("stage"));
