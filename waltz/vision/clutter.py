"""Step 8: drop the closed shapes that are no part of a solid: letters, spots, frames and boxes."""

import numpy as np

from waltz.vision.hand import Hand
from waltz.vision.network import Network, Node

LETTER = 0.12  # of the largest figure's size


def drop_clutter(network: Network, hand: Hand) -> None:
    figures = list(network.components())
    solids = [nodes for nodes in figures if any(len(network.around[node]) > 2 for node in nodes)]
    largest = max((_size(network, nodes) for nodes in solids or figures), default=0)
    for nodes in figures:
        if _size(network, nodes) < LETTER * largest or (solids and nodes not in solids):
            for node in nodes:
                network.remove(node)


def _size(network: Network, nodes: list[Node]) -> float:
    return float(np.hypot(*np.ptp([network.at[node] for node in nodes], axis=0)))
