"""What comes with a drawing besides its graph: doubts, hidden edges and assumptions."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Self

from waltz.drawing.geometry import Line, Point

PINNED = re.compile(r"\s*([^-=\s]+)\s*-\s*([^-=\s]+)\s*=")  # the line at the start of a pin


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
    lines: tuple[Line, ...]

    def renamed(self, new: Mapping[str, str], visible: Iterable[str]) -> Self:
        """With new ids. A corner whose id a visible junction has taken gets a free number."""
        names = {name: new.get(name, name) for name in self.points}
        taken = {name.casefold() for name in visible}
        used = taken | set(names.values())
        free = (name for name in map(str, count(1)) if name not in used)
        names = {old: next(free) if name.casefold() in taken else name for old, name in names.items()}
        points = {names[name]: point for name, point in self.points.items()}
        return replace(self, points=points, lines=renamed_lines(self.lines, {**new, **names}))


@dataclass(frozen=True)
class Assumptions:
    """The options that a graph was saved with. A caller's own override them."""

    boundary: str | None = None
    catalog: str | None = None
    shadows: str | None = None
    pins: tuple[str, ...] = ()  # such as "A-B=concave"

    def renamed(self, new: Mapping[str, str]) -> Self:
        """With new ids in the pins, which may spell them in any case."""
        folded = {old.casefold(): name for old, name in new.items()}

        def line(match: re.Match[str]) -> str:
            return "-".join(folded.get(end.casefold(), end) for end in match.groups()) + "="

        return replace(self, pins=tuple(PINNED.sub(line, pin) for pin in self.pins))


def renamed_lines(lines: Iterable[Line], new: Mapping[str, str]) -> tuple[Line, ...]:
    """Lines with new ids for some of their ends."""
    return tuple((new.get(a, a), new.get(b, b)) for a, b in lines)
