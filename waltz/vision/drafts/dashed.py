"""Dashes so close that the map, which sees a small copy, takes them for a line."""

import cv2
import numpy as np

from waltz.vision.arrays import Array, resize, sample, to_gray
from waltz.vision.boxes import between, cut
from waltz.vision.drafts.draft import Draft
from waltz.vision.edges.edge_map import EdgeMap

FINEST = 3.0  # pixels of the image to one of the map: any more are not needed
ACROSS = np.linspace(-5, 5, 21)  # pixels of the map, from one side of a line to the other
CORE, SIDE = np.abs(ACROSS) <= 2, 4  # the samples on the stroke, and how many on each side are beside it
TRIM = 5  # pixels of the map at each end, where other lines meet it
SHORTEST = 22  # pixels of the map: a shorter line has too few dashes to tell
CONTRAST = 40  # gray levels: the least of a stroke
STROKE = 0.8  # the quantile of a line's darkness that stands for its ink
GAP = 0.55  # of that darkness: less is a gap
STEP = 0.25  # of that darkness: sides that differ by more are two faces, dashes or not
FEWEST_GAPS = 3
LONGEST_DASH = 0.4  # of the line
UNBROKEN = 0.03  # share of a solid line that may be gaps
SOLID = 0.4  # share of the figure that must be such lines, if dashes are to mean anything
WIPE = 7  # pixels of the map: the width of what is erased


def off_dashes(page: Array, draft: Draft, edge_map: EdgeMap) -> Array:
    """The map's pixels that are not on those of a draft's lines that are drawn dashed."""
    keep = np.ones(edge_map.edges.shape, np.uint8)
    box = between(*edge_map.to_image(np.array([(0, 0), keep.shape[::-1]])).clip(0).ravel())
    part = cut(page, box)
    gray = to_gray(resize(part, min(1, FINEST * float(edge_map.scale.mean()))))
    zoom = np.array(gray.shape[::-1]) / part.shape[1::-1]
    dashed, solid = np.zeros((2, len(draft.lines)), bool)
    for k in np.flatnonzero(draft.lengths > SHORTEST):
        (a, b), length = draft.ends[k], draft.lengths[k]
        along = a + np.arange(TRIM, length - TRIM, 1 / FINEST)[:, None] * (b - a) / length
        grid = edge_map.to_image(along[:, None] + ACROSS[:, None] * draft.normals[k])
        dashed[k], solid[k] = _pattern(sample(gray, (grid - box[:2]) * zoom - 0.5))
    if draft.lengths[solid].sum() > SOLID * draft.lengths.sum():
        for lines, value, width in ((dashed, 0, WIPE), (~dashed, 1, WIPE // 2)):
            cv2.polylines(keep, list(np.rint(draft.ends[lines]).astype(np.int32)), False, value, width)
    return keep


def _pattern(strip: Array) -> tuple[bool, bool]:
    """Whether a strip of the image along a line shows a dashed stroke, and whether an unbroken one."""
    left, right = np.median(strip[:, :SIDE]), np.median(strip[:, -SIDE:])
    darker, lighter = (
        min(left, right) - strip[:, CORE].min(axis=1),
        strip[:, CORE].max(axis=1) - max(left, right),
    )
    darkness = max(darker, lighter, key=np.mean)
    if (level := np.quantile(darkness, STROKE)) < CONTRAST:
        return False, False
    gaps = darkness < GAP * level
    dashes = np.diff(np.flatnonzero(np.diff(gaps, prepend=True, append=True)))[::2]
    even = len(dashes) > FEWEST_GAPS and dashes.max() < LONGEST_DASH * len(gaps)
    return bool(even and abs(left - right) < STEP * level), bool(gaps.mean() < UNBROKEN)
