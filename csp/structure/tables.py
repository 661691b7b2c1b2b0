"""Sparse tables, with the two operations of variable elimination: join, and summing a variable out.

Each row carries a tally of the partial solutions behind it: their greatest weight, and how many have it.
Where every weight is 1 that is plain counting, so the same arithmetic serves to count and to maximize.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from operator import itemgetter

from csp.model.constraints import Constraint, Factor, Row, Value
from csp.model.numbers import exact
from csp.propagation.bitsets import Positions, positions
from csp.propagation.state import State
from csp.run import Run

Tally = tuple[int, int]  # weight, count
Rows = dict[Positions, Tally]

# Rows in one table: about 150 MB, and a second of work. Variables that need more are left to search.
MAX_ROWS = 500_000


class TooLarge(Exception):
    """A table would have more rows than are allowed."""


@dataclass(eq=False, slots=True)
class TallyTable:
    """The allowed rows over some variables."""

    scope: tuple[int, ...]
    rows: Rows


def projection(scope: Sequence[int], onto: Sequence[int]) -> Callable[[Positions], Positions]:
    """A function that cuts a row over `scope` down to the variables `onto`."""
    columns = [scope.index(x) for x in onto]
    if len(columns) > 1:
        return itemgetter(*columns)
    return itemgetter(slice(columns[0], columns[0] + 1) if columns else slice(0))


def tabulate(state: State, constraint: Constraint, undecided: Sequence[int], weighted: bool) -> Rows:
    """A constraint's rows over its undecided variables. Weights are scaled to integers, in proportion."""
    scope = state.network.scope(constraint)
    places: list[dict[Value, int]] = [
        dict(zip(state.left(x), positions(state.domains[x]), strict=True)) for x in scope
    ]
    size = math.prod(map(len, places))
    if constraint.rows is not None and len(constraint.rows) < size:
        size = len(constraint.rows)
        rows: Iterable[Row] = (row for row in constraint.rows if all(map(dict.__contains__, places, row)))
    else:
        rows = filter(constraint.allows, state.run.timed(product(*places)))
    state.run.step(size)
    state.run.stats.checks += size
    weigh = constraint.weight if weighted and isinstance(constraint, Factor) else lambda _: 1
    keep = projection(scope, undecided)
    weights = {keep(tuple(map(dict.__getitem__, places, row))): exact(weigh(row)) for row in rows}
    scale = math.lcm(*(weight.denominator for weight in weights.values()))
    return {row: (int(weights[row] * scale), 1) for row in sorted(weights)}  # a set has no fixed order


def join(left: TallyTable, right: TallyTable, run: Run, max_rows: int) -> TallyTable:
    """Every pair of rows that agree on the shared variables, with their tallies multiplied."""
    shared = [x for x in right.scope if x in left.scope]
    added = [x for x in right.scope if x not in left.scope]
    key, rest = projection(right.scope, shared), projection(right.scope, added)
    index: dict[Positions, list[tuple[Positions, Tally]]] = {}
    for row, tally in right.rows.items():
        index.setdefault(key(row), []).append((rest(row), tally))
    matches = [index.get(key, ()) for key in map(projection(left.scope, shared), left.rows)]
    size = sum(map(len, matches))
    if size > max(max_rows, len(left.rows)):
        raise TooLarge
    run.step(size)
    run.stats.checks += size
    rows = {
        row + more: (weight * other_weight, count * other_count)
        for (row, (weight, count)), found in zip(left.rows.items(), matches, strict=True)
        for more, (other_weight, other_count) in found
    }
    return TallyTable((*left.scope, *added), rows)


def sum_out(table: TallyTable, x: int) -> tuple[TallyTable, dict[Positions, list[Positions]]]:
    """The table without x, and for each of its rows the values of x that weigh the most."""
    scope = tuple(y for y in table.scope if y != x)
    others, own = projection(table.scope, scope), projection(table.scope, [x])
    rows: Rows = {}
    choices: dict[Positions, list[Positions]] = {}
    for row, tally in table.rows.items():
        key = others(row)
        best = rows.get(key)
        if best is None or tally[0] > best[0]:
            rows[key], choices[key] = tally, [own(row)]
        elif tally[0] == best[0]:
            rows[key] = best[0], best[1] + tally[1]
            choices[key].append(own(row))
    common = math.gcd(*[weight for weight, _ in rows.values()])
    if common > 1:  # only proportions matter, and this keeps the numbers short
        rows = {row: (weight // common, count) for row, (weight, count) in rows.items()}
    return TallyTable(scope, rows), choices
