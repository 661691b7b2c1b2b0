"""Find the part of an image that holds the figures, so that nothing is measured on the rest.

A title is darker than a pencil line and a desk has more edges, so this goes by shape and not by contrast.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from waltz.drawing import Box
from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, blur, drop_color, grow, resize, shrinkage

GLANCE = 250_000  # pixels: about the size of the copy that is looked at
FAINTEST = 8  # in Sobel's units, which is 2 gray levels from one pixel to the next: less is not an edge
BLANK = 20  # gray levels between a pixel and those around it: less is only the grain of paper
GRAIN = 5  # times the median gradient: the most that noise gives
ROOMY = (0.02, 2.5)  # of a patch's girth, and in pixels: a hole with a radius over both may be a face
HOLLOW = 0.35  # of a patch: the faces of a solid take more, and the counters of a word less
BULKY = (0.4, 0.1)  # of the greatest girth: the least of another figure, and of one that shows faces
OBLONG = 0.85  # of the rectangle around it: a patch whose hull fills this much may be a frame or a sheet
MARGIN = 0.15  # of the figures' girth: room for letters, and for the far side of a bold stroke
LEAST_MARGIN = 4  # pixels of the copy


@dataclass(frozen=True, eq=False)
class Patch:
    """Edges that hang together."""

    outline: Array
    box: Box
    holes: list[Array]

    @property
    def girth(self) -> int:
        """A size that is small for a line of text, however long."""
        return min(self.box.width, self.box.height)

    @property
    def is_solid(self) -> bool:
        """Whether it encloses several faces, as a solid does and a frame, a banner or a letter does not."""
        radius = max(ROOMY[0] * self.girth, ROOMY[1])
        holes = ((cv2.contourArea(hole), cv2.arcLength(hole, True)) for hole in self.holes)
        faces = [area for area, around in holes if 2 * area / around > radius]
        return len(faces) > 1 and sum(faces) > HOLLOW * cv2.contourArea(self.outline)

    def is_surround(self, height: int, width: int) -> bool:
        """Whether it may be a frame, a banner, a sheet of paper or the desk around that."""
        x, y, across, down = self.box
        cut_off = min(x, y) == 0 or x + across == width or y + down == height
        oblong = OBLONG * float(np.prod(cv2.minAreaRect(self.outline)[1]))
        return not self.is_solid and (cut_off or cv2.contourArea(cv2.convexHull(self.outline)) > oblong)


def find_focus(page: Array) -> Box:
    """The box around the figures, with a margin."""
    scale = shrinkage(page, GLANCE)
    glance = blur(drop_color(resize(page, scale)), 0.8)
    edges = _edges(glance)
    patches = _patches(edges)
    if not patches and cv2.absdiff(glance, blur(glance, 3)).max() < BLANK:
        raise NotADrawing("the image is blank, or only noise")
    if not patches:  # it is busy all over
        return Box(0, 0, page.shape[1], page.shape[0])
    figures, surrounds = _sort_out(patches, *edges.shape)
    x, y, width, height = box = Box(*cv2.boundingRect(np.concatenate([patch.outline for patch in figures])))
    margin = max(LEAST_MARGIN, min(MARGIN * max(patch.girth for patch in figures), _gap(box, surrounds) / 2))
    used = Box(*cv2.boundingRect(edges.view(np.uint8)))
    left, top = (
        max(0, start - margin, edge - LEAST_MARGIN) for start, edge in zip((x, y), used, strict=False)
    )
    right = min(x + width + margin, used.x + used.width + LEAST_MARGIN)
    bottom = min(y + height + margin, used.y + used.height + LEAST_MARGIN)
    left, top, right, bottom = (int(side / scale) for side in (left, top, right, bottom))
    return Box(left, top, min(right, page.shape[1]) - left, min(bottom, page.shape[0]) - top)


def _edges(smooth: Array) -> Array:
    """All edges that stand out from the noise, thickened so that the two sides of a stroke are one."""
    dx, dy = (cv2.Sobel(smooth, cv2.CV_16S, *order) for order in ((1, 0), (0, 1)))
    floor = max(FAINTEST, GRAIN * float(np.median(np.abs(dx[::4, ::4]) + np.abs(dy[::4, ::4]))))
    return grow(cv2.Canny(dx, dy, floor, floor) > 0, 1)


def _patches(edges: Array) -> list[Patch]:
    contours, links = cv2.findContours(edges.view(np.uint8), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
    patches: dict[int, Patch] = {}
    for k, contour in enumerate(contours):  # an outline comes before its holes
        if (parent := int(links[0, k, 3])) < 0:
            patches[k] = Patch(contour, Box(*cv2.boundingRect(contour)), [])
        else:
            patches[parent].holes.append(contour)
    return list(patches.values())


def _sort_out(patches: list[Patch], height: int, width: int) -> tuple[list[Patch], list[Patch]]:
    """The figures, and what surrounds them. Where no patch is plainly a solid, all are kept."""
    large = [patch for patch in patches if patch.girth >= BULKY[1] * max(height, width) / 2]
    solids = [patch for patch in large if patch.is_solid]
    if not solids:
        return patches, []
    surrounds = [patch for patch in large if patch.is_surround(height, width)]
    rest = [patch for patch in patches if patch not in surrounds]
    girth = max(patch.girth for patch in rest)
    bulky = (patch for patch in rest if patch.girth >= BULKY[1] * girth)
    return [patch for patch in bulky if patch.girth >= BULKY[0] * girth or patch.is_solid], surrounds


def _gap(box: Box, surrounds: list[Patch]) -> float:
    """How far a box can grow before it meets any of some patches."""
    if not surrounds:
        return np.inf
    points = np.concatenate([ring for patch in surrounds for ring in (patch.outline, *patch.holes)])[:, 0]
    outside = np.maximum(box[:2] - points, points - np.add(box[:2], box[2:])).max(axis=1)
    return float(outside[outside > 0].min(initial=2**30))
