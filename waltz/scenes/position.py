"""General position, with room to spare: a view in which neither eye nor program can be in doubt."""

from itertools import permutations
from math import degrees

import numpy as np
import shapely

from waltz.drawing import Drawing, reading_order
from waltz.drawing.geometry import turn

CLEARANCE = 26  # pixels from a junction to every line but its own: about the size of a name
SMALLEST = 0.032  # of the drawing's longer side, if that is more: a finer detail looks like a flaw
SHARPEST = 20  # degrees between two lines; a sharper corner fills with ink
STRAIGHTEST = 14  # degrees by which two lines must miss being straight, unless they are a T's bar
EXACT = 0.01  # degrees: a T's bar is straight but for rounding
SLIP = 2  # pixels that any junction may be misread by without changing the numbering


def is_clear(drawing: Drawing) -> bool:
    """Whether a drawing is trihedral but for its shadows, with no near miss of any kind."""
    return _plain_angles(drawing) and _roomy(drawing) and _steady_order(drawing)


def _plain_angles(drawing: Drawing) -> bool:
    at, shaded = drawing.points, {name for line in drawing.shadows for name in line}
    for name, ring in drawing.rings.items():
        if len(ring) > 3 + (name in shaded):
            return False
        for a, b in permutations(ring, 2):
            angle = degrees(turn(at[name], at[a], at[b]))
            if angle < SHARPEST or EXACT < abs(angle - 180) < STRAIGHTEST:
                return False
    return True


def _roomy(drawing: Drawing) -> bool:
    at = drawing.points
    lines = shapely.linestrings([(at[a], at[b]) for a, b in drawing.lines])
    distances = shapely.distance(np.array(shapely.points(list(at.values())))[:, None], lines)
    least = max(CLEARANCE, SMALLEST * np.ptp(list(at.values()), axis=0).max())
    return int((distances < least).sum()) == 2 * len(drawing.lines)  # each line is near its two ends


def _steady_order(drawing: Drawing) -> bool:
    points = list(drawing.points.values())
    order = reading_order(points)
    return all(
        reading_order([*points[:k], (x + dx, y + dy), *points[k + 1 :]]) == order
        for k, (x, y) in enumerate(points)
        for dx in (-SLIP, SLIP)
        for dy in (-SLIP, SLIP)
    )
