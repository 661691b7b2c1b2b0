"""Step 5: join the regions that no line separates.

Overshoots, letters and marks are not on the borders that remain, because they separate no faces.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import cv2
import numpy as np

from waltz.vision.arrays import Array, at, grow, middle
from waltz.vision.borders import Border, trace
from waltz.vision.hatching import erase, find_hatching
from waltz.vision.ink import Ink
from waltz.vision.segments import fit_line
from waltz.vision.stray import leftovers, mark_length

INKED = 0.62  # share of a border that must be ink: below it, the two regions are one face
SHORT = 0.2  # of the figure's size, in steps along a border
UNBROKEN = 0.9  # share of the long borders with no gap: among those, a short one with a gap is no line
FAN = np.radians(np.arange(-24, 25, 1.5))  # around a border's direction, where a straight run is looked for


@dataclass(frozen=True)
class Faces:
    """A number for each pixel's face, the borders between the faces, and the ink that is not hatching."""

    labels: Array
    borders: list[Border]
    ink: Ink
    hatched: tuple[Array, ...] = ()  # a point in each hatched face


def find_faces(regions: Array, ink: Ink) -> Faces:
    labels, borders = _join(regions, list(trace(regions)), partial(_share_inked, grow(ink.lines, 1)))
    return _without_marks(_without_hatching(Faces(labels, borders, ink)))


def _without_hatching(faces: Faces) -> Faces:
    hatched = find_hatching(faces.labels, faces.borders, faces.ink)
    if not hatched:
        return faces
    face = np.arange(faces.labels.max() + 1, dtype=np.int32)
    for strips in hatched:
        face[strips] = strips[0]
    labels = face.take(faces.labels)
    borders = list(trace(labels))
    masks = [labels == strips[0] for strips in hatched]
    return Faces(labels, borders, erase(faces.ink, np.any(masks, axis=0), borders), tuple(map(middle, masks)))


def _without_marks(faces: Faces) -> Faces:
    """A mark, a letter or a few dashes that reach from one line to another cut off a corner of a face."""
    paths, ink = [border.points for border in faces.borders], faces.ink
    stray = leftovers(ink.mask, paths, ink.cover)
    if not stray.any():
        return faces
    mark, messy, inked = mark_length(paths, ink), grow(stray, ink.cover), grow(ink.lines, 1)
    lines = cv2.dilate(ink.lines.view(np.uint8), np.ones((2, 2)))
    long = [path for path in paths if len(path) > SHORT * ink.size]
    unbroken = sum(at(inked, path).all() for path in long) >= UNBROKEN * len(long)

    def share(path: Array) -> float:
        if not at(messy, path).any():
            return 1
        if not at(inked, path).all():
            if unbroken and len(path) < SHORT * ink.size:
                return 0
        elif np.abs(fit_line(path).offsets(path)).max() < ink.width:
            return 1
        return _share_in_lines(lines, mark, path) if mark else 1

    labels, borders = _join(faces.labels, faces.borders, share)
    return replace(faces, labels=labels, borders=borders)


def _join(
    regions: Array, borders: list[Border], share_inked: Callable[[Array], float]
) -> tuple[Array, list[Border]]:
    """Dissolve the least inked border until all that are left are lines."""
    shared: dict[frozenset[int], Array] = defaultdict(lambda: np.zeros(2))
    for border in borders:
        shared[frozenset(border.sides)] += np.array([share_inked(border.points), 1]) * len(border.points)
    face = np.arange(regions.max() + 1, dtype=np.int32)
    while weak := {pair: ink / length for pair, (ink, length) in shared.items() if ink < INKED * length}:
        pair = min(weak, key=weak.__getitem__)
        del shared[pair]
        kept, gone = sorted(pair)
        face[face == gone] = kept
        for other in [other for other in shared if gone in other]:
            shared[other - {gone} | {kept}] += shared.pop(other)
    if len(set(face)) == len(face):
        return regions, borders
    faces = face.take(regions)
    return faces, list(trace(faces))


def _share_inked(mask: Array, points: Array) -> float:
    """The share of a border that is ink. Several gaps count double: they speak for dashes or dots."""
    on_ink = at(mask, points)
    gaps = np.count_nonzero(np.diff(on_ink, prepend=True, append=True)) / 2
    return float(max(0, 1 - (1 - on_ink.mean()) * (2 if gaps > 2 else 1)))


def _share_in_lines(mask: Array, mark: float, points: Array) -> float:
    """The share of a border that lies on straight runs of ink longer than a mark."""
    index = np.linspace(0, len(points) - 1, 14).astype(int)[1:-1]
    dx, dy = (points[np.minimum(index + 8, len(points) - 1)] - points[np.maximum(index - 8, 0)]).T
    angles = np.arctan2(dy, dx)[:, None] + FAN
    rays = np.arange(mark + 1)[:, None] * np.stack([np.cos(angles), np.sin(angles)], axis=-1)[:, :, None]
    ahead, behind = (
        np.logical_and.accumulate(at(mask, points[index, None, None] + ray), axis=2).sum(axis=2)
        for ray in (rays, -rays)
    )
    runs = (ahead + behind).max(axis=1)
    # A long border is a line even if it is shaky or broken, unless nearly all of it is in dashes.
    lenient = min(max(len(points) / mark - 0.5, 1), 3)
    return min(1.0, lenient * float(np.mean(runs > mark)))
