"""Any problem as a binary one, by the hidden-variable encoding."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from csp.model.constraints import AllDifferent, Constraint, Factor, Row, Value, is_a
from csp.model.problem import Problem


@dataclass(frozen=True, repr=False)
class Hidden:
    """The variable that stands for a constraint. Its values are the rows that the constraint allows."""

    constraint: Constraint

    def __repr__(self) -> str:
        return f"Hidden({self.constraint!r})"


def to_binary(problem: Problem) -> Problem:
    """An equivalent problem with no constraint on more than two variables.

    It has the same solutions and weights, with a `Hidden` variable added for each larger constraint or
    factor. An all-different needs none: it becomes an inequality for each pair.
    """
    binary = Problem()
    for name, values in problem.domains.items():
        binary.add_variable(name, values)
    for constraint in dict.fromkeys(problem.conditions):
        if len(constraint.scope) <= 2:
            binary.add(constraint)
        elif is_a(constraint, AllDifferent):
            for pair in constraint.pairs():
                binary.add(pair)
        else:
            _hide(constraint, binary)
    return binary


def _hide(constraint: Constraint, binary: Problem) -> None:
    hidden = Hidden(constraint)
    binary.add_variable(
        hidden, filter(constraint.allows, product(*(binary.domains[x] for x in constraint.scope)))
    )
    for column, name in enumerate(constraint.scope):
        binary.add_constraint([hidden, name], _agrees_in(column))
    if isinstance(constraint, Factor):
        binary.add_factor([hidden], constraint.weight)


def _agrees_in(column: int) -> Callable[[Row, Value], object]:
    return lambda row, value: row[column] == value
