"""A problem as text: names for its variables and values, and a link for each set of constrained variables."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from csp.model.constraints import AllDifferent, Constraint, Factor, Value, Variable
from csp.model.problem import Problem
from csp.traces import label

VALUES_SPELLED = 8  # in a sentence
LEAST_RANGE = 5  # numbers in a row, which are then written 1..5


@dataclass(frozen=True)
class Link:
    """The constraints on one set of variables: in a node if it has one, an edge if two, and else a box."""

    scope: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]

    @property
    def texts(self) -> list[str]:
        """What to write on it. A bare edge says as much as `Predicate(A, B)` does."""
        worded = [c for c in self.constraints if c.name is not None or len(c.scope) != 2]
        return list(dict.fromkeys(map(wording, worded)))


class Cast:
    """The names and the links of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.names = _distinct(problem.domains, _name)
        shared = {id(values): values for values in problem.domains.values()}
        spellings = {key: _distinct(values, _value) for key, values in shared.items()}
        self.spellings = {x: spellings[id(values)] for x, values in problem.domains.items()}
        groups: dict[frozenset[Variable], list[Constraint]] = {}
        for constraint in problem.conditions:
            groups.setdefault(frozenset(constraint.scope), []).append(constraint)
        self.links = [Link(group[0].scope, tuple(group)) for group in groups.values()]

    def values(self, x: Variable, values: Iterable[Value]) -> tuple[str, ...]:
        """Some of a variable's values as text."""
        return tuple(map(self.spellings[x].__getitem__, values))

    @cached_property
    def constraints_on(self) -> dict[Variable, list[Constraint]]:
        """The constraints that each variable is in."""
        found: dict[Variable, list[Constraint]] = {x: [] for x in self.names}
        for constraint in self.problem.conditions:
            for x in constraint.scope:
                found[x].append(constraint)
        return found

    @cached_property
    def link_of(self) -> dict[Constraint, int]:
        """The number of each constraint's link."""
        return {constraint: k for k, link in enumerate(self.links) for constraint in link.constraints}


def wording(constraint: Constraint) -> str:
    """A constraint in the problem's own words, if it has any."""
    if constraint.name is not None:
        return label(constraint.name)
    if isinstance(constraint, AllDifferent) and not any(constraint.offsets):
        return "all different"
    return "weight" if isinstance(constraint, Factor) else label(constraint)


def spelled(values: Sequence[str], most: int = VALUES_SPELLED) -> str:
    """Values in a sentence, with runs of numbers as ranges: "1, 4..9, 12"."""

    def run(item: tuple[int, str]) -> object:
        place, value = item
        return int(value) - place if value.removeprefix("-").isdecimal() and len(value) < 20 else value

    words = []
    for _, items in groupby(enumerate(values), run):
        row = [value for _, value in items]
        words += [f"{row[0]}..{row[-1]}"] if len(row) >= LEAST_RANGE else row
    return ", ".join(words[:most] + ["…"] * (len(words) > most))


def _name(x: Variable) -> str:
    """A numbered variable gets a letter, so that a choice does not read "0 = 1"."""
    return f"X{x}" if type(x) is int else label(x) or '""'


def _value(value: Value) -> str:
    """Quotes keep a value of several words apart from its neighbors."""
    text = label(value)
    return text if text and " " not in text else f'"{text}"'


def _distinct(things: Iterable[Any], spell: Callable[[Any], str]) -> dict[Any, str]:
    """Text for each thing, which tells even 1 from "1"."""
    texts = {thing: spell(thing) for thing in things}
    uses = Counter(texts.values())
    return {thing: text if uses[text] == 1 else label(repr(thing)) for thing, text in texts.items()}
