"""Constraint satisfaction: a whole course of it, written to be read beside a textbook.

>>> problem = Problem()
>>> problem.add_variable("U", range(4))
>>> problem.add_variable("V", range(4))
>>> _ = problem.add_constraint(["U", "V"], lambda u, v: u + v == 5)
>>> solve(problem).assignment
{'U': 2, 'V': 3}
"""

from csp import events
from csp.conflict import Conflict, minimal_conflict
from csp.consistency import (
    arc_consistent,
    is_k_consistent,
    is_strongly_k_consistent,
    node_consistent,
    path_consistent,
)
from csp.model.constraints import AllDifferent, Constraint, Factor, Sum
from csp.model.hidden import Hidden, to_binary
from csp.model.problem import Problem
from csp.run import LimitReached, Outcome, Stats
from csp.solver import METHODS, count, maximize, solutions, solve, survey
from csp.structure.graph import components, constraint_graph, cycle_cutset, tree_decomposition
from csp.structure.survey import Survey
from csp.structure.tree import NotATree

__all__ = [
    "METHODS",
    "AllDifferent",
    "Conflict",
    "Constraint",
    "Factor",
    "Hidden",
    "LimitReached",
    "NotATree",
    "Outcome",
    "Problem",
    "Stats",
    "Sum",
    "Survey",
    "arc_consistent",
    "components",
    "constraint_graph",
    "count",
    "cycle_cutset",
    "events",
    "is_k_consistent",
    "is_strongly_k_consistent",
    "maximize",
    "minimal_conflict",
    "node_consistent",
    "path_consistent",
    "solutions",
    "solve",
    "survey",
    "to_binary",
    "tree_decomposition",
]
