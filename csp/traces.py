"""The solver's events, laid out as they are written on a blackboard.

Collect the events with `listener=heard.append`, and give the list to any of these functions.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from csp import events as ev
from csp.model.constraints import Value, Variable

__all__ = ["arc_queue", "assignment_table", "domain_table", "search_tree"]

# Arcs shown of a queue: enough for a whole exercise such as Australia's 18, but a line must end somewhere.
QUEUE_SHOWN = 18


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
    """A row for each revision: the arc, what it removed and left, and the queue after it."""
    rows = [["arc", "removed", "left", "queue"]]
    for event in events:
        match event:
            case ev.Restrict(x, _, removed, left):
                rows.append([_arc(x, ()), _listed(removed, " "), _listed(left, " ") or "-"])
            case ev.Revise(x, against, _, removed, left, queue):
                waiting = [_arc(*arc) for arc in queue[:QUEUE_SHOWN]]
                more = [f"and {len(queue) - QUEUE_SHOWN} more"] if len(queue) > QUEUE_SHOWN else []
                rows.append(
                    [
                        _arc(x, against),
                        _listed(removed, " "),
                        _listed(left, " ") or "-",
                        " ".join(waiting + more),
                    ]
                )
            case ev.Add(x):
                rows.append([f"add {label(x)}"])
            case ev.Assign(x, value):
                rows.append([f"try {label(x)} = {label(value)}"])
            case ev.Backtrack(x, value):
                rows.append([f"undo {label(x)} = {label(value)}"])
    return table(rows)


def label(thing: object) -> str:
    """A name or a value as short text, with nothing in it that a terminal would obey."""
    text = f"({','.join(map(label, thing))})" if isinstance(thing, tuple) else str(thing)
    return text if text.isprintable() else repr(text)


def table(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text in aligned columns."""
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _listed(values: Iterable[Value], separator: str) -> str:
    return separator.join(map(label, values))


def _arc(x: Variable, against: Iterable[Variable]) -> str:
    return label(("*" if x is None else x, *against))


def _remark(event: ev.Failure | ev.Solution | ev.Restart) -> str:
    if isinstance(event, ev.Failure):
        return f"dead end: no value is left for {label(event.variable)}"
    return "solution" if isinstance(event, ev.Solution) else "restart"
