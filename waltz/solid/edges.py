"""A labeled line as a relation between the faces on its two sides."""

from collections.abc import Hashable, Iterable
from typing import Literal, NamedTuple, TypeVar

from waltz.drawing import Drawing, Labeling
from waltz.drawing.faces import Walk

Item = TypeVar("Item", bound=Hashable)


class Edge(NamedTuple):
    """A line between two regions. Where it occludes, the one on the right is in front."""

    start: str
    end: str
    left: int
    right: int
    label: Literal["convex", "concave", "occluding", "crack"]


def edges_of(drawing: Drawing, labeling: Labeling) -> list[Edge]:
    """An edge for each line."""
    right_of = drawing.faces.right_of
    return [
        Edge(b, a, right_of[a, b], right_of[b, a], "occluding")
        if label == "occluding-reversed"
        else Edge(a, b, right_of[b, a], right_of[a, b], label)
        for (a, b), label in labeling.items()
    ]


def walks_of(drawing: Drawing, face: int) -> tuple[Walk, ...]:
    """A face's border, and then its holes."""
    region = drawing.faces.regions[face]
    return (region.border, *region.holes)


def leaders(pairs: Iterable[tuple[Item, Item]]) -> dict[Item, Item]:
    """Join each pair, and name one member of its group for every item.

    NetworkX has this, but importing it would take longer than labeling a drawing does.
    """
    parent: dict[Item, Item] = {}

    def find(item: Item) -> Item:
        while parent.setdefault(item, item) != item:
            parent[item] = parent[parent[item]]  # halve the path
            item = parent[item]
        return item

    for a, b in pairs:
        parent[find(b)] = find(a)
    return {item: find(item) for item in parent}


def components(edges: list[Edge]) -> list[list[Edge]]:
    """The connected parts of a drawing."""
    leader = leaders((edge.start, edge.end) for edge in edges)
    parts: dict[str, list[Edge]] = {}
    for edge in edges:
        parts.setdefault(leader[edge.start], []).append(edge)
    return list(parts.values())
