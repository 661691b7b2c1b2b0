"""Labels as a junction sees them.

From a junction a line is `+` (convex), `-` (concave), `o` (occluding, pointing out), `i` (occluding,
pointing in), `c` (a crack), or `r` or `l` (a shadow's border, with the shadow on the right or the left as
one leaves the junction). An entry such as "o+i" has a mark for each of the junction's lines, in the order
of `Drawing.rings`: clockwise, starting after the widest gap.
"""

from collections.abc import Mapping
from typing import NamedTuple

from waltz.drawing import Drawing, Label, Labeling
from waltz.drawing.labels import TABLE

Mark = str
Entry = str

LABELS: Mapping[Mark, Label] = {row.mark: label for label, row in TABLE.items()}
MARKS: Mapping[Label, Mark] = {label: mark for mark, label in LABELS.items()}

# How the junction at the other end sees the same line.
OPPOSITE: Mapping[Mark, Mark] = {row.mark: TABLE[row.reverse].mark for row in TABLE.values()}

EDGES, SHADOWS = "+-oic", "rl"  # the marks of a solid's lines, and of a shadow's


class Explanation(NamedTuple):
    """What a junction shows if it has some entry, and how unusual that is."""

    cost: float
    family: str


ORDINARY = Explanation(0, "trihedral")


def reverse(label: Label) -> Label:
    """The same label, for a line that is named from its other end."""
    return TABLE[label].reverse


def rotations(entry: Entry) -> list[Entry]:
    """The entry, started from each of its lines."""
    return [entry[k:] + entry[:k] for k in range(len(entry))]


def labeling_of(drawing: Drawing, entries: Mapping[str, Entry]) -> Labeling:
    """The labels that entries for all junctions, or for whole connected parts, give the lines."""
    rings, lines = drawing.rings, [line for line in drawing.lines if line[0] in entries]
    return dict(zip(lines, [LABELS[entries[a][rings[a].index(b)]] for a, b in lines], strict=True))


def entries_of(drawing: Drawing, labeling: Labeling) -> dict[str, Entry]:
    """What each junction sees of a labeling. A line with no label is a `?`."""
    seen = {line: MARKS[label] for line, label in labeling.items()}
    seen |= {(b, a): OPPOSITE[mark] for (a, b), mark in seen.items()}
    return {a: "".join(seen.get((a, b), "?") for b in ring) for a, ring in drawing.rings.items()}
