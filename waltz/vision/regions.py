"""Step 4: find the regions between the strokes, by seeding them with balls and flooding."""

import cv2
import numpy as np

from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, components, depth
from waltz.vision.ink import Ink

WIDEST_GAP = 0.08  # of the figure's size: a wider opening is no gap in a line
NARROWING = 1.6  # a region ends where it narrows by this factor
MOST_REGIONS = 5000
SMALLEST_BALL = 0.4  # stroke widths, in radius


def find_regions(ink: Ink) -> Array:
    """A number for each pixel's region. The regions meet along the middle of the strokes."""
    room = depth(~ink.lines)
    height = np.where(ink.lines, 128 + 4 * depth(ink.lines), 128 - 2 * room).clip(0, 255)
    return _watershed(height.astype(np.uint8), _seeds(room, ink))


def _seeds(room: Array, ink: Ink) -> Array:
    """Seed a region wherever a ball is trapped, large balls first, so that none leaks through a gap."""
    smallest = max(1.2, SMALLEST_BALL * ink.width)
    radii = [0.0, smallest]
    while radii[-1] < WIDEST_GAP * ink.size / 2:
        radii.append(radii[-1] * NARROWING)
    seeds = np.zeros(room.shape, np.int32)
    room[:2], room[-2:], room[:, :2], room[:, -2:] = (np.inf,) * 4  # the background is outside
    spots = np.empty(0, int)  # a pixel of each seed
    ball = np.flatnonzero(_summits(room) & (room > smallest))
    for radius, larger in zip(radii[::-1], [radii[-1] * NARROWING, *radii[:0:-1]], strict=True):
        count, labels = components(room > radius)
        roomy = ball[room.flat[ball] > larger]
        found, first = np.unique(labels.flat[roomy], return_index=True)
        fresh = ~np.isin(found, labels.flat[spots])
        if fresh.any():
            numbers = np.zeros(count, np.int32)
            numbers[found[fresh]] = len(spots) + 1 + np.arange(fresh.sum())
            seeds += numbers.take(labels)
            spots = np.concatenate([spots, roomy[first[fresh]]])
    if len(spots) > MOST_REGIONS:
        raise NotADrawing(
            f"it has over {MOST_REGIONS:,} closed regions, as noise, texture or dense print has"
        )
    return seeds


def _summits(room: Array) -> Array:
    return np.asarray(room >= cv2.dilate(room, np.ones((3, 3), np.uint8)))


def _watershed(height: Array, seeds: Array) -> Array:
    """Flood a relief from the seeds.

    OpenCV floods by the difference between neighbors. Zeroing every other pixel makes that
    difference the height, and the result comes ten times as fast as scikit-image's.
    """
    height[::2, ::2] = height[1::2, 1::2] = 0
    flooded = cv2.watershed(cv2.cvtColor(height, cv2.COLOR_GRAY2BGR), seeds).astype(np.float32)
    for _ in range(3):  # it leaves the dams unassigned
        np.copyto(flooded, cv2.dilate(flooded, np.ones((3, 3), np.uint8)), where=flooded <= 0)
    return flooded.astype(np.int32)
