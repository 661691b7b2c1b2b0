"""What the solver does, step by step. A listener is any function that takes one of these events."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from csp.model.constraints import Constraint, Value, Variable

__all__ = [
    "Add",
    "Assign",
    "Backtrack",
    "Event",
    "Failure",
    "Listener",
    "Reject",
    "Repair",
    "Restart",
    "Restrict",
    "Revise",
    "Solution",
    "Start",
]

Values = tuple[Value, ...]  # in the order of the variable's domain


@dataclass(frozen=True, slots=True)
class Start:
    """The domains before any work."""

    domains: Mapping[Variable, Values]


@dataclass(frozen=True, slots=True)
class Restrict:
    """A unary constraint was applied: node consistency."""

    variable: Variable
    constraint: Constraint
    removed: Values
    left: Values


@dataclass(frozen=True, slots=True)
class Add:
    """Under Waltz's schedule, a variable joined those that are kept consistent."""

    variable: Variable


@dataclass(frozen=True, slots=True)
class Revise:
    """A variable lost the values, if any, that a constraint cannot match in its other variables.

    `queue` holds the arcs still waiting, each as (variable, against), and this revision added the last
    `queued` of them. An arc of a large `AllDifferent` or `Sum` revises many variables at once, and waits
    with None as its variable.
    """

    variable: Variable
    against: tuple[Variable, ...]
    constraint: Constraint
    removed: Values
    left: Values
    queue: tuple[tuple[Variable, tuple[Variable, ...]], ...]
    queued: int = 0


@dataclass(frozen=True, slots=True)
class Assign:
    """The search chose a value. `depth` counts the choices made before this one that still stand."""

    variable: Variable
    value: Value
    removed: Values
    depth: int


@dataclass(frozen=True, slots=True)
class Reject:
    """Plain backtracking passed over values that clash with the choices made."""

    variable: Variable
    values: Values


@dataclass(frozen=True, slots=True)
class Failure:
    """A variable has no value left."""

    variable: Variable


@dataclass(frozen=True, slots=True)
class Backtrack:
    """A choice was taken back. `domains` holds those that this restores."""

    variable: Variable
    value: Value
    domains: Mapping[Variable, Values]
    depth: int


@dataclass(frozen=True, slots=True)
class Restart:
    """The search was getting nowhere, and begins again with its values in random order."""


@dataclass(frozen=True, slots=True)
class Repair:
    """Min-conflicts gave a variable a value, which has this many conflicts."""

    variable: Variable
    value: Value
    conflicts: int


@dataclass(frozen=True, slots=True)
class Solution:
    """Every variable has a value, and every constraint holds."""

    assignment: Mapping[Variable, Value]


Event = Start | Restrict | Add | Revise | Assign | Reject | Failure | Backtrack | Restart | Repair | Solution
Listener = Callable[[Event], object]
