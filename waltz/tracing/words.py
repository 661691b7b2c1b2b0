"""Why a step does what it does, in plain words."""

from collections.abc import Collection

from waltz.drawing import Line
from waltz.labeling.catalog.marks import LABELS, Mark
from waltz.labeling.problem.names import listed
from waltz.result import json_number


def plural(count: int, noun: str) -> str:
    """Such as "1 candidate" and "1,000 candidates"."""
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def number(count: int) -> str:
    """A count with its thousands marked, or in short if it is very long."""
    return f"{count:,}" if count < 10**100 else str(json_number(count))


def line_name(line: Line) -> str:
    """A line as people write it."""
    return "-".join(line)


def labels(line: Line, marks: Collection[Mark]) -> str:
    """Some marks, seen from a line's first junction, as a phrase: "convex or occluding toward B"."""
    words = [LABELS[mark] for mark in "+-" if mark in marks]
    arrows = [f"occluding toward {end}" for mark, end in zip("io", line, strict=True) if mark in marks]
    phrases = [*words, *(["occluding"] if len(arrows) == 2 else arrows), *["a crack"] * ("c" in marks)]
    return listed(phrases, last="or")


def called(variable: str) -> str:
    """A variable in a sentence, where a bare number would read as a count."""
    return f"junction {variable}" if variable.isdigit() else variable


def loss(variable: str, removed: int, left: int) -> str:
    """What a variable loses."""
    if not removed:
        return f"{called(variable)} loses nothing"
    if not left:
        return f"{called(variable)} loses its last {'candidate' if removed == 1 else 'candidates'}"
    return f"{called(variable)} loses {plural(removed, 'candidate')}"


def opening(variable: str) -> str:
    """A variable at the start of a sentence. Its own letters keep their case."""
    return f"Junction {variable}" if variable.isdigit() else variable
