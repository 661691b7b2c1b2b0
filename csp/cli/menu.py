"""The problems that the command takes: how each reads its arguments and draws its answer."""

import os
import re
import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from csp import examples
from csp.cli import answers
from csp.examples.reading import plain_equation
from csp.model.constraints import Assignment
from csp.model.problem import Problem
from csp.text import problems
from csp.text.decoding import read_stream, read_text
from csp.text.tokens import suggestion

Draw = Callable[[Assignment], str]
Loaded = tuple[Problem, Draw]

SUDOKU = "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"
# The largest number that an example takes: twice the million queens that fit well in a laptop's memory.
MAX_NUMBER = 2_000_000


class Example(NamedTuple):
    """A line of the menu."""

    arguments: str
    summary: str
    load: Callable[[list[str]], Loaded]


def _numbers(words: list[str], most: int = 1) -> list[int]:
    if len(words) > most:
        raise ValueError(f"unexpected argument {words[most]!r}")
    for word in words:
        if not word.replace(",", "").isdecimal() or int(word.replace(",", "")) > MAX_NUMBER:
            raise ValueError(f"expected a whole number up to {MAX_NUMBER:,}, not {word!r}")
    return [int(word.replace(",", "")) for word in words]


def _sized(model: Callable[..., Problem], draw: Draw, numbers: int = 1) -> Callable[[list[str]], Loaded]:
    return lambda words: (model(*_numbers(words, numbers)), draw)


def _standard_input() -> str:
    return read_stream(sys.stdin.buffer, "the standard input")


def _sudoku(words: list[str]) -> Loaded:
    text = "\n".join(words) if words else SUDOKU
    if text == "-":
        text = _standard_input()
    elif os.path.isfile(text) or any(map(str.isalpha, text.lower().replace("x", ""))):  # noqa: PTH113
        text = read_text(text)  # above, Path.is_file would raise on a name as long as a puzzle
    return examples.sudoku(text), answers.grid


def _cryptarithm(words: list[str], carries: bool = False) -> Loaded:
    puzzle = " ".join(words) or ("TWO+TWO=FOUR" if carries else "SEND+MORE=MONEY")
    return examples.cryptarithm(puzzle, carries), partial(answers.worked, plain_equation(puzzle))


def _dimacs(words: list[str]) -> Loaded:
    if not words:
        raise ValueError("dimacs needs a file: csp dimacs FILE [COLORS]")
    return examples.dimacs(words[0], *_numbers(words[1:])), answers.groups


MENU = {
    "australia": Example(
        "[COLORS]", "color the map of Australia", _sized(examples.australia, answers.groups)
    ),
    "usa": Example("[COLORS]", "color the map of the USA", _sized(examples.usa, answers.groups)),
    "dimacs": Example("FILE [COLORS]", "color a graph from a DIMACS file", _dimacs),
    "queens": Example("[N]", "place N queens", _sized(examples.queens, answers.board)),
    "sudoku": Example("[PUZZLE|FILE|-]", "fill in a sudoku", _sudoku),
    "cryptarithm": Example("[PUZZLE]", "find the digits in SEND+MORE=MONEY", _cryptarithm),
    "carries": Example("[PUZZLE]", "the same, with carry variables", partial(_cryptarithm, carries=True)),
    "car-assembly": Example(
        "[MINUTES]", "schedule a job shop", _sized(examples.car_assembly, answers.timetable)
    ),
    "course-plan": Example(
        "[TERMS]",
        "plan courses with prerequisites",
        _sized(examples.course_plan, partial(answers.groups, title="term {}")),
    ),
    "jobs-puzzle": Example("", "find who holds which jobs", _sized(examples.jobs_puzzle, answers.groups, 0)),
    "seating": Example("", "seat four friends on a bench", _sized(examples.seating, answers.equations, 0)),
    "zebra": Example(
        "", "find who owns the zebra", _sized(examples.zebra, partial(answers.groups, title="house {}"), 0)
    ),
    "magic-square": Example("", "fill in a magic square", _sized(examples.magic_square, answers.square, 0)),
}


def load(source: str, arguments: list[str]) -> Loaded:
    """The problem of an example, a file or the standard input, and the way to draw its solutions."""
    name = source.lower().replace("_", "-")
    if name in MENU:
        return MENU[name].load(arguments)
    if source != "-" and not os.path.exists(source) and not re.search(r"[./\\]", source):  # noqa: PTH110
        near = suggestion(name, MENU) or f": use one of {', '.join(MENU)}"
        raise ValueError(f"unknown example {source!r}, and no file has that name{near}")
    _numbers(arguments, most=0)
    return problems.parse(_standard_input()) if source == "-" else problems.load(source), answers.equations
