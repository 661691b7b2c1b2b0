"""The classic problems, each a short model."""

from csp.examples.arithmetic import cryptarithm
from csp.examples.boards import queens, sudoku
from csp.examples.maps import australia, coloring, dimacs, usa
from csp.examples.plans import car_assembly, course_plan, jobs_puzzle
from csp.examples.typed import magic_square, seating, zebra

__all__ = [
    "australia",
    "car_assembly",
    "coloring",
    "course_plan",
    "cryptarithm",
    "dimacs",
    "jobs_puzzle",
    "magic_square",
    "queens",
    "seating",
    "sudoku",
    "usa",
    "zebra",
]
