"""The connected parts of a drawing. No label in one bears on another."""

from itertools import chain

from waltz.drawing.graph import Drawing
from waltz.drawing.groups import groups


def parts(drawing: Drawing) -> list[list[str]]:
    """The junctions of each connected part, in the drawing's order."""
    return groups(chain(((name, name) for name in drawing.points), drawing.lines))
