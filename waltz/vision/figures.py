"""Find the figures on a page at a glance, so that each has its own pen and contrast.

A title is darker than a pencil line and a desk has more edges, so this goes by shape and not by contrast.
"""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from waltz.drawing import Box
from waltz.drawing.groups import groups
from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, blur, drop_color, grow, resize, shrinkage
from waltz.vision.boxes import around, common, grown, overlap, scaled

GLANCE = 250_000  # pixels: about the size of the copy that is looked at
FAINTEST = 8  # in Sobel's units, which is 2 gray levels from one pixel to the next: less is not an edge
BLANK = 20  # gray levels between a pixel and those around it: less is only the grain of paper
GRAIN = 5  # times the median gradient: the most that noise gives
ROOMY = (0.02, 2.5)  # of a cluster's girth, and in pixels: a hole with a radius over both may be a face
HOLLOW = 0.35  # of a cluster: the faces of a solid take more, and the counters of a word less
BULKY = (0.4, 0.1)  # of the greatest girth: the least of another figure, and of one that shows faces
OBLONG, TABLE = 0.85, 0.96  # the squareness from which a cluster may be a frame or a sheet, and a table
MARGIN = 0.15  # of the figures' girth: room for letters, and for the far side of a bold stroke
LEAST_MARGIN = 4  # pixels of the copy
SMOOTHING = 0.8  # pixels of the copy
SMALLEST = 12  # pixels: the side of an image too small to hold a figure
LARGE = 0.05  # of the page's longer side: the least girth of a figure on its own
NEAR = 0.03  # of a cluster's girth: across so small a gap, two clusters may be one figure


@dataclass(frozen=True, eq=False)
class Cluster:
    """Edges that hang together."""

    outline: Array
    box: Box
    holes: list[Array]

    @property
    def girth(self) -> int:
        """A size that is small for a line of text, however long."""
        return min(self.box.width, self.box.height)

    @cached_property
    def is_solid(self) -> bool:
        """Whether it encloses several faces, as a solid does and a frame, a banner or a letter does not."""
        radius = max(ROOMY[0] * self.girth, ROOMY[1])
        holes = ((cv2.contourArea(hole), cv2.arcLength(hole, True)) for hole in self.holes)
        faces = [area for area, around in holes if 2 * area / around > radius]
        return len(faces) > 1 and sum(faces) > HOLLOW * cv2.contourArea(self.outline)

    @cached_property
    def squareness(self) -> float:
        """The share of the least rectangle around it that its hull fills."""
        rectangle = float(np.prod(cv2.minAreaRect(self.outline)[1]))
        return cv2.contourArea(cv2.convexHull(self.outline)) / max(rectangle, 1)

    def is_surround(self, height: int, width: int) -> bool:
        """Whether it may be a frame, a banner, a sheet of paper or the desk around that."""
        x, y, across, down = self.box
        cut_off = min(x, y) == 0 or x + across == width or y + down == height
        return not self.is_solid and (cut_off or self.squareness > OBLONG)


@dataclass(frozen=True)
class Layout:
    """Where to look on a page."""

    areas: list[tuple[Box, Box]]  # the box around each figure, and the same with a margin
    shapes: list[Box]  # of all that is too bulky for print, figure or not


def lay_out(page: Array) -> Layout:
    """The areas of a page that hold its figures. Where none is plainly a solid, all the ink is one area."""
    if min(page.shape[:2]) < SMALLEST:
        raise NotADrawing(f"the image is under {SMALLEST} pixels across, too small to show a figure")
    scale, whole = shrinkage(page, GLANCE), Box(0, 0, page.shape[1], page.shape[0])
    glance = blur(drop_color(resize(page, scale)), SMOOTHING)
    edges = _edges(glance)
    clusters = _blobs(edges)
    if not clusters and cv2.absdiff(glance, blur(glance, 3)).max() < BLANK:
        raise NotADrawing("the image is blank, or only noise")
    if not clusters:  # it is busy all over
        return Layout([(whole, whole)], [whole])
    large = [cluster for cluster in clusters if cluster.girth >= LARGE * max(edges.shape)]
    figures, surrounds = _sort_out(clusters, large, *edges.shape)
    used = grown(Box(*cv2.boundingRect(edges.view(np.uint8))), LEAST_MARGIN)

    def on_page(box: Box) -> Box:
        return common(scaled(box, 1 / scale), whole)

    def area(figure: list[Cluster]) -> tuple[Box, Box]:
        box = around([cluster.box for cluster in figure])
        margin = min(MARGIN * max(cluster.girth for cluster in figure), _gap(box, surrounds) / 2)
        return on_page(box), on_page(common(grown(box, max(LEAST_MARGIN, margin)), used))

    return Layout(list(map(area, figures)), [on_page(cluster.box) for cluster in large])


def _edges(smooth: Array) -> Array:
    """All edges that stand out from the noise, thickened so that the two sides of a stroke are one."""
    dx, dy = (cv2.Sobel(smooth, cv2.CV_16S, *order) for order in ((1, 0), (0, 1)))
    floor = max(FAINTEST, GRAIN * float(np.median(np.abs(dx[::4, ::4]) + np.abs(dy[::4, ::4]))))
    return grow(cv2.Canny(dx, dy, floor, floor) > 0, 1)


def _blobs(edges: Array) -> list[Cluster]:
    contours, links = cv2.findContours(edges.view(np.uint8), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
    clusters: dict[int, Cluster] = {}
    for k, contour in enumerate(contours):  # an outline comes before its holes
        if (parent := int(links[0, k, 3])) < 0:
            clusters[k] = Cluster(contour, Box(*cv2.boundingRect(contour)), [])
        else:
            clusters[parent].holes.append(contour)
    return list(clusters.values())


def _sort_out(
    clusters: list[Cluster], large: list[Cluster], height: int, width: int
) -> tuple[list[list[Cluster]], list[Cluster]]:
    """The clusters of each figure, and those that surround the figures."""
    if not any(cluster.is_solid for cluster in large):
        return [clusters], []
    surrounds = [
        cluster for cluster in large if cluster.is_surround(height, width) or _is_table(cluster, large)
    ]
    rest = [cluster for cluster in clusters if cluster not in surrounds]
    girth = max(cluster.girth for cluster in rest)
    bulky = (cluster for cluster in rest if cluster.girth >= BULKY[1] * girth)
    kept = [cluster for cluster in bulky if cluster.girth >= BULKY[0] * girth or cluster.is_solid]
    touching = ((a, b) for a in kept for b in kept if overlap(grown(a.box, NEAR * a.girth), b.box))
    return [figure for figure in groups(touching) if any(cluster.is_solid for cluster in figure)], surrounds


def _is_table(cluster: Cluster, others: list[Cluster]) -> bool:
    """Whether a cluster is a rectangle of cells with a solid in one."""
    inside = (
        other for other in others if other.girth < cluster.girth and overlap(other.box, cluster.box) == 1
    )
    return cluster.squareness > TABLE and any(other.is_solid for other in inside)


def _gap(box: Box, surrounds: list[Cluster]) -> float:
    """How far a box can grow before it meets any of some clusters."""
    if not surrounds:
        return np.inf
    points = np.concatenate([ring for cluster in surrounds for ring in (cluster.outline, *cluster.holes)])[
        :, 0
    ]
    outside = np.maximum(box[:2] - points, points - np.add(box[:2], box[2:])).max(axis=1)
    return float(outside[outside > 0].min(initial=2**30))
