"""What a vertex looks like, by Huffman's construction.

Three planes cut the space around a vertex into eight octants. Put a cube into some of them, and look
at the vertex from an empty one. Every edge then lies on one of the six half-axes, which appear 60°
apart, and a ray through the sector on either side of it tells what kind of edge it is.
"""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from waltz.drawing import JunctionType
from waltz.labeling.catalog.marks import Entry, Mark

Octant = tuple[int, ...]  # the signs of x, y and z
Solid = frozenset[Octant]
View = dict[int, Mark]  # the mark on each visible half-axis, by its index in HALF_AXES

EYE = (1, 1, 1)
OCTANTS = tuple(octant for octant in product((1, -1), repeat=3) if octant != EYE)

# (axis, sign), clockwise from the top of a picture in which z is up and x comes out to the left.
HALF_AXES = ((2, 1), (0, -1), (1, 1), (2, -1), (0, 1), (1, -1))


class CubeFace(NamedTuple):
    """A face of the cube in an octant, which is at right angles to an axis."""

    cube: Octant
    axis: int


def solids() -> Iterator[Solid]:
    """Every way to fill the octants that leaves the eye's empty, the smallest first."""
    for size in range(1, len(OCTANTS) + 1):
        yield from map(frozenset, combinations(OCTANTS, size))


def is_trihedral(solid: Solid) -> bool:
    """Whether just three faces meet: 1, 3, 5 or 7 cubes in one piece, in a space that is one piece too."""
    space = frozenset((EYE, *OCTANTS)) - solid
    return len(solid) % 2 == 1 and is_joined(solid) and is_joined(space)


def is_joined(solid: Solid) -> bool:
    """Whether the cubes hold together by their faces."""
    joined = [min(solid)]
    for cube in joined:  # which grows as it is read
        joined += [other for other in solid.difference(joined) if _distance(cube, other) == 1]
    return len(joined) == len(solid)


def view(solid: Solid) -> View:
    """The lines that the eye sees. Cubes that meet flush leave a crack."""
    sectors = [first_surface(solid, sector) for sector in range(6)]
    marks = {k: _mark(axis, sectors[k - 1], sectors[k]) for k, (axis, _) in enumerate(HALF_AXES)}
    return {k: mark for k, mark in marks.items() if mark}


def one_body(solid: Solid) -> View:
    """The lines that the eye sees if the cubes are one body, so that no crack shows."""
    return {line: mark for line, mark in view(solid).items() if mark != "c"}


def junction_of(lines: View) -> tuple[JunctionType, Entry]:
    """The type and the entry of a view of two or three lines."""
    marks = [lines.get((first_line(lines) + k) % 6, " ") for k in range(6)]
    entry, span = "".join(marks).replace(" ", ""), len("".join(marks).rstrip())
    return "L" if len(entry) == 2 else "arrow" if span <= 3 else "Y", entry


def first_line(lines: View) -> int:
    """The half-axis that comes after the widest gap."""
    ring = sorted(lines)
    return max(ring, key=lambda line: (line - ring[ring.index(line) - 1]) % 6)


def _distance(cube: Octant, other: Octant) -> int:
    return sum(a != b for a, b in zip(cube, other, strict=True))


def first_surface(solid: Solid, sector: int) -> CubeFace | None:
    """What a ray from the eye hits, in the sector that runs clockwise from a half-axis."""
    aim = [0, 0, 0]
    for axis, sign in (HALF_AXES[sector], HALF_AXES[(sector + 1) % 6]):
        aim[axis] = sign
    # The ray is aim + t·EYE as t falls, so the smallest coordinate is the first to turn negative.
    octant = list(EYE)
    for axis in sorted(range(3), key=aim.__getitem__):
        octant[axis] = -1
        if tuple(octant) in solid:
            return CubeFace(tuple(octant), axis)
    return None


def _mark(axis: int, before: CubeFace | None, after: CubeFace | None) -> Mark:
    """The line along an axis, from the surfaces seen before and after it. "" if there is none."""
    # A surface at right angles to the axis only passes behind it or in front of it.
    left, right = (face if face and face.axis != axis else None for face in (before, after))
    if left and right:
        return "c" if left.axis == right.axis else "+" if left.cube == right.cube else "-"
    return "o" if right else "i" if left else ""
