"""Junctions, lines and faces: a drawing as a plane graph."""

from waltz.drawing.faces import BACKGROUND, Face, Faces
from waltz.drawing.geometry import Box, JunctionType, Point
from waltz.drawing.graph import Drawing, Junction, Labeling, Line
from waltz.drawing.labels import Label
from waltz.drawing.notes import Assumptions, Doubt, Hidden
from waltz.drawing.order import reading_order

__all__ = [
    "BACKGROUND",
    "Assumptions",
    "Box",
    "Doubt",
    "Drawing",
    "Face",
    "Faces",
    "Hidden",
    "Junction",
    "JunctionType",
    "Label",
    "Labeling",
    "Line",
    "Point",
    "reading_order",
]
