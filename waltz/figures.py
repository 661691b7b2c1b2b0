"""A drawing cut into its figures, and figures joined into one drawing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from math import ceil, dist, floor
from typing import TypeVar

from waltz.drawing import BACKGROUND, Box, Drawing, Hidden, Point
from waltz.drawing.groups import groups
from waltz.drawing.parts import parts

Item = TypeVar("Item")

LEVEL = 0.3  # of the shorter one's height: two figures that share this much are in one row


def all_ids(drawing: Drawing) -> list[str]:
    """The ids of the junctions, and then of the hidden corners."""
    return [*drawing.points, *(drawing.hidden.points if drawing.hidden else ())]


def bounds(drawing: Drawing) -> Box:
    """The box around a drawing's junctions."""
    return _around(list(drawing.points.values()) or [(0, 0)])


def _around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    x, y = floor(min(xs)), floor(min(ys))
    return Box(x, y, ceil(max(xs)) - x, ceil(max(ys)) - y)


def center(box: Box) -> Point:
    """The middle of a box."""
    return box.x + box.width / 2, box.y + box.height / 2


def figures_of(drawing: Drawing, unmarked_shadows: bool = False) -> list[list[str]]:
    """The ids in each figure, in reading order: a connected part, what lies in its faces, and its shadow.

    With `unmarked_shadows`, a bare outline may be the shadow of the nearest solid.
    """
    connected = parts(drawing)
    if len(connected) < 2:
        return [all_ids(drawing)]
    inside = [
        (face.border[0], hole[0]) for face in drawing.faces.regions[BACKGROUND + 1 :] for hole in face.holes
    ]
    hidden = drawing.hidden.lines if drawing.hidden else ()
    itself = ((name, name) for name in drawing.points)
    figures = groups(
        chain(itself, drawing.lines, inside, hidden, _casting(drawing, connected, unmarked_shadows))
    )
    visible = [[drawing.points[name] for name in figure if name in drawing.points] for figure in figures]
    return [figures[k] for k in figure_order([_around(points) for points in visible if points])]


def figure_order(boxes: Sequence[Box]) -> list[int]:
    """The boxes' indices in reading order. Figures of any sizes are in one row if they stand side by side."""
    rows: list[list[int]] = []
    for k in sorted(range(len(boxes)), key=lambda k: center(boxes[k])[1]):
        if not rows or not all(_level(boxes[k], boxes[other]) for other in (rows[-1][0], rows[-1][-1])):
            rows.append([])
        rows[-1].append(k)
    return [k for row in rows for k in sorted(row, key=lambda k: center(boxes[k])[0])]


def _level(a: Box, b: Box) -> bool:
    return min(a.y + a.height, b.y + b.height) - max(a.y, b.y) >= LEVEL * min(a.height, b.height)


def _casting(drawing: Drawing, connected: list[list[str]], unmarked: bool) -> list[tuple[str, str]]:
    """For each part that is only a shadow, one of its junctions and the nearest of a solid."""
    if not drawing.shadows and not unmarked:
        return []
    shadows, at = {frozenset(line) for line in drawing.shadows}, drawing.points
    solid = dict.fromkeys(name for line in drawing.lines if frozenset(line) not in shadows for name in line)
    for part in connected:
        if unmarked and all(len(drawing.rings[name]) == 2 for name in part):
            solid = {name: None for name in solid if name not in part}
    apart = [part[0] for part in connected if solid.keys().isdisjoint(part)] if solid else []
    return [(name, min(solid, key=lambda other: dist(at[name], at[other]))) for name in apart]


def restricted(drawing: Drawing, figures: Sequence[Sequence[str]]) -> list[Drawing]:
    """A drawing for each figure, with whatever the whole says of its junctions."""
    figure_of = {name: k for k, names in enumerate(figures) for name in names}

    def shared(items: Iterable[tuple[str, Item]]) -> list[tuple[Item, ...]]:
        shares: list[list[Item]] = [[] for _ in figures]
        for name, item in items:
            shares[figure_of.get(name, 0)].append(item)
        return list(map(tuple, shares))

    def nearest(point: Point) -> str:
        return min(drawing.points, key=lambda name: dist(drawing.points[name], point))

    hidden, assume = drawing.hidden or Hidden({}, ()), drawing.assume
    junctions = shared((junction.id, junction) for junction in drawing.junctions)
    lines, shadows, dashed = (
        shared((line[0], line) for line in some) for some in (drawing.lines, drawing.shadows, hidden.lines)
    )
    corners = shared((item[0], item) for item in hidden.points.items())
    doubts = shared((nearest((doubt.x, doubt.y)), doubt) for doubt in drawing.doubts)
    printed = shared((name, name) for name in drawing.printed)
    pins = shared((pin.partition("-")[0], pin) for pin in (assume.pins if assume else ()))
    return [
        replace(
            drawing,
            junctions=junctions[k],
            lines=lines[k],
            shadows=shadows[k],
            hidden=Hidden(dict(corners[k]), dashed[k]) if dashed[k] else None,
            doubts=doubts[k],
            printed=printed[k],
            assume=assume and replace(assume, pins=pins[k]),
        )
        for k in range(len(figures))
    ]


def joined(drawings: Sequence[Drawing]) -> Drawing:
    """The figures of a page as one drawing. They share no id."""
    first = drawings[0]
    if len(drawings) == 1:
        return first
    hidden = [each.hidden for each in drawings if each.hidden]
    corners = {name: point for each in hidden for name, point in each.points.items()}
    pins = together(each.assume.pins for each in drawings if each.assume)
    return replace(
        first,
        junctions=together(each.junctions for each in drawings),
        lines=together(each.lines for each in drawings),
        noise=max(each.noise for each in drawings),
        slack=max(each.slack for each in drawings),
        warnings=together(each.warnings for each in drawings),
        doubts=together(each.doubts for each in drawings),
        shadows=together(each.shadows for each in drawings),
        hidden=Hidden(corners, together(each.lines for each in hidden)) if hidden else None,
        assume=first.assume and replace(first.assume, pins=pins),
        printed=together(each.printed for each in drawings),
    )


def together(lists: Iterable[Iterable[Item]]) -> tuple[Item, ...]:
    """The items of some lists, each once."""
    return tuple(dict.fromkeys(chain.from_iterable(lists)))


def in_order(drawing: Drawing) -> Drawing:
    """The drawing with its junctions sorted by id, and each line but a shadow's running to the later one."""
    rank = _ranks(sorted(drawing.points, key=lambda name: (len(name), name)))
    shadows = set(drawing.shadows)
    lines = [(a, b) if rank[a] < rank[b] or (a, b) in shadows else (b, a) for a, b in drawing.lines]
    return replace(
        drawing,
        junctions=tuple(sorted(drawing.junctions, key=lambda junction: rank[junction.id])),
        lines=tuple(sorted(lines, key=lambda line: (rank[line[0]], rank[line[1]]))),
    )


def ordered_like(drawing: Drawing, model: Drawing) -> Drawing:
    """The drawing with its junctions and lines in the order of another, which has the same under any ids."""
    places, at = _ranks(model.points.values()), drawing.points
    pairs = _ranks(frozenset(model.points[name] for name in line) for line in model.lines)
    return replace(
        drawing,
        junctions=tuple(sorted(drawing.junctions, key=lambda junction: places[at[junction.id]])),
        lines=tuple(sorted(drawing.lines, key=lambda line: pairs[frozenset(at[name] for name in line)])),
    )


def _ranks(items: Iterable[Item]) -> Mapping[Item, int]:
    return {item: rank for rank, item in enumerate(items)}
