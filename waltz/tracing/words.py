"""Why a step does what it does, in plain words."""

from collections.abc import Collection

from csp.traces import counted
from waltz.drawing import Label, Line
from waltz.drawing.labels import TABLE
from waltz.labeling.catalog.marks import Mark
from waltz.labeling.problem.names import listed

REVERSED = "-reversed"


def line_name(line: Line) -> str:
    """A line as people write it."""
    return "-".join(line)


def directed(label: Label, forward: str, backward: str) -> str:
    """A label's name, and if it has a direction, the words for that."""
    if TABLE[label].reverse == label:
        return label
    return f"{label.removesuffix(REVERSED)} {backward if label.endswith(REVERSED) else forward}"


def labels(line: Line, marks: Collection[Mark]) -> str:
    """Some marks, seen from a line's first junction, as a phrase: "convex or occluding toward B"."""
    phrases = (
        label.removesuffix(REVERSED)
        if TABLE[row.reverse].mark in marks
        else directed(label, f"toward {line[1]}", f"toward {line[0]}")
        for label, row in TABLE.items()
        if row.mark in marks
    )
    return listed(list(dict.fromkeys(phrases)), last="or")


def called(variable: str) -> str:
    """A variable in a sentence, where a bare number would read as a count."""
    return f"junction {variable}" if variable.isdigit() else variable


def loss(variable: str, removed: int, left: int) -> str:
    """What a variable loses."""
    if not removed:
        return f"{called(variable)} loses nothing"
    if not left:
        return f"{called(variable)} loses its last {'candidate' if removed == 1 else 'candidates'}"
    return f"{called(variable)} loses {counted(removed, 'candidate')}"


def opening(variable: str) -> str:
    """A variable at the start of a sentence. Its own letters keep their case."""
    return f"Junction {variable}" if variable.isdigit() else variable


def typeset(value: str) -> str:
    """An entry for a picture, where a row of hyphens is hard to count."""
    marks = {row.mark for row in TABLE.values()}
    return value.replace("-", "−") if marks.issuperset(value) else value
