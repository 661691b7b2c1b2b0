// The table of labels, which the server sends.

/** @type {Map<string, Label>} */
export const labels = new Map();

/** The same label, for a line that is named from its other end. @param {string | undefined} name */
export const reverse = (name) => name && labels.get(name)?.reverse;

/** @param {string} name */
export const isShadow = (name) => name.startsWith("shadow");

/** A label's name without its direction. @param {string} name */
export const kindOf = (name) => name.replace("-reversed", "");

/**
 * A line named from its other end. Its shadow would change sides, so that is the caller's to mind.
 * @param {Line} line
 * @returns {Line}
 */
export const turned = (line) => ({
  ...line,
  from: line.to,
  to: line.from,
  pin: reverse(line.pin),
  answer: reverse(line.answer),
});

/** The labels that a line of this graph may be given. @param {Graph} graph @param {Reply | null} reply */
export function offered(graph, reply) {
  const extended = reply?.catalog === "extended" || graph.assume?.catalog === "extended";
  const shadows = graph.assume?.shadows === "lines" || graph.lines.some((line) => line.shadow);
  return [...labels.values()].filter(({ name }) =>
    name === "crack" ? extended : !isShadow(name) || shadows,
  );
}
