"""Step 7: keep the corners that are meant, and put each junction where its lines meet."""

from collections.abc import Sequence

import numpy as np

from waltz.drawing.geometry import JunctionType, angle_noise, clockwise, turn
from waltz.vision.arrays import Array, at
from waltz.vision.hand import Hand
from waltz.vision.network import Network, Node
from waltz.vision.segments import Fit, Segment, angle_between, meeting_point

SURELY_BENT = np.radians(17)  # however short its lines, a junction that bends this much is no T
DOUBT = 2.0  # within this factor of the least bend, a junction may be read the other way
LOCAL = 0.4  # of a line: the part that says where it ends


def find_junctions(network: Network, hand: Hand, thickness: Array) -> None:
    """Tidy the network, the surest changes first. `thickness` is each pixel's depth in the ink."""
    for boldness in (0.25, 0.5, 0.75, 1.0):
        before = None
        while before != (before := len(network.at)):
            _straighten(network, hand, boldness)
            _contract(network, hand, thickness, boldness)
            network.prune()
    for node, segments in network.around.items():
        network.at[node] = _meeting(list(segments.values()), network.at[node], hand)[0]


def _straighten(network: Network, hand: Hand, boldness: float) -> None:
    """Remove the corners that are only a stroke's wandering."""
    corners = [node for node, others in network.around.items() if len(others) == 2]
    clarity = {node: corner_clarity(network, node, hand) for node in corners}
    for node in sorted(corners, key=clarity.__getitem__):
        if clarity[node] < boldness and len(network.around[node]) == 2:
            if corner_clarity(network, node, hand) < boldness:  # a neighbor may have gone since
                network.bypass(node)


def corner_clarity(network: Network, node: Node, hand: Hand) -> float:
    """Above 1 if two segments bend by enough, and far enough out, to be two lines."""
    (a, first), (b, second) = network.around[node].items()
    if (network.at[a] - network.at[node]) @ (network.at[b] - network.at[node]) > 0:
        angle = np.pi / 2
    else:
        angle = angle_between(first.fit, second.fit)
    height = angle * first.length * second.length / (first.length + second.length + 1e-9)
    return float(min(angle / hand.bend, height / (hand.slack + 0.2 * hand.width)))


def opening(network: Network, node: Node, hand: Hand) -> float:
    """How far a junction's widest gap is over 180°, where 1 is the least that is meant."""
    center, ends = tuple(network.at[node]), [tuple(network.at[other]) for other in network.around[node]]
    first, *_, last = (ends[k] for k in clockwise(center, ends))
    least = np.clip(2 * angle_noise(center, last, first, hand.noise), hand.bend, SURELY_BENT)
    return float((turn(center, last, first) - np.pi) / least)


def types_of(network: Network, node: Node, hand: Hand) -> tuple[JunctionType, ...]:
    """Every type that a junction may have, the likeliest first."""
    if len(network.around[node]) != 3:
        return ("L",) if len(network.around[node]) == 2 else ("multi",)
    gap = opening(network, node, hand)
    bent: JunctionType = "arrow" if gap > 0 else "Y"
    if abs(gap) < 1:
        return ("T", bent) if abs(gap) > 1 / DOUBT else ("T",)
    return (bent, "T") if abs(gap) < DOUBT else (bent,)


def _contract(network: Network, hand: Hand, thickness: Array, boldness: float) -> None:
    """Merge the junctions that the fit cannot tell apart."""
    for a, b, segment in sorted(network.edges(), key=lambda edge: edge[2].length):
        if segment.length > boldness * hand.reach or network.around.get(a, {}).get(b) is not segment:
            continue
        others = [other for end in (a, b) for other in network.around[end].values() if other is not segment]
        middle = (network.at[a] + network.at[b]) / 2
        if segment.length < hand.width or not others:
            network.merge(a, b, middle)
            continue
        point, fits, miss = _meeting(others, middle, hand)
        # The short segment must be no more than the place where the other strokes run together.
        apart = np.min([np.abs(fit.offsets(segment.points)) for fit in fits], axis=0)
        depth = at(thickness, segment.points)
        covered = segment.length < hand.speck or np.all((apart <= depth + hand.slack) | (depth == 0))
        if covered and miss <= hand.slack and np.hypot(*(point - middle)) <= segment.length + 2 * hand.width:
            network.merge(a, b, point)


def _meeting(segments: Sequence[Segment], guess: Array, hand: Hand) -> tuple[Array, list[Fit], float]:
    """Where segments meet, their lines there, and by how much the worst misses. Short ones count less."""
    fits = [segment.fit_near(guess, max(LOCAL * segment.length, hand.reach)) for segment in segments]
    trust = [min(1, (segment.length + 1) / max(4 * hand.width, 2 * hand.speck)) ** 2 for segment in segments]
    point = meeting_point(fits, trust, guess)
    return point, fits, max(abs(float(fit.offsets(point))) * k for fit, k in zip(fits, trust, strict=True))
