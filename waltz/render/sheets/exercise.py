"""A generated exercise: plain lines and the junctions' names, each exactly where the key has it."""

from csp.paint.encoding import encode
from csp.paint.shapes import Shape, Sheet, Text, strokes
from waltz.drawing import Drawing
from waltz.render import colors
from waltz.render.figure.placement import place
from waltz.render.formats import Format

PEN = 3.0  # pixels
UNIT = 16.0  # pixels: a name is a little taller than this
CLEAR = 11.0  # pixels around a junction that its name leaves free, so that it cannot be read as a line


def exercise_picture(drawing: Drawing, format: Format) -> bytes:
    """The drawing at its own size, with no margin or legend added."""
    at = drawing.points
    lines = Shape(strokes((at[a], at[b]) for a, b in drawing.lines), stroke=colors.INK, width=PEN)
    spots = place(at, drawing.lines, drawing.size, UNIT, marks=False, clearance=dict.fromkeys(at, CLEAR))
    names = [Text(name, spot.at, spot.size, colors.INK, anchor=0.5) for name, spot in spots.names.items()]
    return encode(Sheet([lines, *names], *drawing.size, colors.WHITE), format)
