"""A drawing: junctions joined by straight lines."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from waltz.drawing.faces import Faces, find_faces
from waltz.drawing.geometry import JunctionType, Point, clockwise, junction_types
from waltz.drawing.labels import Label
from waltz.drawing.notes import Assumptions, Doubt, Hidden

Line = tuple[str, str]  # the ids of its two junctions

Labeling = Mapping[Line, Label]


@dataclass(frozen=True, slots=True)
class Junction:
    """A point where lines meet. `alternatives` are other types that the noise leaves possible."""

    id: str
    x: float
    y: float
    type: JunctionType
    alternatives: tuple[JunctionType, ...] = ()


@dataclass(frozen=True)
class Drawing:
    """A plane graph: lines meet only at junctions, and every junction has two or more."""

    junctions: tuple[Junction, ...]
    lines: tuple[Line, ...]
    size: tuple[int, int]  # of the image, in pixels
    noise: float = 0.5  # the standard deviation of a junction's coordinates, in pixels
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()  # the places that the warnings speak of
    shadows: tuple[Line, ...] = ()  # those of the lines that border a shadow, which is on their right
    hidden: Hidden | None = None
    assume: Assumptions | None = None
    printed: tuple[str, ...] = ()  # the junctions whose ids are printed beside them in the image

    @classmethod
    def from_points(
        cls, points: Mapping[str, Point], lines: Iterable[Line], size: tuple[int, int], noise: float = 0.5
    ) -> Self:
        """A drawing whose junctions take their types from the geometry."""
        lines = tuple(lines)
        junctions, rings = [], _rings(points, lines)
        for name, others in rings.items():
            likeliest, *rest = junction_types(points[name], [points[other] for other in others], noise)
            junctions.append(Junction(name, *points[name], likeliest, tuple(rest)))
        drawing = cls(tuple(junctions), lines, size, noise)
        vars(drawing)["rings"] = rings  # where cached_property keeps it: they are slow to find again
        return drawing

    @cached_property
    def points(self) -> Mapping[str, Point]:
        """Where each junction is."""
        return {junction.id: (junction.x, junction.y) for junction in self.junctions}

    @cached_property
    def rings(self) -> Mapping[str, tuple[str, ...]]:
        """Each junction's neighbors, going clockwise and starting after the widest gap."""
        return _rings(self.points, self.lines)

    @cached_property
    def faces(self) -> Faces:
        """The regions between the lines."""
        return find_faces(self.rings, self.points)

    def _repr_png_(self) -> bytes:
        from waltz.render import drawing_picture  # for notebooks: the one import that points upstream

        return drawing_picture(self, "png")


def _rings(at: Mapping[str, Point], lines: Iterable[Line]) -> dict[str, tuple[str, ...]]:
    neighbors: dict[str, list[str]] = {name: [] for name in at}
    for a, b in lines:
        neighbors[a].append(b)
        neighbors[b].append(a)
    return {
        name: tuple([others[k] for k in clockwise(at[name], [at[other] for other in others])])
        for name, others in neighbors.items()
    }
