"""Solutions as a person would draw them."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import groupby

from csp.examples.plans import MINUTES
from csp.model.constraints import Assignment, Value, Variable
from csp.text.tokens import LETTER
from csp.traces import label, table

# Characters in a line of output.
WIDTH = 100
# A board of more queens than this is wider than a terminal, and its rows are listed instead.
LARGEST_BOARD = WIDTH // 2
# Rows listed of a larger board.
LISTED_ROWS = 1000
# This many consecutive integers, or more, are written as a range.
SHORTEST_RANGE = 10


def equations(assignment: Assignment) -> str:
    """A line for each variable."""
    return "\n".join(f"{label(name)} = {label(value)}" for name, value in assignment.items())


def declarations(domains: Mapping[Variable, Sequence[Value]]) -> str:
    """Domains as a file would declare them."""
    return "\n".join(f"{label(name)} in {{{_members(values)}}}" for name, values in domains.items())


def _members(values: Sequence[Value]) -> str:
    items: list[str] = []
    for start, run in groupby(enumerate(values), lambda at: at[1] - at[0] if type(at[1]) is int else None):
        some = [value for _, value in run]
        items += (
            [f"{some[0]}..{some[-1]}"]
            if start is not None and len(some) >= SHORTEST_RANGE
            else map(_typed, some)
        )
    return ", ".join(items)


def _typed(value: Value) -> str:
    bare = not isinstance(value, str) or (re.fullmatch(f"{LETTER}+", value) and not value.isdecimal())
    return label(value) if bare else f'"{label(value)}"'


def board(rows: Assignment) -> str:
    """Queens on their squares."""
    n = len(rows)
    if n > LARGEST_BOARD:
        listed = " ".join(str(rows[column]) for column in range(min(n, LISTED_ROWS)))
        more = f" and {n - LISTED_ROWS:,} more" if n > LISTED_ROWS else ""
        return textwrap.fill(f"The row of each column's queen: {listed}{more}", WIDTH)
    return "\n".join(" ".join("Q" if rows[column] == row else "." for column in range(n)) for row in range(n))


def grid(digits: Assignment) -> str:
    """A sudoku with its boxes ruled."""
    lines = ["{} {} {} | {} {} {} | {} {} {}".format(*(digits[r, c] for c in range(9))) for r in range(9)]
    return "\n------+-------+------\n".join("\n".join(lines[top : top + 3]) for top in (0, 3, 6))


def square(numbers: Assignment) -> str:
    """Nine numbers in three rows."""
    return "{} {} {}\n{} {} {}\n{} {} {}".format(*numbers.values())


def worked(puzzle: str, digits: Assignment) -> str:
    """A cryptarithm beside its digits, set out as on paper."""
    lines = re.findall(r"([-+*=]?)([^-+*=]+)", puzzle)
    width = max(len(word) for _, word in lines)
    rows = []
    for sign, word in lines:
        if sign == "=":
            rows.append(["-" * (width + 2)] * 2)
        number = "".join(str(digits.get(symbol, symbol)) for symbol in word)
        rows.append([f"{sign.strip('='):1} {text:>{width}}" for text in (word, number)])
    carries = "  ".join(f"{name} = {digit}" for name, digit in digits.items() if len(name) > 1)
    return "\n".join(["    ".join(row) for row in rows] + ([f"Carries: {carries}"] if carries else []))


def groups(assignment: Assignment, title: str = "{}") -> str:
    """A line for each value, with the variables that have it."""
    having: dict[Value, list[str]] = {value: [] for value in sorted(set(assignment.values()))}
    for name, value in assignment.items():
        having[value].append(label(name))
    rows = []
    for value, names in having.items():
        first, *rest = textwrap.wrap(", ".join(names), WIDTH - 12)
        rows += [[title.format(value), first], *(["", line] for line in rest)]
    return table(rows)


def timetable(starts: Assignment) -> str:
    """A bar for each task, a character to a minute."""
    end = max(start + MINUTES[task] for task, start in starts.items())
    rows = [["minute", "", "".join(f"{minute:<5}" for minute in range(0, end + 1, 5))]]
    for task in sorted(starts, key=starts.__getitem__):
        start, minutes = starts[task], MINUTES[task]
        rows.append([task, f"{start}-{start + minutes}", ("." * start + "#" * minutes).ljust(end, ".")])
    return table(rows)
