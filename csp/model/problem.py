"""A constraint satisfaction problem. Mistakes in a model raise here, as it is built."""

import inspect
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from itertools import islice, product
from types import FunctionType
from typing import Any, TypeVar

from csp.model.constraints import (
    AllDifferent,
    Assignment,
    Constraint,
    Factor,
    Predicate,
    Row,
    Sum,
    Table,
    Value,
    Variable,
    Weight,
    require_exact,
)

# Rows of a weight function that are tried as it is added: all of a small one, yet no wait for a large one.
EARLY_ROWS = 100

Kind = TypeVar("Kind", bound=Constraint)


class Problem:
    """Variables with finite domains, constraints on them, and factors that weigh the solutions."""

    def __init__(self) -> None:
        self.domains: dict[Variable, tuple[Value, ...]] = {}
        self.constraints: list[Constraint] = []
        self.factors: list[Factor] = []
        # Equal domains and tables become one object, which is checked once and compiled once.
        self._shared: dict[object, Any] = {}
        self._last_domain: tuple[object, tuple[Value, ...]] = ((), ())

    def add_variable(self, name: Variable, values: Iterable[Value]) -> None:
        """Add a variable. Its values are tried in the order given."""
        if name in self.domains:
            raise ValueError(f"repeated variable {name!r}: it is already in the problem")
        self.domains[name] = self._domain(values)

    def add_constraint(
        self, scope: Iterable[Variable], relation: Callable[..., object] | Iterable[Any], name: Any = None
    ) -> Constraint:
        """Constrain some variables by a predicate of their values, or by a table of the allowed rows."""
        scope = self._scope(scope)
        if callable(relation):
            self._check_call(relation, scope)
            return self.add(Predicate(scope, relation, name))
        if not hasattr(relation, "__iter__"):
            raise TypeError(f"a constraint on {scope} needs a predicate or a table, not {relation!r}")
        return self.add(Table(scope, self._rows(relation, scope), name))

    def add_factor(
        self,
        scope: Iterable[Variable],
        weights: Callable[..., Weight] | Mapping[Any, Weight],
        name: Any = None,
    ) -> Factor:
        """Weigh some variables' values by a function or a mapping. 0 forbids, and so does a missing key."""
        factor = Factor(self._scope(scope), weights, name)
        self._check_scope(factor)
        if callable(weights):
            self._check_call(weights, factor.scope)
            for row in islice(product(*(self.domains[x] for x in factor.scope)), EARLY_ROWS):
                with suppress(ArithmeticError, LookupError):  # a constraint may rule this row out
                    factor.weight(row)
        elif isinstance(weights, Mapping):
            self._tabulate(factor, weights)
        else:
            raise TypeError(f"a factor on {factor.scope} needs a function or a mapping, not {weights!r}")
        self.factors.append(factor)
        return factor

    def add(self, constraint: Kind) -> Kind:
        """Add a ready-made constraint, such as an `AllDifferent` or a `Sum`."""
        if not isinstance(constraint, Constraint):
            raise TypeError(f"add takes a Constraint, not {constraint!r}: try add_constraint")
        self._check_scope(constraint)
        if isinstance(constraint, Sum) or (isinstance(constraint, AllDifferent) and any(constraint.offsets)):
            identities = map(id, map(self.domains.__getitem__, constraint.scope))
            for x in dict(zip(identities, constraint.scope, strict=True)).values():  # one for each domain
                require_exact(self.domains[x], f"for {type(constraint).__name__}, each value of {x!r}")
        if isinstance(constraint, Factor):
            self.factors.append(constraint)
        else:
            self.constraints.append(constraint)
        return constraint

    @property
    def conditions(self) -> list[Constraint]:
        """All that a solution must satisfy: the constraints, and the factors, whose zeros forbid."""
        return [*self.constraints, *self.factors]

    def is_solution(self, assignment: Assignment) -> bool:
        """Check an answer against the definition, using nothing of the solver."""
        return (
            assignment.keys() == self.domains.keys()
            and all(value in self.domains[x] for x, value in assignment.items())
            and all(condition.holds(assignment) for condition in self.conditions)
        )

    def weight(self, assignment: Assignment) -> Weight:
        """The product of the factors."""
        return math.prod(factor.weight(tuple(assignment[x] for x in factor.scope)) for factor in self.factors)

    def __repr__(self) -> str:
        sizes = len(self.domains), len(self.constraints), len(self.factors)
        return "<Problem: {} variables, {} constraints, {} factors>".format(*sizes)

    def _domain(self, values: Iterable[Value]) -> tuple[Value, ...]:
        given, domain = self._last_domain
        if (values is given and isinstance(values, tuple)) or (isinstance(values, range) and values == given):
            return domain  # a million variables may share a million values
        domain = tuple(dict.fromkeys(values))
        if isinstance(values, Set):  # a set's own order changes from run to run
            try:
                domain = tuple(sorted(domain))
            except TypeError:
                domain = tuple(sorted(domain, key=repr))
        key = domain, tuple(map(type, domain))  # as 1 == True == 1.0
        shared: tuple[Value, ...] = self._shared.setdefault(key, domain)
        self._last_domain = values if isinstance(values, tuple | range) else (), shared
        return shared

    def _scope(self, scope: Iterable[Variable]) -> tuple[Variable, ...]:
        return (scope,) if isinstance(scope, str) and scope in self.domains else tuple(scope)

    def _check_scope(self, constraint: Constraint) -> None:
        scope = constraint.scope
        if not scope:
            raise ValueError("a constraint needs at least one variable")
        for x in scope:
            if x not in self.domains:
                raise ValueError(f"unknown variable {x!r}: add it before its constraints")
        if len(set(scope)) < len(scope):
            raise ValueError(f"repeated variable {Counter(scope).most_common(1)[0][0]!r} in one constraint")

    def _check_call(self, function: Callable[..., object], scope: tuple[Variable, ...]) -> None:
        if isinstance(function, FunctionType):  # the usual case, without the cost of a signature
            code = function.__code__
            if code.co_argcount == len(scope) and not code.co_kwonlyargcount:
                return
        try:
            inspect.signature(function).bind(*scope)
        except ValueError:
            pass  # some built-in functions do not tell their parameters
        except TypeError as error:
            name = getattr(function, "__name__", function)
            raise TypeError(f"{name} cannot take the variables {scope} as its arguments: {error}") from None

    def _rows(self, table: Iterable[Any], scope: tuple[Variable, ...]) -> frozenset[Row]:
        if not isinstance(table, set | frozenset):
            table = [tuple(row) if isinstance(row, list) else row for row in table]
        key = len(scope), frozenset(table)
        if key not in self._shared:
            self._shared[key] = frozenset(_row(row, scope) for row in key[1])
        rows: frozenset[Row] = self._shared[key]
        return rows

    def _tabulate(self, factor: Factor, weights: Mapping[Any, Weight]) -> None:
        key = "weights", len(factor.scope), tuple(weights.items()), *map(type, weights.values())
        if key not in self._shared:
            factor.weights = {_row(row, factor.scope): weight for row, weight in weights.items()}
            self._shared[key] = factor.weights, frozenset(filter(factor.allows, factor.weights))
        factor.weights, factor.rows = self._shared[key]


def _row(row: Any, scope: tuple[Variable, ...]) -> Row:
    if isinstance(row, tuple) and len(row) == len(scope):
        return row
    if len(scope) == 1:
        return (row,)
    raise ValueError(f"each row of a table on {scope} must be a tuple of {len(scope)} values, not {row!r}")
