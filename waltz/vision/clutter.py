"""Step 8: keep the figures that can be polyhedra, and drop letters, spots, frames and curved shapes."""

import numpy as np

from waltz.errors import NotADrawing
from waltz.vision.curves import curved_share
from waltz.vision.hand import Hand
from waltz.vision.network import Network, Node

LETTER = 0.1  # of the largest solid's size: a smaller shape is print
CURVED = 0.25  # share of a figure's length: more is a curved object, and less is rounded corners


def drop_clutter(network: Network, hand: Hand) -> None:
    """A solid shows more than one face, so beside one, a plain outline is a frame, a box or a spot."""
    figures = sorted(network.components(), key=lambda nodes: -extent(network, nodes))
    if not figures:
        raise NotADrawing("no lines enclose a face")
    forked = [nodes for nodes in figures if any(len(network.around[node]) > 2 for node in nodes)]
    if not forked or extent(network, forked[0]) < LETTER * extent(network, figures[0]):
        forked = figures
    large = [nodes for nodes in forked if extent(network, nodes) >= LETTER * extent(network, forked[0])]
    straight = [nodes for nodes in large if curved_share(network, nodes, hand) <= CURVED]
    if not straight or extent(network, straight[0]) < extent(network, large[0]) / 3:
        raise NotADrawing("its lines are curved, and the edges of polyhedra are straight")
    for node in set(network.at).difference(*straight):
        network.remove(node)


def extent(network: Network, nodes: list[Node]) -> float:
    """The diagonal of the box around some nodes."""
    return float(np.hypot(*np.ptp([network.at[node] for node in nodes], axis=0)))
