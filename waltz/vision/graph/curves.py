"""Telling a curve from a row of corners, and a rounded corner from a curved object."""

import numpy as np

from waltz.drawing.groups import groups
from waltz.vision.arrays import Array
from waltz.vision.graph.meeting import close_corner
from waltz.vision.graph.network import Network, Node
from waltz.vision.lines.hand import Hand
from waltz.vision.lines.segments import Segment, angle_between, fit_line

CLOSE_UP = 0.3  # of the shorter segment: the part on which a corner's own angle is measured
SMOOTH = 0.6  # close up, a curve turns by less than this share of the angle between its chords
BOWED = 0.055  # of a segment's length: a bulge that no shaky hand explains
ROUNDING = 1.5  # reaches: the longest piece of a rounded corner


def is_smooth(network: Network, node: Node, hand: Hand) -> bool:
    """Whether two segments run into each other with no corner, as pieces of a curve do."""
    if len(network.around[node]) != 2:
        return False
    first, second = (Segment(segment.points, hand.width / 2) for segment in network.around[node].values())
    close = max(CLOSE_UP * min(first.length, second.length), hand.width)
    near = (segment.fit_near(network.at[node], close) for segment in (first, second))
    return angle_between(*near) < SMOOTH * angle_between(first.fit, second.fit)


def curved_share(network: Network, nodes: list[Node], hand: Hand) -> float:
    """The share of a figure's length that is curved."""
    smooth = {node for node in nodes if is_smooth(network, node, hand)}
    segments = [(a, b, segment) for a in nodes for b, segment in network.around[a].items()]
    curved = sum(
        segment.length
        for a, b, segment in segments
        if _is_bowed(segment, network.at[a], network.at[b], hand)
        or {a, b} <= smooth
        or ({a, b} & smooth and segment.bow > max(hand.bend / 12 * segment.length, 0.5))
    )
    return curved / sum(segment.length for _, _, segment in segments)


def _is_bowed(segment: Segment, a: Array, b: Array, hand: Hand) -> bool:
    """Whether a segment bulges, or keeps well to one side of the line between its junctions."""
    aside = abs(float(np.median(fit_line(np.array([a, b])).offsets(segment.core))))
    return max(segment.bow, aside * (aside > hand.slack)) > BOWED * segment.length


def sharpen(network: Network, hand: Hand) -> bool:
    """Take out the arcs of rounded corners, so that their lines meet. Say whether there were any."""
    arcs = (
        (a, b)
        for a, b, segment in network.edges()
        if segment.length < ROUNDING * hand.reach and any(is_smooth(network, end, hand) for end in (a, b))
    )
    return sum(close_corner(network, nodes, hand) for nodes in groups(arcs)) > 0
