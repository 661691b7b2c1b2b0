"""The steps of a run in words, and the state of the work after each. Variables and values are text here."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

Kind = Literal[
    "start", "pin", "revise", "assign", "reject", "repair", "bound", "restart",
    "backtrack", "solution", "failure",
]  # fmt: skip
Values = tuple[str, ...]
Domains = Mapping[str, Values]
Arc = tuple[str, ...]  # a variable, and what it is revised against
Choice = tuple[str, str]  # a variable and a value


@dataclass(frozen=True)
class Step:
    """One event of the solver. A `pin` applies a constraint on one variable."""

    kind: Kind
    action: str  # what is done
    reason: str  # what comes of it, and why
    variable: str | None = None
    against: str | None = None
    line: tuple[str, str] | None = None  # of a drawing: that is pinned, or over which the variable is revised
    value: str | None = None  # that is chosen, or taken back
    removed: Values = ()
    domain: Values | None = None  # what is left of the variable's
    domains: Domains | None = None  # all of them: at the start, after a backtrack and in a solution
    added: tuple[str, ...] = ()  # variables that Waltz's schedule takes in before this step
    queue: tuple[Arc, ...] = ()  # the first of the arcs that wait after this step,
    waiting: int = 0  # how many there are,
    queued: int = 0  # and how many of them, at the end, this step added
    witnesses: tuple[str, ...] = ()  # the variables whose values are the reason
    link: int | None = None  # of a constraint graph: that is applied
    shown: bool = False  # whether this solution is the one that is given as the answer

    @property
    def idle(self) -> bool:
        """Whether the step changes nothing."""
        return self.kind in ("pin", "revise") and not self.removed and not self.added

    def to_dict(self) -> dict[str, Any]:
        """The step as JSON values, without the fields that its kind has no use for."""
        fields = {
            "kind": self.kind,
            "added": list(self.added) or None,
            "variable": self.variable,
            "against": self.against,
            "line": self.line and list(self.line),
            "value": self.value,
            "removed": None if self.domain is None else list(self.removed),
            "domain": None if self.domain is None else list(self.domain),
            "domains": {name: list(values) for name, values in (self.domains or {}).items()} or None,
            "waiting": self.waiting if self.kind == "revise" else None,
            "shown": self.shown or None,
            "text": f"{self.action}. {self.reason}.",
        }
        return {name: value for name, value in fields.items() if value is not None}


@dataclass(frozen=True)
class Moment:
    """A step, and how things stand after it."""

    number: int
    step: Step
    domains: Domains
    choices: tuple[Choice, ...]  # of the search, that stand
    tried: Mapping[Choice, bool]  # under those choices and taken back, and whether each led to a solution
    absent: frozenset[str]  # the variables that Waltz's schedule has yet to add

    def fate(self, variable: str, value: str) -> str:
        """What has become of a value: `chosen`, `falling` now, `failed`, `done`, `fallen` or `left`."""
        if (variable, value) in self.choices:
            return "chosen"
        if variable == self.step.variable and value in self.step.removed and self.step.kind != "assign":
            return "falling"
        if (variable, value) in self.tried:
            return "done" if self.tried[variable, value] else "failed"
        return "left" if value in self.domains[variable] else "fallen"


def replay(steps: Iterable[Step], absent: Iterable[str] = ()) -> Iterator[Moment]:
    """Carry out the steps, as a student would on paper."""
    domains: Domains = {}
    tried: Mapping[Choice, bool] = {}
    stack: list[tuple[Choice, Mapping[Choice, bool], int]] = []  # with `tried` and `found` as they were then
    absent, found = frozenset(absent), 0
    for number, step in enumerate(steps):
        variable, value = step.variable or "", step.value or ""
        if step.domains is not None:
            domains = step.domains
        elif step.domain is not None and step.removed:
            domains = {**domains, variable: step.domain}
        if step.kind == "assign":
            stack.append(((variable, value), tried, found))
        elif step.kind == "backtrack":
            choice, before, then = stack.pop()
            tried = {**before, choice: found > then}
        found += step.kind == "solution"
        absent = absent.difference(step.added)
        yield Moment(number, step, domains, tuple(choice for choice, _, _ in stack), tried, absent)


def announce(steps: list[Step], revision: Step, arc: Arc) -> None:
    """Give the steps that led up to a revision the queue that it found, which the solver shows only now."""
    waiting = revision.waiting - revision.queued + 1
    queue = (arc, *revision.queue)[:waiting]
    index = len(steps) - 1
    while index >= 0 and steps[index].kind in ("start", "pin", "assign"):
        queued = waiting if steps[index].kind == "assign" else 0
        steps[index] = replace(steps[index], queue=queue, waiting=waiting, queued=queued)
        index -= 1


def lasting(steps: Iterable[Step], most: int) -> dict[str, Values]:
    """Each variable's values, or if it has more than `most`, one fewer than that: those that last longest."""
    start: Domains = {}
    last_seen: dict[str, dict[str, int]] = {}
    before: Domains = {}
    for moment in replay(steps):
        if not start:
            start = moment.domains
            last_seen = {name: {} for name, values in start.items() if len(values) > most}
        if not last_seen:
            break
        for name, seen in last_seen.items():
            if moment.domains[name] is not before.get(name):
                seen.update(dict.fromkeys(moment.domains[name], moment.number))
        before = moment.domains
    kept = {name: set(sorted(seen, key=lambda v: -seen[v])[: most - 1]) for name, seen in last_seen.items()}
    return {
        name: tuple(value for value in values if value in kept[name]) if name in kept else values
        for name, values in start.items()
    }


def chip(arc: Arc) -> str:
    """An arc as the queue shows it."""
    return f"({', '.join(arc)})"
