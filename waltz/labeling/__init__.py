"""From a drawing to its labelings: the catalogs, the constraint problem, and why one has no solution."""

from waltz.labeling.appraisal import Appraisal, appraise
from waltz.labeling.problem.names import Names
from waltz.labeling.problem.pins import Boundary, Pin, Pins
from waltz.labeling.problem.posing import check_options, pose
from waltz.labeling.problem.puzzle import Puzzle, junction_problem, line_problem
from waltz.labeling.problem.solids import Catalog
from waltz.labeling.shadows.aside import set_aside
from waltz.labeling.shadows.marking import Shadows
from waltz.labeling.solve.counting import Stats

__all__ = [
    "Appraisal",
    "Boundary",
    "Catalog",
    "Names",
    "Pin",
    "Pins",
    "Puzzle",
    "Shadows",
    "Stats",
    "appraise",
    "check_options",
    "junction_problem",
    "line_problem",
    "pose",
    "set_aside",
]
