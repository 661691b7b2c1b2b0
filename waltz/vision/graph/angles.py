"""Whether lines that meet are straight or bent, for a given hand. Each measure is 1 at the divide."""

import numpy as np

from waltz.drawing.geometry import JunctionType, angle_noise, clockwise, turn
from waltz.vision.graph.segment_graph import Node, SegmentGraph
from waltz.vision.lines.hand import Hand
from waltz.vision.lines.segments import angle_between

SURELY_BENT = np.radians(17)  # however short its lines, a junction that bends this much is no T
DOUBT = 2.0  # within this factor of the divide, a junction may be read the other way
KINK = 0.2  # stroke widths, beyond the slack: the least height of a corner over its chord


def corner_clarity(graph: SegmentGraph, node: Node, hand: Hand) -> float:
    """Above 1 if two segments bend by enough, and far enough out, to be two lines."""
    (a, first), (b, second) = graph.around[node].items()
    acute = (graph.at[a] - graph.at[node]) @ (graph.at[b] - graph.at[node]) > 0
    angle = np.pi / 2 if acute else angle_between(first.fit, second.fit)
    height = angle * first.length * second.length / (first.length + second.length + 1e-9)
    return float(min(angle / hand.bend, height / (hand.slack + KINK * hand.width)))


def opening(graph: SegmentGraph, node: Node, hand: Hand) -> float:
    """How far a junction's widest gap is over 180°. Between -1 and 1 it is straight."""
    center, ends = tuple(graph.at[node]), [tuple(graph.at[other]) for other in graph.around[node]]
    first, *_, last = (ends[k] for k in clockwise(center, ends))
    least = np.clip(3 * angle_noise(center, last, first, hand.noise), hand.bend, SURELY_BENT)
    return float((turn(center, last, first) - np.pi) / least)


def types_of(graph: SegmentGraph, node: Node, hand: Hand) -> tuple[JunctionType, ...]:
    """Every type that a junction may have, the likeliest first."""
    if len(graph.around[node]) != 3:
        return ("L",) if len(graph.around[node]) == 2 else ("multi",)
    gap = opening(graph, node, hand)
    bent: JunctionType = "arrow" if gap > 0 else "Y"
    if abs(gap) < 1:
        return ("T", bent) if abs(gap) > 1 / DOUBT else ("T",)
    return (bent, "T") if abs(gap) < DOUBT else (bent,)


def is_stem(graph: SegmentGraph, node: Node, stem: Node) -> bool:
    """Whether a node's other two segments run straight past the one to `stem`."""
    bar = [other for other in graph.around[node] if other != stem]
    if len(bar) != 2:
        return False
    return bool(abs(turn(*(tuple(graph.at[end]) for end in (node, *bar))) - np.pi) < SURELY_BENT)
