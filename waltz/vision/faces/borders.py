"""The borders between regions, which are a plane graph by construction."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from waltz.vision.arrays import Array


@dataclass(frozen=True)
class Border:
    """A path between two regions, from one fork to another or all the way round."""

    points: Array
    sides: tuple[int, int]


def trace(regions: Array) -> Iterator[Border]:
    """Walk the cracks between pixels. Corner (x, y) has pixel (x, y) above it and to its left."""
    nw, ne, sw, se = regions[:-1, :-1], regions[:-1, 1:], regions[1:, :-1], regions[1:, 1:]
    sides = (ne, se), (sw, se), (nw, sw), (nw, ne)  # of the crack that leads east, south, west and north
    ways = reduce(or_, ((left != right).view(np.uint8) * (1 << k) for k, (left, right) in enumerate(sides)))
    corners, width = np.flatnonzero(ways != 0), ways.shape[1]
    untrodden = dict(zip(corners.tolist(), ways.flat[corners].tolist(), strict=True))
    forks = corners[np.bitwise_count(ways.flat[corners]) != 2].tolist()
    ends = set(forks)
    for start in [*forks, *untrodden]:
        while untrodden[start]:
            left, right = (
                int(side[divmod(start, width)]) for side in sides[untrodden[start].bit_length() - 1]
            )
            rows, columns = np.divmod(_walk(start, untrodden, ends, (1, width, -1, -width)), width)
            yield Border(np.column_stack([columns, rows]) + 0.5, (left, right))


def _walk(start: int, untrodden: dict[int, int], forks: set[int], strides: tuple[int, ...]) -> list[int]:
    """The corners from one to the next fork, or round to itself. Each crack is trodden only once."""
    path = [here := start]
    while True:
        heading = untrodden[here].bit_length() - 1
        untrodden[here] ^= 1 << heading
        here += strides[heading]
        untrodden[here] ^= 1 << (heading ^ 2)
        path.append(here)
        if here == start or here in forks:
            return path
