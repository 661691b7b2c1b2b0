"""The Huffman-Clowes catalog: the 18 ways in which a junction can show a trihedral solid."""

from collections.abc import Iterator, Mapping

from waltz.drawing import JunctionType
from waltz.labeling.catalog.marks import Entry, rotations
from waltz.labeling.catalog.octants import Solid, View, is_trihedral, solids, view


def _junction(lines: View) -> tuple[JunctionType, Entry]:
    """The type and the entry of a view of two or three lines."""
    ring = sorted(lines)
    gaps = [(line - ring[k - 1]) % 6 for k, line in enumerate(ring)]  # in sixths of a turn
    entry = rotations("".join(lines[line] for line in ring))[gaps.index(max(gaps))]
    return "L" if len(ring) == 2 else "arrow" if max(gaps) > 3 else "Y", entry


def _vertices() -> Iterator[tuple[tuple[JunctionType, Entry], Solid]]:
    """Each view of a trihedral vertex, with its solid. The cubes are one body, so no crack shows."""
    for solid in filter(is_trihedral, solids()):
        if lines := {line: mark for line, mark in view(solid).items() if mark != "c"}:
            yield _junction(lines), solid


# The filled octants that show each entry, when they are seen from (1, 1, 1).
VERTICES: Mapping[tuple[JunctionType, Entry], Solid] = dict(_vertices())

TRIHEDRAL: Mapping[JunctionType, tuple[Entry, ...]] = {
    "L": tuple(entry for kind, entry in VERTICES if kind == "L"),
    "arrow": tuple(entry for kind, entry in VERTICES if kind == "arrow"),
    "Y": tuple(entry for kind, entry in VERTICES if kind == "Y"),
    # A T is no vertex. Its bar is an occluding edge, behind which a line of any kind passes out of sight.
    "T": tuple(f"i{stem}o" for stem in "+-oi"),
}
