"""Keeping the graph plane. Borders never cross, but the straight lines that stand for them may."""

import numpy as np

from waltz.errors import NotADrawing
from waltz.vision.arrays import Array
from waltz.vision.graph.network import Network, Node
from waltz.vision.lines.hand import Hand


def untangle(network: Network, hand: Hand) -> None:
    """Put the ends of lines that cross back on their borders. Raises NotADrawing if that is not enough."""
    if all(_keeps_to_its_stroke(network, a, b, hand) for a, b, _ in network.edges()):
        return  # none can cross, which spares the import of Shapely
    for node in _crossing(network):
        network.at[node] = _on_borders(network, node)
    if _crossing(network):
        raise NotADrawing("its lines are too tangled to tell where they meet")


def _keeps_to_its_stroke(network: Network, a: Node, b: Node, hand: Hand) -> bool:
    return network.astray(a, b) < hand.width and network.extent([a, b]) > hand.speck


def _crossing(network: Network) -> set[Node]:
    """The ends of the lines that cross another."""
    import shapely

    edges, lines = network.edges(), [shapely.LineString(ends) for ends in network.lines()]
    pairs = shapely.STRtree(lines).query(lines, predicate="crosses")
    return {node for k in np.unique(pairs) for node in edges[k][:2]}


def _on_borders(network: Network, node: Node) -> Array:
    starts = [segment.starting_at(network.at[node]).points[0] for segment in network.around[node].values()]
    return np.asarray(np.mean(starts, axis=0))
