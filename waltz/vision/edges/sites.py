"""Sites: the places on a page where the edge map shows solids."""

from collections.abc import Sequence

import cv2
import numpy as np

from waltz.drawing import Box
from waltz.drawing.groups import groups
from waltz.vision.arrays import Array, grow
from waltz.vision.boxes import around, between, common, grown, overlap
from waltz.vision.edges.edge_map import EdgeMap, extent, map_edges

SURVEY = (256, 512)  # pixels: the size at which a page is mapped, and again if it is that large
CLOSER = 176  # pixels: the size at which a place that looks promising is mapped
AROUND = 0.15  # of such a place's size: how much more is looked at
LOOKS = 3  # at one place, each wider than the last
EDGE = 0.3  # the least probability that counts
LEAST_MASS = 40  # the sum of the edges' probabilities in the smallest site
ON_A_SOLID = 0.3  # the least mean probability of a solid along a site's edges, which a frame's lack
MINOR = 0.08  # of the weightiest site's mass: less is a letter or a speck
ENTWINED = 0.2  # share of one site's box in another's, above which they are read together
SEEN = 0.7  # share of a place in a box that is already accounted for, above which it is nothing new


def find_sites(page: Array, hints: Sequence[Box], known: Sequence[Box]) -> list[Box]:
    """The boxes around solids, looked for on the whole page and at some hints, but for those known."""
    whole = Box(0, 0, page.shape[1], page.shape[0])
    places = [*hints, *_patches(map_edges(page, whole, SURVEY[0]))]
    if extent(whole) > SURVEY[1] and all(extent(box) < extent(whole) / 2 for box in [*places, *known]):
        places += _patches(map_edges(page, whole, SURVEY[1]))
    sites: list[Box] = []
    looked = list(known)
    for place in sorted(places, key=extent, reverse=True):
        if not any(overlap(place, box) > SEEN and extent(place) > extent(box) / 3 for box in looked):
            found = _closer(page, place, whole)
            sites += found
            looked += found
    return [site for site in entwined(sites) if not _is_known(site, known)]


def _closer(page: Array, place: Box, whole: Box) -> list[Box]:
    """The sites at a place. Where they run out of view, the view is widened."""
    for _ in range(LOOKS):
        view = common(grown(place, AROUND * extent(place)), whole)
        boxes = (common(box, whole) for box in _patches(map_edges(page, view, CLOSER)))
        found = [box for box in boxes if max(overlap(box, place), overlap(place, box)) > ENTWINED]
        if all(overlap(box, view) == 1 for box in found):
            break
        place = around(found)
    return found


def entwined(boxes: Sequence[Box]) -> list[Box]:
    """One box around each group that overlaps."""
    return [
        around(group) for group in groups((a, b) for a in boxes for b in boxes if overlap(a, b) > ENTWINED)
    ]


def _is_known(site: Box, known: Sequence[Box]) -> bool:
    within = [box for box in known if overlap(box, site) > ENTWINED or overlap(site, box) > SEEN]
    return bool(within) and overlap(site, grown(around(within), extent(site) / 20)) > SEEN


def clumps(edge_map: EdgeMap) -> tuple[Array, Array]:
    """A number for each clump of edges that hang together, and each one's box."""
    mask = grow(edge_map.edges > EDGE, 1)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.view(np.uint8))
    return labels, stats[:, :4]


def _patches(edge_map: EdgeMap) -> list[Box]:
    labels, boxes = clumps(edge_map)
    mass = np.bincount(labels.ravel(), edge_map.edges.ravel()) * (np.arange(len(boxes)) > 0)
    mass[np.bincount(labels.ravel(), edge_map.solid.ravel()) < ON_A_SOLID * np.bincount(labels.ravel())] = 0
    weighty = boxes[mass > max(LEAST_MASS, MINOR * mass.max())]
    corners = edge_map.to_image(np.stack([weighty[:, :2] + 1, weighty[:, :2] + weighty[:, 2:] - 2], axis=1))
    return [between(*sides) for sides in corners.reshape(-1, 4).tolist()]
