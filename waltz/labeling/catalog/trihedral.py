"""The Huffman-Clowes catalog: the 18 ways in which a junction can show a trihedral solid.

A test checks the table against `vertices`, which derives it from the octants around a vertex.
"""

from collections.abc import Mapping
from functools import cache

from waltz.drawing import JunctionType
from waltz.labeling.catalog.marks import Entry
from waltz.labeling.catalog.octants import Solid, is_trihedral, junction_of, one_body, solids

TRIHEDRAL: Mapping[JunctionType, tuple[Entry, ...]] = {
    "L": ("oi", "io", "+o", "i+", "-i", "o-"),
    "arrow": ("o+i", "+-+", "-+-"),
    "Y": ("+++", "io-", "o-i", "-io", "---"),
    # A T is no vertex. Its bar is an occluding edge, behind which a line of any kind passes out of sight.
    "T": ("i+o", "i-o", "ioo", "iio"),
}


@cache
def vertices() -> Mapping[tuple[JunctionType, Entry], Solid]:
    """The filled octants that show each entry of a vertex, when they are seen from (1, 1, 1)."""
    return {
        junction_of(lines): solid for solid in filter(is_trihedral, solids()) if (lines := one_body(solid))
    }
