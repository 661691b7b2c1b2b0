// Making and finding elements. Text only ever goes in as text.

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(string | Node)} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * A button if there is something to do, and otherwise plain text.
 * @param {string} className
 * @param {(() => void) | null} action
 * @param {...(string | Node)} children
 */
export function pressable(className, action, ...children) {
  const made = make(action ? "button" : "span", className, ...children);
  if (action) made.addEventListener("click", action);
  return made;
}

/**
 * Scroll a box, and never the page around it, so that something is in its middle.
 * @param {Element} box
 * @param {Element} target
 */
export function center(box, target) {
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  box.scrollBy(
    (inner.left + inner.right - outer.left - outer.right) / 2,
    (inner.top + inner.bottom - outer.top - outer.bottom) / 2,
  );
}

/**
 * Replace a box's content. If the focus was in it, it stays at the same place among the buttons.
 * @param {Element} box
 * @param {Node[]} children
 */
export function refill(box, children) {
  const place = [...box.querySelectorAll("button")].findIndex((button) => button === document.activeElement);
  box.replaceChildren(...children);
  const buttons = box.querySelectorAll("button");
  if (place >= 0) buttons[Math.min(place, buttons.length - 1)]?.focus({ preventScroll: true });
}
