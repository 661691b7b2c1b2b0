"""Step 9: check the graph against the ink, both ways, and say where it may be wrong."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import cv2
import numpy as np

from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, at, blobs, grow
from waltz.vision.curves import is_smooth
from waltz.vision.faces import leftovers, mark_length
from waltz.vision.hand import Hand
from waltz.vision.ink import Ink
from waltz.vision.junctions import corner_clarity, opening
from waltz.vision.network import Network

STRAY = (0.03, 0.12)  # of the figure's size: the least stray ink worth a word, on a line and off it
GAP = 0.04  # of the figure's size: the shortest gap worth a word
INKED = 0.75  # share of a line that should be ink
CLOSE_CALL = (0.65, 1.35)  # of the slightest bend: between these, straight or bent is a guess
SHORT = 1.3  # specks: a line that is only just longer than a flaw
PRINT = 0.6  # share of the ink within a figure's outline: if more is not its lines, it is a table or a page
SMALLEST = 14  # stroke widths across: one small figure among much other ink is a letter


@dataclass(frozen=True)
class Doubt:
    """A sentence with a `{}` for the place, and that place on the canvas."""

    words: str
    point: Array


def find_doubts(network: Network, ink: Ink, hand: Hand) -> list[Doubt]:
    paths = [segment.points for _, _, segment in network.edges()]
    _refuse_print(network, leftovers(ink.mask, paths, ink.cover), ink)
    return [*_stray_ink(paths, ink), *_weak_lines(network, ink, hand), *_close_calls(network, hand)]


def _refuse_print(network: Network, stray: Array, ink: Ink) -> None:
    inside = np.zeros(stray.shape, np.uint8)
    hulls = [cv2.convexHull(np.array([network.at[n] for n in nodes], np.int32)) for nodes in network.components()]
    for hull in hulls:
        cv2.fillConvexPoly(inside, hull, 1)
    unexplained = np.count_nonzero(stray & inside.view(bool))
    explained = np.count_nonzero(ink.mask) - np.count_nonzero(stray)
    small = max(np.ptp(hull, axis=0).max() for hull in hulls) < SMALLEST * ink.width
    if unexplained > PRINT * (unexplained + explained) or (small and np.count_nonzero(stray) > explained):
        raise NotADrawing("most of its ink is text or texture, not lines between faces")


def _stray_ink(paths: list[Array], ink: Ink) -> Iterator[Doubt]:
    """Ink that the graph does not explain, and that is too long for a mark, an overshoot or a letter."""
    stray = leftovers(ink.lines, paths, ink.cover)
    if not stray.any():
        return
    labels, sizes = blobs(stray)
    limits = np.full(len(sizes), STRAY[1] * ink.size)
    touching = labels[stray & ~leftovers(stray, paths, ink.cover + 4)]
    limits[touching] = max(STRAY[0] * ink.size, mark_length(paths, ink))
    for label in np.flatnonzero(sizes > np.maximum(limits, 3 * ink.width)):
        points = np.argwhere(labels == label)[:, ::-1]
        yield Doubt("The ink at {} borders no face and was left out.", points[len(points) // 2])


def _weak_lines(network: Network, ink: Ink, hand: Hand) -> Iterator[Doubt]:
    inked = grow(ink.mask, 1)
    for a, b, segment in network.edges():
        middle, length = (network.at[a] + network.at[b]) / 2, np.hypot(*(network.at[a] - network.at[b]))
        on_ink = at(inked, segment.points)
        gap = max((len(list(run)) for on, run in groupby(on_ink.tolist()) if not on), default=0)
        astray = np.abs(segment.fit.offsets(np.vstack([segment.core, network.at[a], network.at[b]]))).max()
        if on_ink.mean() < INKED or gap > max(GAP * ink.size, 3 * ink.width):
            yield Doubt("The line through {} has little ink under it.", middle)
        elif length < SHORT * hand.speck:
            yield Doubt("The line at {} is so short that it may be one junction.", middle)
        elif astray > hand.slack + hand.width / 2 + CLOSE_CALL[0] * hand.bend * length / 8:
            yield Doubt("The line through {} is not quite straight, and may hide a corner.", middle)


def _close_calls(network: Network, hand: Hand) -> Iterator[Doubt]:
    for node, others in network.around.items():
        point = network.at[node]
        if len(others) == 2 and (
            corner_clarity(network, node, hand) < CLOSE_CALL[1] or is_smooth(network, node, hand)
        ):
            yield Doubt("The corner at {} is so slight that it may be a bend in one line.", point)
        elif len(others) == 3 and CLOSE_CALL[0] < abs(opening(network, node, hand)) < CLOSE_CALL[1]:
            yield Doubt("The junction at {} is nearly straight, so whether it is a T was a guess.", point)
        elif len(others) > 3 and hand.looseness > 0.5:
            yield Doubt("The freehand lines at {} were taken to meet in one point.", point)
