"""A trace as text: the candidates, a line for each step, and the counts."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from csp.traces import table
from waltz.tracing.steps import Moment, Step, Values
from waltz.tracing.words import number, plural

if TYPE_CHECKING:
    from waltz.tracing.run import Trace

MOST_VALUES = 8  # that a step spells out
MOST_INDENTS = 10  # one for each choice that stands

NOTATION = {
    "junctions": "Each line, clockwise, is + convex, - concave, o occluding outward, i occluding inward",
    "lines": "A line A-B is + convex, - concave, o occluding toward B, i occluding toward A",
}
VERDICTS = {"impossible": "Impossible. ", "unrealizable": "Consistent, but no solid has these labels. "}


def transcript(trace: "Trace") -> Iterator[str]:
    """The lines that `waltz trace` prints."""
    yield NOTATION[trace.variables] + (", c crack." if trace.result.catalog == "extended" else ".")
    if trace.result.pixels is not None:
        yield "To see where each junction is, draw the image with waltz label --blank."
    yield ""
    yield from _candidates(trace)
    yield ""
    width = len(str(len(trace)))
    for moment in trace.moments():
        depth = min(MOST_INDENTS, len(moment.choices) - (moment.step.kind == "assign"))
        if moment.number:
            yield f"{moment.number:>{width}}  {'  ' * depth}{_sentence(moment.step)}"
    yield ""
    yield from outcome(trace)


def outcome(trace: "Trace") -> Iterator[str]:
    """The counts, whether search was needed, and why the drawing shows no solid if it does not."""
    yield from (f"{title + ':':<19}{count}" for title, count in _counts(trace))
    yield _effort(trace)
    if trace.result.verdict != "labeled":
        yield f"{trace.result.verdict.capitalize()}: {trace.result.reason}"


def _counts(trace: "Trace") -> list[tuple[str, str]]:
    """How many combinations were left at each stage."""
    found = sum(step.kind == "solution" for step in trace.steps)
    searched = plural(found, "labeling")
    if not trace.complete:
        total = "more" if trace.result.count is None else number(trace.result.count)
        searched = f"{number(found)} of {total} {'cheapest ' * (trace.result.catalog == 'extended')}labelings"
    return [
        ("Before", plural(trace.before, "combination")),
        ("After propagation", number(trace.after_propagation)),
        ("After search", searched),
    ]


def _effort(trace: "Trace") -> str:
    kinds = Counter(step.kind for step in trace.steps)
    if kinds["assign"]:
        return (
            f"Search was needed: {plural(kinds['assign'], 'choice')}, {plural(kinds['failure'], 'dead end')}."
        )
    if kinds["revise"]:
        return f"No search was needed: filtering alone settled it, in {plural(kinds['revise'], 'revision')}."
    return "No search was needed, nor any filtering."


def caption(step: Step) -> tuple[str, str]:
    """A step's heading and sentence, for a picture."""
    action, reason = (_with_minus(text, step.value) for text in (step.action, step.reason))
    return action, f"{reason}."


def agenda(moment: Moment) -> tuple[list[str], list[str]]:
    """The arcs in the queue and the search's choices, for a picture."""
    queue = [f"({variable}, {against})" for variable, against in moment.step.queue]
    return queue, [_with_minus(f"{variable} = {value}", value) for variable, value in moment.choices]


def summary(trace: "Trace") -> str:
    """The verdict, the counts and whether search was needed, as one line."""
    (_, before), (_, after), (_, found) = _counts(trace)
    verdict = VERDICTS.get(trace.result.verdict, "")
    return f"{verdict}{before}, {after} after propagation, {found}. {_effort(trace)}"


def _with_minus(text: str, value: str | None) -> str:
    """A row of hyphens is hard to count in proportional type."""
    return text.replace(f"= {value}", f"= {value.replace('-', '−')}") if value else text


def _candidates(trace: "Trace") -> Iterator[str]:
    domains = next(trace.moments()).domains
    if trace.variables == "lines":
        rows = [("Line", "Candidates"), *((line, _spelled(values)) for line, values in domains.items())]
        yield from table(rows).split("\n")
        return
    rings = trace.drawing.rings
    junctions = [
        (j.id, j.type, " ".join(rings[j.id]), _spelled(domains[j.id])) for j in trace.drawing.junctions
    ]
    yield from table([("Junction", "Type", "Lines to", "Candidates"), *junctions]).split("\n")


def _sentence(step: Step) -> str:
    sentence = f"{step.action}. {step.reason}"
    if step.removed and step.kind != "assign":
        return f"{sentence} ({_spelled(step.removed)})" + (
            f". Left: {_spelled(step.domain)}" if step.domain else "."
        )
    return f"{sentence}."


def _spelled(values: Values) -> str:
    more = len(values) - MOST_VALUES
    return " ".join(values[:MOST_VALUES]) + (f" and {more:,} more" if more > 0 else "")
