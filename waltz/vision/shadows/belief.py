"""Whether the network takes a dark patch for a shadow too. By its shade alone, a floor's tile is one."""

import numpy as np

from waltz.drawing import Box
from waltz.vision.arrays import at, where
from waltz.vision.edges.edge_map import map_edges
from waltz.vision.shadows.patches import Backdrop, DarkPatch

SIDE = 160  # pixels: the size of the map
SPARSE = 7  # one in so many of a patch's pixels is looked up


def belief(patch: DarkPatch, backdrop: Backdrop) -> float:
    """The mean probability of shadow in a patch."""
    rows, columns = where(patch.mask)
    points = np.column_stack([columns, rows])[::SPARSE] + patch.corner
    edge_map = map_edges(backdrop.colors, Box(0, 0, *backdrop.gray.shape[::-1]), SIDE)
    return float(at(edge_map.shadow, edge_map.to_map(points)).mean())
