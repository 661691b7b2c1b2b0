"""A trace as text: the candidates, a line for each step, and the counts."""

from collections.abc import Iterator

from csp.pictures.player.steps import Domains, Moment, Step, Values
from csp.traces import table
from waltz.drawing.labels import TABLE
from waltz.tracing import ending, words
from waltz.tracing.run import Run

MOST_VALUES = 8  # that a step spells out
MOST_INDENTS = 10  # one for each choice that stands


def transcript(trace: Run) -> Iterator[str]:
    """The lines that `waltz trace` prints."""
    yield from _key(trace)
    if trace.result.pixels is not None:
        yield "To see where each junction is, draw the image with waltz label --blank."
    yield ""
    yield from _candidates(trace, next(trace.moments()).domains)
    yield ""
    width = len(str(len(trace)))
    for moment in trace.moments():
        depth = min(MOST_INDENTS, len(moment.choices) - (moment.step.kind == "assign"))
        if moment.number:
            yield f"{moment.number:>{width}}  {'  ' * depth}{_sentence(moment.step)}"
    yield ""
    yield from outcome(trace)


def one_step(trace: Run, moment: Moment) -> Iterator[str]:
    """A step, and the candidates that are left after it."""
    yield f"{moment.number}  {_sentence(moment.step)}"
    yield ""
    yield from _candidates(trace, moment.domains)


def outcome(trace: Run) -> Iterator[str]:
    """The counts, whether search was needed, and the verdict."""
    titles = "Before:", "After propagation:", "After search:"
    yield from (f"{title:<19}{count}" for title, count in zip(titles, ending.counts(trace), strict=True))
    yield ending.effort(trace)
    yield ": ".join(ending.verdict(trace))


def _key(trace: Run) -> Iterator[str]:
    """What the marks mean, and which entries the notation's names stand for."""
    lines = trace.variables == "lines"
    ways = ("toward B", "toward A") if lines else ("outward", "inward")
    meanings = ", ".join(f"{TABLE[label].mark} {words.directed(label, *ways)}" for label in trace.key)
    yield f"{'A line A-B' if lines else 'Each line, clockwise,'} is {meanings}."
    if len({TABLE[label].reverse for label in trace.key if label.endswith(words.REVERSED)}) > 1:
        yield "Going the way that a line points, its surface or its shadow is on the right."
    named: dict[str, dict[str, str]] = {}
    for junction in () if lines else trace.drawing.junctions:
        own = trace.entries[junction.id].items()
        named.setdefault(junction.type, {}).update((name, entry) for name, entry in own if name != entry)
    for kind, entries in named.items():
        if entries:
            yield f"{kind}: " + ", ".join(f"{name} = {entry}" for name, entry in entries.items())


def _candidates(trace: Run, domains: Domains) -> Iterator[str]:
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
    return (" ".join(values[:MOST_VALUES]) or "none") + (f" and {more:,} more" if more > 0 else "")
