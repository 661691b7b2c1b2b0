// Making elements, and the two kinds of passing message. Text is only ever set as text.

/**
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>}
 * Attributes
 */
/** @typedef {Node | string | false | null | undefined} Child */

const TOAST = 7000; // ms

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export const html = (tag, attributes, ...children) =>
  dress(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export const svg = (tag, attributes, ...children) =>
  dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Attributes | undefined} attributes
 * @param {Child[]} children
 */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (name.startsWith("aria-") && typeof value === "boolean")
      element.setAttribute(name, String(value));
    else if (value || value === 0) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/**
 * Replace an element's children. The keyboard stays on the control of the same name.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement?.getAttribute("name");
  element.replaceChildren(...present(children));
  if (focused)
    /** @type {HTMLElement | null} */ (element.querySelector(`[name="${CSS.escape(focused)}"]`))?.focus();
}

/**
 * The same for children with no handlers: those that look as they did are kept, and not painted again.
 * @param {Element} element
 * @param {Child[]} shapes
 */
export function redraw(element, shapes) {
  const [old, fresh] = [[...element.childNodes], present(shapes)];
  for (const [k, node] of old.entries()) {
    const shape = fresh[k];
    if (!shape) node.remove();
    else if (typeof shape === "string" || !node.isEqualNode(shape)) node.replaceWith(shape);
  }
  element.append(...fresh.slice(old.length));
}

/** @param {string} name of a symbol in the page */
export const icon = (name) =>
  svg("svg", { class: "icon", "aria-hidden": true }, svg("use", { href: `icons.svg#${name}` }));

/** @param {string} words @param {() => unknown} onclick @param {Attributes} [attributes] */
export const button = (words, onclick, attributes) =>
  html("button", { name: words, onclick, ...attributes }, words);

/**
 * @param {string} words
 * @param {string | Node} picture
 * @param {() => unknown} onclick
 * @param {Attributes} [attributes]
 */
export const iconButton = (words, picture, onclick, attributes) =>
  html(
    "button",
    { class: "square", name: words, title: words, "aria-label": words, onclick, ...attributes },
    typeof picture === "string" ? icon(picture) : picture,
  );

/** @param {number | string} number @param {string} noun */
export const counted = (number, noun) =>
  `${number.toLocaleString("en")}\u00a0${noun}${number === 1 ? "" : "s"}`;

/** Say what went wrong. @param {unknown} problem */
export function toast(problem) {
  const words = problem instanceof Error ? problem.message : String(problem);
  const message = html("div", { class: "toast problem", role: "alert" }, html("span", {}, words));
  message.append(iconButton("Close", "close", () => message.remove()));
  byId("messages").querySelector(".problem")?.remove();
  byId("messages").append(message);
  setTimeout(() => message.remove(), TOAST + 30 * words.length);
}

/**
 * Say that something is under way, until the function that this gives is called.
 * @param {string} words
 * @param {() => void} [cancel]
 */
export function busy(words, cancel) {
  const message = html("div", { class: "toast busy", role: "status" }, html("span", {}, words));
  if (cancel) message.append(button("Cancel", cancel));
  byId("messages").append(message);
  return () => message.remove();
}
