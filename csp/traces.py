"""The solver's events, laid out as they are written on a blackboard.

Collect the events with `record`, or with `listener=heard.append`, and give them to any of these functions.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import zip_longest
from typing import Any, Literal, get_args
from unicodedata import east_asian_width

import csp
from csp import events as ev
from csp.model.constraints import Value, Variable
from csp.run import require_one_of

__all__ = ["Recording", "arc_queue", "assignment_table", "domain_table", "record", "search_tree"]

Goal = Literal["one", "all", "best", "arcs"]

# Events in a recording: a few hundred screens, which is more than anyone reads.
MAX_EVENTS = 10_000
# Arcs in all the queues of a recording, and values in all its domains, each of which takes memory.
MAX_QUEUED, MAX_VALUES = 20_000_000, 1_000_000
# Arcs shown of a queue: enough for a whole exercise such as Australia's 18, but a line must end somewhere.
QUEUE_SHOWN = 18


@dataclass(frozen=True, repr=False)
class Recording:
    """The events of one run. Printed, it is the search tree, and in a notebook it is the stepper."""

    problem: "csp.Problem"
    method: str
    goal: Goal
    events: tuple[ev.Event, ...]
    status: Literal["solved", "unsatisfiable", "gave-up"]  # for arcs, `solved` means that no domain emptied
    complete: bool  # False if the run was stopped for having too many events, or too large ones

    def __iter__(self) -> Iterator[ev.Event]:
        return iter(self.events)

    def __str__(self) -> str:
        return (arc_queue if self.goal == "arcs" else search_tree)(self)

    def __repr__(self) -> str:
        return f"Recording(events={len(self.events)}, status={self.status!r})"

    def _repr_html_(self) -> str | None:
        from csp.pictures import preview_steps

        return preview_steps(self)


def record(
    problem: "csp.Problem",
    method: str | None = None,
    *,
    goal: Goal = "one",
    brief: bool = False,
    **options: Any,
) -> Recording:
    """Run the solver, and keep up to 10,000 of its events.

    The `goal` is `one` solution, `all` of them, the `best`, or only consistent `arcs`. A `brief` recording
    leaves out the queues, and the revisions that remove nothing. The options are those of `csp.solve`.

    >>> from csp.examples import queens
    >>> record(queens(3), "forward-checking").status
    'unsatisfiable'
    """
    require_one_of(get_args(Goal), goal, "goal")
    method = method or ("decomposition" if goal == "best" else "mac")
    heard: list[ev.Event] = []
    queued, values, complete = 0, 0, True

    def listen(event: ev.Event) -> None:
        nonlocal queued, values, complete
        if isinstance(event, ev.Revise):
            if brief and not event.removed:
                return
            event = replace(event, queue=(), queued=0) if brief else event
            queued += len(event.queue)
        if len(heard) == MAX_EVENTS or queued > MAX_QUEUED or values > MAX_VALUES:
            complete = False
            raise csp.LimitReached
        heard.append(event)
        values += _values_in(event)

    try:
        status = _pursue(problem, method, goal, options | {"listener": listen})
    except csp.LimitReached:
        status = "gave-up"
    return Recording(problem, method, goal, tuple(heard), status, complete)


def _values_in(event: ev.Event) -> int:
    match event:
        case ev.Revise(removed=removed, left=left):
            return len(removed) + len(left)
        case ev.Assign(removed=values) | ev.Reject(values=values):
            return len(values)
        case ev.Backtrack(domains=domains):
            return sum(map(len, domains.values()))
    return 0


def _pursue(
    problem: "csp.Problem", method: str, goal: Goal, options: dict[str, Any]
) -> Literal["solved", "unsatisfiable", "gave-up"]:
    if goal == "arcs":
        return "unsatisfiable" if csp.arc_consistent(problem, **options) is None else "solved"
    if goal == "all":
        return "solved" if csp.count(problem, method, **options) else "unsatisfiable"
    return (csp.maximize if goal == "best" else csp.solve)(problem, method, **options).status


def search_tree(events: Iterable[ev.Event]) -> str:
    """Each choice, indented under those before it, and what came of it."""
    lines, depth = [], 0
    for event in events:
        match event:
            case ev.Assign(x, value, _, above):
                lines.append(f"{'  ' * above}{label(x)} = {label(value)}")
                depth = above + 1
            case ev.Backtrack():
                depth = event.depth
            case ev.Reject(x, values):
                lines.append(f"{'  ' * depth}{label(x)} cannot be {_listed(values, ', ')}")
            case ev.Repair(x, value, conflicts):
                lines.append(f"repair {label(x)} = {label(value)}, with conflicts: {conflicts}")
                depth = 0
            case ev.Failure() | ev.Solution() | ev.Restart():
                lines.append("  " * depth + _remark(event))
    return "\n".join(lines)


def assignment_table(events: Iterable[ev.Event]) -> str:
    """A column for each variable, in the order first chosen, and a row for each step of the search."""
    chosen: dict[Variable, Value] = {}
    rows: list[tuple[dict[Variable, Value], str]] = []
    for event in events:
        match event:
            case ev.Assign(x, value) | ev.Repair(x, value):
                chosen[x] = value
                rows.append((dict(chosen), ""))
            case ev.Backtrack(x):
                del chosen[x]
            case ev.Failure() | ev.Solution() | ev.Restart():
                if rows and rows[-1] == (chosen, ""):
                    rows.pop()
                rows.append(
                    (dict(event.assignment if isinstance(event, ev.Solution) else chosen), _remark(event))
                )
    names = list(dict.fromkeys(x for row, _ in rows for x in row))
    body = [[*(label(row[x]) if x in row else "" for x in names), remark] for row, remark in rows]
    return table([[*map(label, names), ""], *body])


def domain_table(events: Iterable[ev.Event]) -> str:
    """A column for each variable, and a row with the values left after each choice. A dash means none."""
    steps = list(_domains_by_step(events))
    if not steps:
        return ""
    rows = [[title, *(_listed(left, " ") or "-" for left in domains.values())] for title, domains in steps]
    return table([["", *map(label, steps[0][1])], *rows])


def _domains_by_step(events: Iterable[ev.Event]) -> Iterator[tuple[str, dict[Variable, ev.Values]]]:
    title, domains = "", dict[Variable, ev.Values]()
    for event in events:
        if title and isinstance(event, ev.Assign | ev.Repair | ev.Backtrack):
            yield title, dict(domains)
            title = ""
        match event:
            case ev.Start():
                title, domains = "at the start", dict(event.domains)
            case ev.Restrict() | ev.Revise():
                domains[event.variable] = event.left
            case ev.Assign(x, value) | ev.Repair(x, value):
                title, domains[x] = f"after {label(x)} = {label(value)}", (value,)
            case ev.Backtrack():
                domains.update(event.domains)
    if title:
        yield title, domains


def arc_queue(events: Iterable[ev.Event]) -> str:
    """A row for each revision: the arc, what it removed and left, its constraint's name, and the queue."""
    rows = [["arc", "removed", "left", "constraint", "queue"]]
    for event in events:
        match event:
            case ev.Restrict(x):
                rows.append([_arc(x, ()), *_pruning(event)])
            case ev.Revise(x, against, queue=queue):
                waiting = [_arc(*arc) for arc in queue[:QUEUE_SHOWN]]
                more = [f"and {len(queue) - QUEUE_SHOWN} more"] if len(queue) > QUEUE_SHOWN else []
                rows.append([_arc(x, against), *_pruning(event), " ".join(waiting + more)])
            case ev.Add(x):
                rows.append([f"add {label(x)}"])
            case ev.Assign(x, value):
                rows.append([f"try {label(x)} = {label(value)}"])
            case ev.Backtrack(x, value):
                rows.append([f"undo {label(x)} = {label(value)}"])
    named = any(any(row[3:4]) for row in rows[1:])
    return table(rows if named else [row[:3] + row[4:] for row in rows])


def _pruning(event: ev.Restrict | ev.Revise) -> list[str]:
    name = event.constraint.name
    return [_listed(event.removed, " "), _listed(event.left, " ") or "-", "" if name is None else label(name)]


def label(thing: object) -> str:
    """A name or a value as short text, with nothing in it that a terminal would obey."""
    text = f"({','.join(map(label, thing))})" if isinstance(thing, tuple) else str(thing)
    return text if text.isprintable() else repr(text)


def number(count: int, exact: int = 10**100) -> str:
    """A count with its thousands marked, or from `exact` upward a form such as 2.9e45."""
    return f"{count:,}" if count < exact else f"{Decimal(count):.1e}".replace("+", "")


def counted(count: int, noun: str) -> str:
    """Such as "1 line" and "1,000 lines"."""
    return f"{number(count)} {noun}{'s' * (count != 1)}"


def table(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text in aligned columns."""
    widths = [max(map(_cells, column)) for column in zip_longest(*rows, fillvalue="")]
    padded = (
        [text + " " * (width - _cells(text)) for text, width in zip(row, widths, strict=False)]
        for row in rows
    )
    return "\n".join("  ".join(row).rstrip() for row in padded)


def _cells(text: str) -> int:
    """How wide text is in a terminal, where a Chinese character takes two cells."""
    return len(text) if text.isascii() else sum(1 + (east_asian_width(c) in "WF") for c in text)


def _listed(values: Iterable[Value], separator: str) -> str:
    return separator.join(map(label, values))


def _arc(x: Variable, against: Iterable[Variable]) -> str:
    return label(("*" if x is None else x, *against))


def _remark(event: ev.Failure | ev.Solution | ev.Restart) -> str:
    if isinstance(event, ev.Failure):
        return f"dead end: no value is left for {label(event.variable)}"
    return "solution" if isinstance(event, ev.Solution) else "restart"
