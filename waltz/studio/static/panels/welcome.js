// Ways to begin: a file that is picked, dropped or pasted, a sample, or a blank sheet.

import { byId, fill, html, svg, toast } from "../dom.js";
import { begin, openFile } from "../server/files.js";
import { request } from "../server/requests.js";
import { bounds } from "../state/geometry.js";
import { endsOf } from "../state/graph.js";

/** @typedef {{name: string, title: string, graph?: Graph, file?: string}} Sample */

/** @param {number} limit of a file, in bytes */
export function listenForFiles(limit) {
  const open = (/** @type {File | undefined} */ file) => file && openFile(file, file.name, limit);
  const picker = /** @type {HTMLInputElement} */ (byId("file"));
  picker.addEventListener("change", () => {
    open(picker.files?.[0]);
    picker.value = "";
  });
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    take(event.dataTransfer);
  });
  addEventListener("paste", (event) => event.target instanceof HTMLInputElement || take(event.clipboardData));

  /** A file, or the text of a graph or an SVG. @param {DataTransfer | null} data */
  function take(data) {
    const text = data?.getData("text/plain") ?? "";
    if (data?.files.length) open(data.files[0]);
    else if (/[{<]/.test(text)) open(new File([text], "pasted"));
    else toast("That is no picture or graph. From a web page, copy the image itself, or save it first.");
  }
}

/** @param {number} limit of a file, in bytes */
export async function showSamples(limit) {
  /** @type {Sample[]} */
  const samples = await (await request("samples.json")).json();
  /** @param {Sample} sample */
  const open = async ({ name, graph, file = "" }) =>
    graph ? begin({ name, graph, notes: [] }) : openFile(await (await request(file)).blob(), file, limit);
  const cards = samples.map((sample) => {
    const picture = sample.graph ? thumbnail(sample.graph) : html("img", { src: sample.file });
    if (picture instanceof HTMLImageElement) picture.alt = "";
    return html("button", { onclick: () => open(sample).catch(toast) }, picture, sample.title);
  });
  fill(byId("samples"), ...cards);
}

/** @param {Graph} graph */
function thumbnail(graph) {
  const d = graph.lines
    .map(
      (line) =>
        `M${endsOf(graph, line)
          .map(({ x, y }) => `${x} ${y}`)
          .join(" ")}`,
    )
    .join("");
  return svg("svg", { viewBox: bounds(graph.junctions).join(" "), "aria-hidden": true }, svg("path", { d }));
}
