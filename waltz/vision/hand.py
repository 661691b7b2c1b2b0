"""How steady the hand was that drew the lines, and the tolerances that follow from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import radians

import numpy as np

from waltz.vision.arrays import Array
from waltz.vision.ink import Ink
from waltz.vision.segments import split

ROUGH_CUT = 0.02  # of the figure's size: no straight line wanders this far
SLIGHTEST_BEND = radians(5.5), radians(16)  # that is a corner, in a ruled drawing and in the shakiest


@dataclass(frozen=True)
class Hand:
    """Lengths are in pixels of the canvas."""

    width: float  # of a stroke
    size: float  # of the figure
    wobble: float  # how far a stroke usually is from its straight line
    sway: float  # the same, as a share of the line's length

    @property
    def bend(self) -> float:
        """The slightest bend that is meant, in radians."""
        return float(np.clip(SLIGHTEST_BEND[0] + 40 * (self.sway - 0.001), *SLIGHTEST_BEND))

    @property
    def slack(self) -> float:
        """How far a line may miss a point that it is meant to go through."""
        return 0.3 + 0.15 * self.width + 4 * self.wobble

    @property
    def reach(self) -> float:
        """How far from a junction its blot, gap or rounding may extend."""
        return max(6 * self.width, 0.05 * self.size)


def measure_hand(paths: Iterable[Array], ink: Ink) -> Hand:
    pieces = [piece for path in paths for piece in split(path, max(ROUGH_CUT * ink.size, ink.width / 2), 2 * ink.width)]
    lengths = np.array([max(piece.length, 1) for piece in pieces])
    wobbles = np.array([np.median(np.abs(piece.fit.offsets(piece.core))) for piece in pieces])
    wobble, sway = (
        float(np.quantile(values, 0.5, weights=lengths, method="inverted_cdf"))
        for values in (wobbles, wobbles / lengths)
    )
    return Hand(ink.width, ink.size, wobble, sway)
