"""A labeled line as a relation between the faces on its two sides."""

from typing import Literal, NamedTuple

from waltz.drawing import BACKGROUND, Drawing, Labeling
from waltz.drawing.faces import Walk
from waltz.drawing.groups import leaders


class Edge(NamedTuple):
    """A line between two regions. Where it occludes, the one on the right is in front."""

    start: str
    end: str
    left: int
    right: int
    label: Literal["convex", "concave", "occluding", "crack"]

    @property
    def owners(self) -> list[int]:
        """The faces that it is part of."""
        faces = (self.right,) if self.label == "occluding" else (self.left, self.right)
        return [face for face in faces if face != BACKGROUND]


def edges_of(drawing: Drawing, labeling: Labeling) -> list[Edge]:
    """An edge for each line. Shadows must have been set aside, since their borders are no edges."""
    right_of = drawing.faces.right_of
    return [
        Edge(b, a, right_of[a, b], right_of[b, a], "occluding")
        if label == "occluding-reversed"
        else Edge(a, b, right_of[b, a], right_of[a, b], label)
        for (a, b), label in labeling.items()
        if label != "shadow" and label != "shadow-reversed"
    ]


def walks_of(drawing: Drawing, face: int) -> tuple[Walk, ...]:
    """A face's border, and then its holes."""
    region = drawing.faces.regions[face]
    return (region.border, *region.holes)


def components(edges: list[Edge]) -> list[list[Edge]]:
    """The connected parts of a drawing."""
    leader = leaders((edge.start, edge.end) for edge in edges)
    parts: dict[str, list[Edge]] = {}
    for edge in edges:
        parts.setdefault(leader[edge.start], []).append(edge)
    return list(parts.values())
