"""From a drawing to its labelings: the catalogs, the constraint problem, and why one has no solution."""

from waltz.labeling.names import Names
from waltz.labeling.pins import Boundary, Pin, Pins
from waltz.labeling.posing import Catalog, check_options, pose
from waltz.labeling.puzzle import Puzzle, junction_problem, line_problem
from waltz.labeling.search import Stats

__all__ = [
    "Boundary",
    "Catalog",
    "Names",
    "Pin",
    "Pins",
    "Puzzle",
    "Stats",
    "check_options",
    "junction_problem",
    "line_problem",
    "pose",
]
