"""Queens and sudoku: nothing but all-different constraints."""

from itertools import product

from csp.examples.grids import read_sudoku
from csp.model.constraints import AllDifferent
from csp.model.problem import Problem

# For up to this many queens, rows are tried from the top, as on a blackboard.
SMALL_BOARD = 20


def queens(n: int = 8) -> Problem:
    """Column 0..n-1 -> row 0..n-1, with no two queens on a row or a diagonal."""
    if n < 1:
        raise ValueError(f"there must be at least 1 queen, not {n}")
    columns = tuple(range(n))
    # The middle rows lie on the longest diagonals, so on a large board they are best filled first.
    rows = columns if n <= SMALL_BOARD else tuple(sorted(columns, key=lambda row: abs(2 * row - n)))
    problem = Problem()
    for column in columns:
        problem.add_variable(column, rows)
    problem.add(AllDifferent(columns, name="one queen to a row"))
    problem.add(AllDifferent(columns, offsets=columns, name="one queen to a rising diagonal"))
    problem.add(AllDifferent(columns, offsets=[-c for c in columns], name="one queen to a falling diagonal"))
    return problem


def sudoku(puzzle: str) -> Problem:
    """(row 0..8, column 0..8) -> digit. The puzzle may be typed, from a spreadsheet, or in Markdown."""
    cells = list(product(range(9), repeat=2))
    problem = Problem()
    for cell, digit in zip(cells, read_sudoku(puzzle), strict=True):
        problem.add_variable(cell, [digit] if digit else range(1, 10))
    for k in range(9):
        problem.add(AllDifferent([(r, c) for r, c in cells if r == k], name=f"row {k}"))
        problem.add(AllDifferent([(r, c) for r, c in cells if c == k], name=f"column {k}"))
        problem.add(AllDifferent([(r, c) for r, c in cells if r // 3 * 3 + c // 3 == k], name=f"box {k}"))
    return problem
