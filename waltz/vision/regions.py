"""Step 4: find the regions between the strokes, by seeding them with balls and flooding."""

from itertools import pairwise

import cv2
import numpy as np

from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, components, depth, where
from waltz.vision.ink import Ink

WIDEST_GAP = 0.08  # of the figure's size: a wider opening is no gap in a line
NARROWING = 1.6  # a region ends where it narrows by this factor
MOST_REGIONS = 5000
SMALLEST_BALL = 0.4  # stroke widths, in radius


def find_regions(ink: Ink) -> Array:
    """A number for each pixel's region. The regions meet along the middle of the strokes."""
    room = depth(~ink.lines)
    valleys = 128 - np.minimum(cv2.convertScaleAbs(room, alpha=2), 128)
    return _watershed(cv2.add(valleys, cv2.convertScaleAbs(depth(ink.lines), alpha=4)), _seeds(room, ink))


def _seeds(room: Array, ink: Ink) -> Array:
    """Seed a region wherever a ball is trapped, large balls first, so that none leaks through a gap."""
    radii = [0.0, max(1.2, SMALLEST_BALL * ink.width)]
    while radii[-2] < WIDEST_GAP * ink.size / 2:
        radii.append(radii[-1] * NARROWING)
    room[0, 0] = np.inf  # a ball that stands for all that is outside
    balls = np.array(where(_summits(room) & (room > radii[1])))  # rows and columns
    sizes, seeded = room[*balls], np.zeros(balls.shape[1], bool)
    seeds, count = np.zeros(room.shape, np.int32), 0
    for larger, radius in pairwise(reversed(radii)):
        stride = max(1, int(radius / 2))  # so large a ball cannot slip between the samples
        fits = room[::stride, ::stride] > radius
        fits[0, 0] = False
        labels = components(_set_rim(fits.copy(), True, width=1))[1]
        trap = labels[*balls // stride]
        traps, first = np.unique(np.where(sizes > larger, trap, 0), return_index=True)
        fresh = (traps > 0) & ~np.isin(traps, trap[seeded])
        if fresh.any():
            numbers = np.zeros(labels.max() + 1, np.int32)
            numbers[traps[fresh]] = count + 1 + np.arange(fresh.sum())
            grown = (numbers.take(labels) * fits).repeat(stride, axis=1).repeat(stride, axis=0)
            np.copyto(seeds, grown[: room.shape[0], : room.shape[1]], where=seeds == 0)
            seeded[first[fresh]], count = True, count + fresh.sum()
    if count > MOST_REGIONS:
        raise NotADrawing(f"it has over {MOST_REGIONS:,} closed regions, as noise or dense print has")
    return _set_rim(seeds, 1)


def _set_rim(image: Array, value: float, width: int = 2) -> Array:
    image[:width] = image[-width:] = image[:, :width] = image[:, -width:] = value
    return image


def _summits(room: Array) -> Array:
    return np.asarray(room >= cv2.dilate(room, np.ones((3, 3), np.uint8)))


def _watershed(height: Array, seeds: Array) -> Array:
    """Flood a relief from the seeds.

    OpenCV floods by the difference between neighbors. Zeroing every other pixel makes that
    difference the height, which spares the import of scikit-image's watershed.
    """
    height[::2, ::2] = height[1::2, 1::2] = 0
    flooded = cv2.watershed(cv2.cvtColor(height, cv2.COLOR_GRAY2BGR), seeds).astype(np.float32)
    for _ in range(3):  # it leaves the dams unassigned
        np.copyto(flooded, cv2.dilate(flooded, np.ones((3, 3), np.uint8)), where=flooded <= 0)
    return _set_rim(flooded, 1).astype(np.int32)
