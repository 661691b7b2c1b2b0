"""The borders between regions, which are a plane graph by construction."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from waltz.vision.arrays import Array, where

HEADINGS = ((1, 0), (0, 1), (-1, 0), (0, -1))  # east, south, west, north


@dataclass(frozen=True)
class Border:
    """A path between two regions, from one fork to another or all the way round."""

    points: Array
    sides: tuple[int, int]


def trace(regions: Array) -> Iterator[Border]:
    """Walk the cracks between pixels. Corner (x, y) has pixel (x, y) above it and to its left."""
    nw, ne, sw, se = regions[:-1, :-1], regions[:-1, 1:], regions[1:, :-1], regions[1:, 1:]
    cracks = ne != se, sw != se, nw != sw, nw != ne
    ways = reduce(or_, (crack.view(np.uint8) << k for k, crack in enumerate(cracks)))
    rows, columns = where(ways)
    corners = zip(columns.tolist(), rows.tolist(), strict=True)
    untrodden = dict(zip(corners, ways[rows, columns].tolist(), strict=True))
    forks = {corner for corner, bits in untrodden.items() if bits.bit_count() != 2}
    for start in [*sorted(forks), *untrodden]:
        while untrodden[start]:
            left, right = ((ne, se), (sw, se), (nw, sw), (nw, ne))[untrodden[start].bit_length() - 1]
            path = _walk(start, untrodden, forks)
            yield Border(np.array(path) + 0.5, (int(left[start[::-1]]), int(right[start[::-1]])))


def _walk(
    start: tuple[int, int], untrodden: dict[tuple[int, int], int], forks: set[tuple[int, int]]
) -> list[tuple[int, int]]:
    path = [here := start]
    while len(path) == 1 or (here != start and here not in forks):
        heading = untrodden[here].bit_length() - 1
        untrodden[here] ^= 1 << heading
        here = here[0] + HEADINGS[heading][0], here[1] + HEADINGS[heading][1]
        untrodden[here] ^= 1 << (heading + 2) % 4
        path.append(here)
    return path
