"""The steps of a trace, and the state of the work after each."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from waltz.drawing import Line

Kind = Literal["start", "pin", "revise", "assign", "backtrack", "solution", "failure"]
Values = tuple[str, ...]  # entries such as "o+i", or a line's marks
Domains = Mapping[str, Values]
Arc = tuple[str, str]  # a variable, and the junction that it is revised against


@dataclass(frozen=True)
class Step:
    """One event of the solver. A variable is a junction's id, or a line written as `A-B`."""

    kind: Kind
    action: str  # what is done
    reason: str  # what comes of it, and why
    variable: str | None = None
    against: str | None = None
    line: Line | None = None  # that is pinned, or over which the variable is revised
    value: str | None = None  # that is chosen, or taken back
    removed: Values = ()
    domain: Values | None = None  # what is left of the variable's
    domains: Domains | None = None  # all of them: at the start, after a backtrack and in a solution
    added: tuple[str, ...] = ()  # variables that Waltz's schedule takes in before this step
    queue: tuple[Arc, ...] = ()  # the first of the arcs that wait after this step,
    waiting: int = 0  # and how many there are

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
            "text": f"{self.action}. {self.reason}.",
        }
        return {name: value for name, value in fields.items() if value is not None}


@dataclass(frozen=True)
class Moment:
    """A step, and how things stand after it."""

    number: int
    step: Step
    domains: Domains
    choices: tuple[tuple[str, str], ...]  # the variables that the search has assigned, with their values
    absent: frozenset[str]  # the variables that Waltz's schedule has yet to add


def replay(steps: Iterable[Step], absent: Iterable[str] = ()) -> Iterator[Moment]:
    """Carry out the steps, as a student would on paper."""
    domains: Domains = {}
    choices: tuple[tuple[str, str], ...] = ()
    absent = frozenset(absent)
    for number, step in enumerate(steps):
        if step.domains is not None:
            domains = step.domains
        elif step.variable and step.domain is not None and step.removed:
            domains = {**domains, step.variable: step.domain}
        if step.kind == "assign" and step.variable and step.value:
            choices = (*choices, (step.variable, step.value))
        elif step.kind == "backtrack":
            choices = choices[: [variable for variable, _ in choices].index(step.variable or "")]
        absent = absent.difference(step.added)
        yield Moment(number, step, domains, choices, absent)
