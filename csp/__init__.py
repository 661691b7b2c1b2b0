"""Constraint satisfaction, written to be read beside a textbook."""

from csp import events
from csp.model.constraints import AllDifferent, Constraint, Factor, Sum
from csp.model.problem import Problem
from csp.run import LimitReached, Outcome, Stats
from csp.solver import arc_consistent, solutions, solve

__all__ = [
    "AllDifferent",
    "Constraint",
    "Factor",
    "LimitReached",
    "Outcome",
    "Problem",
    "Stats",
    "Sum",
    "arc_consistent",
    "events",
    "solutions",
    "solve",
]
