"""A problem compiled for propagation: variables as numbers, domains as bitsets, constraints as arcs."""

import math
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, TypeVar

from csp.model.constraints import AllDifferent, Constraint, Predicate, Sum, Value, Variable
from csp.model.problem import Problem
from csp.propagation.arcs import Arc, BinaryArc, PredicateArc, Supports, TableArc
from csp.propagation.bitsets import members, select
from csp.propagation.bulk import ExclusionArc, Group, Member, PigeonholeArc, SumArc, Term
from csp.run import Run

# Combinations of values. With more than this to try for one support, a search does better to assign first.
PATIENCE = 1000
# Rows tried to estimate how much a constraint allows: good to about 3 in 100.
SAMPLE_ROWS = 1000

T = TypeVar("T")


class Network:
    """What stays the same throughout a run. Unless `exhaustive`, predicates of many variables wait."""

    def __init__(self, problem: Problem, run: Run, exhaustive: bool = False) -> None:
        self.names = list(problem.domains)
        self.values = list(problem.domains.values())
        self.number = {name: x for x, name in enumerate(self.names)}
        self.constraints = problem.conditions
        self.arcs: list[Arc] = []
        # The arcs to revise when a variable loses a value, and those when it has only one left.
        self.on_change: list[list[Arc]] = [[] for _ in self.names]
        self.on_fix = list(self.on_change)
        self._run, self._patience = run, math.inf if exhaustive else PATIENCE
        self._shared: dict[object, Any] = {}
        self._exclusions: dict[int, ExclusionArc] = {}

        # Node consistency comes first, so that no predicate sees a value that a unary constraint forbids.
        self.node_consistent = [(1 << len(values)) - 1 for values in self.values]
        self.restrictions = [self._restrict(c) for c in self.constraints if len(c.scope) == 1]
        for constraint in self._in_order([c for c in self.constraints if len(c.scope) > 1]):
            self._compile(constraint, self.scope(constraint))
        for y, arc in self._exclusions.items():
            self.on_fix[y] = [arc, *self.on_change[y]]

    def scope(self, constraint: Constraint) -> tuple[int, ...]:
        """The numbers of a constraint's variables."""
        return tuple(map(self.number.__getitem__, constraint.scope))

    def ranks(self, first: Iterable[Variable]) -> list[int]:
        """Each variable's place, when those named come first and the rest follow as declared."""
        place: dict[Variable, int] = {}
        for name in first:
            if name not in self.number or name in place:
                raise ValueError(
                    f"{'repeated' if name in place else 'unknown'} variable {name!r} in an order"
                )
            place[name] = len(place)
        return [place.get(name, len(place) + x) for x, name in enumerate(self.names)]

    @cached_property
    def constraints_on(self) -> list[list[Constraint]]:
        """For each variable, the constraints that it shares with others."""
        found: list[list[Constraint]] = [[] for _ in self.names]
        for constraint in self.constraints:
            if len(constraint.scope) > 1:
                for name in constraint.scope:
                    found[self.number[name]].append(constraint)
        return found

    @cached_property
    def neighbors(self) -> list[set[int]]:
        """The constraint graph."""
        return [
            {y for constraint in constraints for y in self.scope(constraint)} - {x}
            for x, constraints in enumerate(self.constraints_on)
        ]

    @cached_property
    def mean_degree(self) -> float:
        """The neighbors of an average variable, counting each once for every constraint that they share."""
        return sum(len(c.scope) * (len(c.scope) - 1) for c in self.constraints) / len(self.names)

    @cached_property
    def arcs_into(self) -> list[list[Arc]]:
        """For each variable, the arcs that can tell whether a value of it is legal."""
        found: list[list[Arc]] = [[] for _ in self.names]
        for arc in self.arcs:
            if not isinstance(arc, PigeonholeArc):
                for x in arc.against if arc.variable is None else (arc.variable,):
                    found[x].append(arc)
        return found

    def _once(self, key: object, make: Callable[[], T]) -> T:
        """Share what is compiled. Keys may use `id`, as a Problem keeps one object for equal domains."""
        if key not in self._shared:
            self._shared[key] = make()
        made: T = self._shared[key]
        return made

    def _restrict(self, constraint: Constraint) -> tuple[int, Constraint, int]:
        (x,) = self.scope(constraint)
        values, domain = self.values[x], self.node_consistent[x]
        key = id(constraint.relation), id(values), domain
        left = self._once(key, lambda: select(values, domain, lambda value: constraint.allows((value,))))
        self.node_consistent[x] = left
        return x, constraint, left

    def _in_order(self, constraints: list[Constraint]) -> list[Constraint]:
        order = self._run.constraint_order
        if order == "given":
            return constraints
        return sorted(constraints, key=order if callable(order) else self._looseness)

    def _looseness(self, constraint: Constraint) -> float:
        """The share of its rows that a constraint allows."""
        choices = [members(self.values[x], self.node_consistent[x]) for x in self.scope(constraint)]
        if math.prod(map(len, choices)) <= SAMPLE_ROWS:
            rows = list(product(*choices))
        else:
            rng = random.Random(0)
            rows = [tuple(map(rng.choice, choices)) for _ in range(SAMPLE_ROWS)]
        return sum(map(constraint.allows, rows)) / max(len(rows), 1)

    def _compile(self, constraint: Constraint, scope: tuple[int, ...]) -> None:
        if isinstance(constraint, AllDifferent):
            self._compile_all_different(constraint, scope)
            return
        for arc in self._arcs(constraint, scope):
            self.arcs.append(arc)
            for y in arc.against:
                self.on_change[y].append(arc)

    def _arcs(self, constraint: Constraint, scope: tuple[int, ...]) -> Sequence[Arc]:
        if isinstance(constraint, Sum):
            return [SumArc(constraint, scope, self._term)]
        if len(scope) == 2:
            x, y = scope
            return self._binary_arc(constraint, x, y, False), self._binary_arc(constraint, y, x, True)
        values = [self.values[x] for x in scope]
        if constraint.rows is None:
            return [PredicateArc(constraint, scope, k, values, self._patience) for k in range(len(scope))]
        rows = self._once((constraint.rows, *map(id, values)), lambda: self._encode(constraint, values))
        return [TableArc(constraint, scope, k, rows) for k in range(len(scope))]

    def _binary_arc(self, constraint: Constraint, x: int, y: int, backward: bool) -> BinaryArc:
        xs, ys, candidates = self.values[x], self.values[y], self.node_consistent[x]
        key = id(constraint.relation), backward, id(xs), id(ys), candidates
        if key not in self._shared:
            self._shared[key] = Supports(_test(constraint, backward), xs, ys, candidates, self._run)
        return BinaryArc(constraint, x, y, self._shared[key])

    def _encode(self, constraint: Constraint, values: list[tuple[Value, ...]]) -> list[tuple[int, ...]]:
        positions = list(map(self._positions, values))
        rows = (
            [at.get(value) for at, value in zip(positions, row, strict=True)] for row in constraint.rows or ()
        )
        return [tuple(1 << k for k in row if k is not None) for row in rows if None not in row]

    def _compile_all_different(self, constraint: AllDifferent, scope: tuple[int, ...]) -> None:
        group: list[Member] = [
            (x, offset, self.values[x], self._positions(self.values[x]))
            for x, offset in zip(scope, constraint.offsets, strict=True)
        ]
        self.arcs.append(PigeonholeArc(constraint, group))
        for y, member in zip(scope, group, strict=True):
            if y not in self._exclusions:
                self._exclusions[y] = ExclusionArc(y, constraint, self.node_consistent)
                self.arcs.append(self._exclusions[y])
            self._exclusions[y].groups.append(Group(constraint, member, group))

    def _positions(self, values: Sequence[Value]) -> Mapping[Value, int]:
        return self._once(id(values), lambda: {value: k for k, value in enumerate(values)})

    def _term(self, coefficient: Value, x: int) -> Term:
        return self._once((Term, coefficient, id(self.values[x])), lambda: Term(coefficient, self.values[x]))


def _test(constraint: Constraint, backward: bool) -> Callable[[Value, Value], object]:
    """A binary constraint as a function of the revised variable's value, and then the other's."""
    if isinstance(constraint, Predicate) and not backward:
        return constraint.function
    return (lambda x, y: constraint.allows((y, x))) if backward else (lambda x, y: constraint.allows((x, y)))
