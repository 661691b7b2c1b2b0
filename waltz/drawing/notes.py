"""What comes with a drawing besides its graph: doubts, hidden edges and assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass

from waltz.drawing.geometry import Point


@dataclass(frozen=True, slots=True)
class Doubt:
    """A warning that has a place, in the image's pixels."""

    kind: str
    text: str
    x: float
    y: float


@dataclass(frozen=True)
class Hidden:
    """The dashed edges, and the corners that only they reach. A line may end at a visible junction."""

    points: Mapping[str, Point]
    lines: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Assumptions:
    """The options that a graph was saved with. A caller's own override them."""

    boundary: str | None = None
    catalog: str | None = None
    shadows: str | None = None
    pins: tuple[str, ...] = ()  # such as "A-B=concave"
