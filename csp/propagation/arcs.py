"""REVISE for tables and predicates: drop each value that has no support in the other variables.

Variables are numbers here, and `domains[x]` is a bitset.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import product
from operator import and_

from csp.model.constraints import Constraint, Value
from csp.propagation.bitsets import bits, members, select
from csp.run import Run

Change = tuple[int, int]  # a variable, and the smaller domain that is left to it

# Values. The subsets of a larger domain seldom recur, so remembering their supports would only fill memory.
MEMO_WIDTH = 64


class Arc(ABC):
    """A piece of a constraint that AC-3 can queue: it revises `variable` against those in `against`."""

    __slots__ = ("against", "constraint", "variable")
    variable: int | None  # None if it revises many variables at once
    against: tuple[int, ...]
    constraint: Constraint

    # Whether what it removes supported nothing, so that its constraint's other arcs need no second look.
    thorough = False

    @abstractmethod
    def revise(self, domains: list[int], run: Run) -> Sequence[Change]:
        """The domains that must shrink. This changes nothing itself."""

    def blame(self, x: int, removed: int, domains: list[int]) -> Constraint:
        """The constraint that took these values from x."""
        return self.constraint

    def legal(self, x: int, domains: list[int], assigned: list[bool], run: Run) -> int:
        """The values of x that do not clash with the assigned variables, for plain backtracking."""
        if self.variable is None or all(assigned[y] for y in self.against):
            return dict(self.revise(domains, run)).get(x, domains[x])
        return domains[x]


class Supports(dict[int, int]):
    """For a domain of y, the values of x that it supports. Worked out on demand, and remembered."""

    __slots__ = ("candidates", "run", "test", "xs", "ys")

    def __init__(
        self,
        test: Callable[[Value, Value], object],
        xs: Sequence[Value],
        ys: Sequence[Value],
        candidates: int,
        run: Run,
    ) -> None:
        self.test, self.xs, self.ys, self.candidates, self.run = test, xs, ys, candidates, run

    def __missing__(self, domain: int) -> int:
        if domain.bit_count() == 1:
            self.run.check_time()
            test, y = self.test, self.ys[domain.bit_length() - 1]
            supported = self[domain] = select(self.xs, self.candidates, lambda x: test(x, y))
            return supported
        supported = 0
        for bit in bits(domain):
            supported |= self[bit]
            if supported == self.candidates:
                break
        if len(self.ys) <= MEMO_WIDTH:
            self[domain] = supported
        return supported


class BinaryArc(Arc):
    """The textbook's arc (X, Y)."""

    __slots__ = ("supports",)
    variable: int
    thorough = True

    def __init__(self, constraint: Constraint, x: int, y: int, supports: Supports) -> None:
        self.constraint, self.variable, self.against, self.supports = constraint, x, (y,), supports

    def revise(self, domains: list[int], run: Run) -> Sequence[Change]:
        x, (y,) = self.variable, self.against
        run.stats.checks += domains[x].bit_count()
        left = domains[x] & self.supports[domains[y]]
        return () if left == domains[x] else ((x, left),)


class NaryArc(Arc):
    """Generalized arc consistency: a value's support is a whole allowed row."""

    __slots__ = ("position", "scope")
    variable: int

    def __init__(self, constraint: Constraint, scope: tuple[int, ...], position: int) -> None:
        self.constraint, self.scope, self.position = constraint, scope, position
        self.variable, self.against = scope[position], scope[:position] + scope[position + 1 :]

    @abstractmethod
    def supported(self, current: list[int], run: Run) -> int:
        """The variable's values that are in some allowed row, given the domains of the scope."""

    def revise(self, domains: list[int], run: Run) -> Sequence[Change]:
        x = self.variable
        run.stats.checks += domains[x].bit_count()
        left = self.supported([domains[y] for y in self.scope], run)
        return () if left == domains[x] else ((x, left),)


class TableArc(NaryArc):
    """Looks through the table's rows, each a tuple of single bits."""

    __slots__ = ("rows",)
    thorough = True

    def __init__(
        self, constraint: Constraint, scope: tuple[int, ...], position: int, rows: list[tuple[int, ...]]
    ) -> None:
        super().__init__(constraint, scope, position)
        self.rows = rows

    def supported(self, current: list[int], run: Run) -> int:
        position, left = self.position, 0
        for row in self.rows:
            if row[position] & ~left and all(map(and_, row, current)):
                left |= row[position]
        return left


class PredicateArc(NaryArc):
    """Tries the combinations of the other variables' values, once there are at most `patience`."""

    __slots__ = ("patience", "values")

    def __init__(
        self,
        constraint: Constraint,
        scope: tuple[int, ...],
        position: int,
        values: Sequence[Sequence[Value]],
        patience: float,
    ) -> None:
        super().__init__(constraint, scope, position)
        self.values, self.patience = values, patience

    def supported(self, current: list[int], run: Run) -> int:
        position, domain = self.position, current[self.position]
        if math.prod(map(int.bit_count, current)) // domain.bit_count() > self.patience:
            return domain
        choices = list(map(members, self.values, current))

        def has_support(value: Value) -> bool:
            run.check_time()
            choices[position] = (value,)
            return any(map(self.constraint.allows, product(*choices)))

        return select(self.values[position], domain, has_support)
