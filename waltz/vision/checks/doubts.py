"""Step 9: check the graph against the ink, both ways, and say where it may be wrong."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, at, middle
from waltz.vision.checks.stray import find_strays
from waltz.vision.faces.joining import Faces
from waltz.vision.graph.angles import corner_clarity, opening
from waltz.vision.graph.curves import is_smooth
from waltz.vision.graph.network import Network
from waltz.vision.ink.strokes import Ink
from waltz.vision.lines.hand import Hand

STRAY = (0.03, 0.12)  # of the figure's size: the least stray ink worth a word, on a line and off it
GAP = 0.04  # of the figure's size: the shortest gap worth a word
INKED = 0.75  # share of a line that should be ink
CLOSE_CALL = (0.65, 1.35)  # of the slightest bend: between these, straight or bent is a guess
HOPELESS = (0.5, 10)  # for each line, and in all: more doubts than both leave nothing to believe
SHORT = 1.3  # specks: a line that is only just longer than a flaw


@dataclass(frozen=True)
class Doubt:
    """A sentence with a `{}` for the place, and that place on the canvas."""

    words: str
    point: Array


def find_doubts(network: Network, faces: Faces, hand: Hand) -> list[Doubt]:
    """Everything that may be wrong. Raises NotADrawing if that is most of the graph."""
    doubts = [*_weak_lines(network, faces.ink, hand), *_close_calls(network, hand)]
    if len(doubts) > max(HOPELESS[0] * len(network.edges()), HOPELESS[1]):
        raise NotADrawing("too few of its edges are clear, straight lines")
    shading = (
        Doubt("The fine lines at {} were taken for shading, and may hide an edge.", p) for p in faces.hatched
    )
    return [*_stray_ink(network.strokes(), faces.ink, hand.mark), *doubts, *shading]


def _stray_ink(paths: list[Array], ink: Ink, mark: float) -> Iterator[Doubt]:
    """Ink that the graph does not explain, and that is too long for a mark, an overshoot or a letter."""
    if strays := find_strays(ink.lines, paths, ink.halo):
        on_a_line = max(STRAY[0] * ink.size, mark, 3 * ink.width)
        for label in np.flatnonzero(strays.sizes > np.where(strays.touching, on_a_line, STRAY[1] * ink.size)):
            yield Doubt("The ink at {} borders no face and was left out.", middle(strays.labels == label))


def _weak_lines(network: Network, ink: Ink, hand: Hand) -> Iterator[Doubt]:
    for a, b, segment in network.edges():
        center, length = (network.at[a] + network.at[b]) / 2, np.hypot(*(network.at[a] - network.at[b]))
        on_ink = at(ink.inked, segment.points)
        gap = max((len(list(run)) for on, run in groupby(on_ink.tolist()) if not on), default=0)
        if on_ink.mean() < INKED or gap > max(GAP * ink.size, 3 * ink.width):
            yield Doubt("The line through {} has little ink under it.", center)
        elif length < SHORT * hand.speck:
            yield Doubt("The line at {} is so short that it may be one junction.", center)
        elif network.astray(a, b) > hand.slack + hand.width / 2 + CLOSE_CALL[0] * hand.bend * length / 8:
            yield Doubt("The line through {} is not quite straight, and may hide a corner.", center)


def _close_calls(network: Network, hand: Hand) -> Iterator[Doubt]:
    for node, others in network.around.items():
        point = network.at[node]
        if len(others) == 2 and (
            corner_clarity(network, node, hand) < CLOSE_CALL[1] or is_smooth(network, node, hand)
        ):
            yield Doubt("The corner at {} is so slight that it may be a bend in one line.", point)
        elif len(others) == 3 and CLOSE_CALL[0] < abs(opening(network, node, hand)) < CLOSE_CALL[1]:
            yield Doubt("The junction at {} is nearly straight, so whether it is a T was a guess.", point)
        elif len(others) > 3 and hand.is_free:
            yield Doubt("The freehand lines at {} were taken to meet in one point.", point)
