"use strict";
// Each step lists the layers of the board that it shows or hides, so one list leads forward and back.

const STEP_MS = 1100; // while playing
const IDLE_MS = 350; // for a step that changes nothing

const element = (id) => document.getElementById(id);
const { name, summary, steps } = JSON.parse(element("trace").textContent);
const last = steps.length - 1;
let current = -1;
let timer = null;

function toggle(step) {
  for (const layer of step.toggles) element(`layer${layer}`).classList.toggle("shown");
}

function list(id, texts) {
  const item = (text) => Object.assign(document.createElement("li"), { textContent: text });
  element(id).replaceChildren(...texts.map(item));
}

function show(index) {
  index = Math.max(0, Math.min(last, index));
  while (current < index) toggle(steps[++current]);
  while (current > index) toggle(steps[current--]);
  const step = steps[current];
  document.body.dataset.kind = step.kind;
  document.body.classList.toggle("last", current === last);
  element("action").textContent = step.action;
  element("reason").textContent = step.reason;
  list("queue", step.queue);
  list("choices", step.choices);
  element("waiting").textContent = step.waiting ? `${step.waiting} in all` : "";
  element("slider").value = current;
  element("count").textContent = `${current} / ${last}`;
  element("back").ariaDisabled = current === 0;
  element("next").ariaDisabled = current === last;
}

function neighbor(direction) {
  let index = current + direction;
  while (element("skip").checked && index < last && steps[index]?.idle) index += direction;
  return index;
}

function pause() {
  clearTimeout(timer);
  timer = null;
  element("play").textContent = "Play";
}

function go(index) {
  pause();
  show(index);
}

function play(index) {
  go(index);
  if (current === last) return;
  element("play").textContent = "Pause";
  timer = setTimeout(() => play(neighbor(1)), steps[current].idle ? IDLE_MS : STEP_MS);
}

const back = () => go(neighbor(-1));
const next = () => go(neighbor(1));
const playOrPause = () => (timer ? pause() : play(current === last ? 0 : neighbor(1)));

// A presenter's remote sends PageUp and PageDown.
const KEYS = {
  ArrowLeft: back,
  ArrowUp: back,
  PageUp: back,
  ArrowRight: next,
  ArrowDown: next,
  PageDown: next,
  Home: () => go(0),
  End: () => go(last),
  " ": playOrPause,
};

document.addEventListener("keydown", (event) => {
  const modified = event.altKey || event.ctrlKey || event.metaKey;
  const ticking = event.key === " " && event.target.id === "skip";
  if (modified || ticking || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
});
// Firefox clicks a focused button when the space bar comes up.
document.addEventListener("keyup", (event) => {
  if (event.key === " " && event.target.tagName === "BUTTON") event.preventDefault();
});
element("back").addEventListener("click", back);
element("next").addEventListener("click", next);
element("play").addEventListener("click", playOrPause);
element("slider").addEventListener("input", (event) => go(Number(event.target.value)));

if (name) document.title = `${name}: ${document.title}`;
element("summary").textContent = summary;
element("slider").max = last;
show(0);
