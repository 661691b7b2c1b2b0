"""The examples that are text files. They lie beside this one, to be copied and changed."""

from importlib.resources import files

from csp.model.problem import Problem
from csp.text.problems import parse


def seating() -> Problem:
    """Four people on a bench: person -> seat 1..4, and the color of a hat."""
    return _example("seating")


def zebra() -> Problem:
    """The zebra puzzle: each color, nationality, drink, smoke and pet -> house 1..5."""
    return _example("zebra")


def magic_square() -> Problem:
    """Cell A..I -> 1..9, with every row, column and diagonal adding up to 15."""
    return _example("magic-square")


def _example(name: str) -> Problem:
    return parse((files("csp.examples") / f"{name}.csp").read_text("utf-8"))
