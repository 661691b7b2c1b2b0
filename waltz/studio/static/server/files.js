// Files in and out.

import { busy, html, toast } from "../dom.js";
import { fit } from "../sheet/camera.js";
import { untangled } from "../state/edits.js";
import { nameOf } from "../state/graph.js";
import { fetchKept, keep } from "../state/storage.js";
import { BLANK, commit, state, update } from "../state/store.js";
import { Stopped, ask, request } from "./requests.js";

/** @type {AbortController | undefined} */
let loading;

/** Put other work on the sheet. Undo brings back what was there. @param {Work} work */
export function begin(work) {
  loading?.abort();
  commit(work);
  update({ selected: null, reply: null, marks: null });
  update({ tool: work.graph.junctions.length ? "select" : "draw", grid: work === BLANK });
  if (!work.graph.junctions.length) update({ mode: "edit" });
  fit();
}

/**
 * Do something slow that ends in new work. A later one takes its place.
 * @param {string} words
 * @param {(signal: AbortSignal) => Promise<Work>} make
 */
export async function load(words, make) {
  loading?.abort();
  const own = (loading = new AbortController());
  const done = busy(words, () => own.abort());
  try {
    const work = await make(own.signal);
    if (!own.signal.aborted) begin(work);
  } catch (error) {
    if (!own.signal.aborted) toast(error);
  } finally {
    done();
  }
}

/** @param {Blob} file @param {string} name @param {number} limit in bytes @param {Options} [options] */
export function openFile(file, name, limit, options = {}) {
  if (file.size > limit) return toast(`This file is too large: the limit is ${limit / 1e6} MB.`);
  load(`Reading ${name}…`, async (signal) => {
    // A copy, which outlasts changes on the disk. A folder fails here, and not as if the server had stopped.
    const content = await file
      .arrayBuffer()
      .catch(() => Promise.reject(new Error(`${name} cannot be read.`)));
    return read(new Blob([content]), name.replace(/(?<=.)\.\w+$/, ""), options, signal);
  });
}

/** Read the same file with another page, figure or crop. @param {Options} change */
export function readAgain(change) {
  const { name, source, graph } = state.work;
  if (!source) return;
  const options = { ...source.options, ...graph.assume, pins: undefined, rename: undefined, ...change };
  load("Reading…", async (signal) => {
    const file = await fetchKept(source.file);
    if (!(file instanceof Blob)) throw new Error("The browser no longer has this file. Open it again.");
    return read(file, name, options, signal, source);
  });
}

/**
 * @param {Blob} file
 * @param {string} name
 * @param {Options} options
 * @param {AbortSignal} signal
 * @param {Source} [earlier] reading of the same file
 * @returns {Promise<Work>}
 */
async function read(file, name, options, signal, earlier) {
  const address = `open?${new URLSearchParams({ options: JSON.stringify(options) })}`;
  const found = await (await request(address, { method: "POST", body: file, signal })).json();
  const { graph, notes, pages, named } = found;
  if (!found.picture) return { name, graph: found.tangled ? untangled(graph) : graph, notes };
  const samePage = earlier && earlier.options.page === options.page;
  const picture = samePage ? earlier.picture : keep(found.picture);
  const figures = samePage && options.figure ? earlier.figures : found.figures;
  return {
    name,
    graph,
    notes,
    source: { file: earlier?.file ?? keep(file), picture, options, pages, figures, named },
  };
}

/** @param {string} difficulty */
export function newExercise(difficulty) {
  const seed = Math.floor(Math.random() * 1e6);
  load("Making an exercise…", async (signal) => {
    const graph = await (await ask("exercise", { seed, difficulty }, signal)).json();
    return { name: `exercise-${seed}`, graph, notes: [] };
  });
}

/** Download the graph, or something made of it. @param {string} format the file's suffix */
export async function download(format) {
  const { work, index, whole, mode } = state;
  const done = busy("Making the file…");
  try {
    const question = { graph: work.graph, index, whole, format, blank: mode === "practice" };
    hand(await (await ask("export", question)).blob(), fileName(work, format));
  } catch (error) {
    // Work is never trapped in the page.
    if (format === "json") hand(new Blob([asItIs(work.graph)]), fileName(work, format));
    if (format !== "json" || !(error instanceof Stopped)) toast(error);
  } finally {
    done();
  }
}

/**
 * A graph file made without the server. The commands read it too, unless it is unfinished.
 * @param {Graph} graph
 */
function asItIs(graph) {
  const pins = graph.lines.filter((line) => line.pin).map((line) => `${nameOf(line)}=${line.pin}`);
  const lines = graph.lines.map(({ from, to, shadow }) => ({ from, to, shadow }));
  return JSON.stringify({ format: "waltz/1", ...graph, lines, assume: { ...graph.assume, pins } }, null, 1);
}

/** @param {Work} work @param {string} format */
function fileName({ name }, format) {
  const role =
    { json: "", html: "-steps", obj: "-model", glb: "-model", stl: "-model" }[format] ?? "-labeled";
  return `${name}${role}.${format}`;
}

/** @param {Blob} content @param {string} name */
function hand(content, name) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
