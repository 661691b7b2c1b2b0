"""Domains and tables in their one stored form. Equal ones become one object, which is compiled once."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

from csp.model.constraints import Factor, Row, Value, Variable
from csp.model.numbers import SIMPLE, Weight, native, natives

Domain = tuple[Value, ...]


class Pool:
    """The domains and tables of one problem."""

    def __init__(self) -> None:
        self._shared: dict[Hashable, Any] = {}
        self._given: dict[int, tuple[object, Domain]] = {}  # by id, as a million variables may share a tuple

    def domain(self, values: Iterable[Value]) -> Domain:
        """Some values in their order, each once."""
        if isinstance(values, range):
            if values not in self._shared:
                self._shared[values] = self._one_of(tuple(values))
            shared: Domain = self._shared[values]
            return shared
        given, domain = self._given.get(id(values), (self, ()))
        if given is not values:
            domain = self._one_of(_ordered(values))
            if isinstance(values, tuple):  # anything else may change
                self._given[id(values)] = values, domain
        return domain

    def _one_of(self, domain: Domain) -> Domain:
        shared: Domain = self._shared.setdefault((domain, _likeness(domain)), domain)
        return shared

    def rows(self, table: Any, scope: tuple[Variable, ...], first: Domain) -> frozenset[Row]:
        """A table's rows as tuples. `first` is the domain of the scope's first variable."""
        if hasattr(table, "itertuples"):  # a DataFrame's own iterator gives its headings
            table = table.itertuples(index=False, name=None)
        if not isinstance(table, (set, frozenset)):
            table = [native(tuple(row) if isinstance(row, list) else row) for row in table]
        key = _shape(scope, first), frozenset(table)
        if key not in self._shared:
            self._shared[key] = frozenset(_rows(key[1], scope, first))
        rows: frozenset[Row] = self._shared[key]
        return rows

    def tabulate(self, factor: Factor, weights: Mapping[Any, Weight], first: Domain) -> None:
        """Give a factor its weights by row, and the rows that it allows."""
        key = "weights", _shape(factor.scope, first), tuple(weights.items()), *map(type, weights.values())
        if key not in self._shared:
            by_row = dict(zip(_rows(weights, factor.scope, first), weights.values(), strict=True))
            tidy = Factor(factor.scope, by_row, factor.name)
            self._shared[key] = by_row, frozenset(filter(tidy.allows, by_row))
        factor.weights, factor.rows = self._shared[key]


def one_for_each_domain(variables: Iterable[Variable], domains: Mapping[Variable, Domain]) -> list[Variable]:
    """Some of these variables, which between them have each of their domains once."""
    found, latest = {}, None
    for x in variables:
        if domains[x] is not latest:
            latest = domains[x]
            found[id(latest)] = x
    return list(found.values())


def _ordered(values: Iterable[Value]) -> Domain:
    domain = tuple(dict.fromkeys(natives(values)))
    if not isinstance(values, Set):
        return domain
    try:  # a set's own order differs between processes
        return tuple(sorted(domain))
    except TypeError:
        return tuple(sorted(domain, key=repr))


def _likeness(value: Value) -> object:
    """What tells equal values apart, such as 1, True and 1.0, however deep in a tuple they are."""
    kind = type(value)
    if kind is tuple:
        kinds = set(map(type, value))
        return (*kinds,) if len(kinds) == 1 and kinds <= SIMPLE else tuple(map(_likeness, value))
    if kind is float:
        return str(value)
    return kind if kind in SIMPLE else id(value)


def _shape(scope: tuple[Variable, ...], first: Domain) -> Hashable:
    """All that `_rows` depends on, beside the table."""
    return len(scope) if len(scope) > 1 else ("values of", id(first))


def _rows(table: Iterable[Any], scope: tuple[Variable, ...], first: Domain) -> list[Row]:
    """A table on one variable may list bare values, which may themselves be tuples of one."""
    if len(scope) == 1:
        values = set(first)
        return [row if _fits(row, 1) and (row[0] in values or row not in values) else (row,) for row in table]
    for row in table:
        if not _fits(row, len(scope)):
            needed = f"a tuple of {len(scope)} values"
            raise ValueError(f"each row of a table on {scope} must be {needed}, not {row!r}")
    return list(table)


def _fits(row: object, length: int) -> bool:
    return isinstance(row, tuple) and len(row) == length
