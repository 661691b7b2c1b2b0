"""A Drawing as JSON. Every result is such a graph, so a misreading can be corrected in a text editor."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import ceil, dist, pi, radians
from typing import Any

from waltz.drawing import Drawing, Junction, JunctionType, Line, Point
from waltz.drawing.geometry import turn
from waltz.errors import InputError
from waltz.files import limits
from waltz.files.plane import check_plane

NOISE = 1.0  # pixels: the standard deviation of coordinates that are a pixel or two off
SHORT = 15  # a graph whose median line is shorter than this has other units than pixels
SHAKE = 0.003  # of the drawing's longer side: the noise of corners placed by eye, in any units
MOST_SHAKE = 0.03  # of the median line: a page of many figures is no shakier than one
SLACK = radians(12)  # a T's bar bent more is likelier an arrow or a Y, though short lines leave it open
FARTHEST = 1e9  # the largest coordinate: past it, rounding spoils the geometry
SHOWN = 40  # characters of a wrong value that a message quotes

TYPES: Mapping[str, JunctionType] = {"l": "L", "arrow": "arrow", "y": "Y", "t": "T", "multi": "multi"}
DEGREES = {"L": 2, "arrow": 3, "Y": 3, "T": 3, "multi": 4}  # multi has that many lines or more


def graph_to_dict(drawing: Drawing) -> dict[str, Any]:
    """The JSON that `graph_from_dict` reads back."""
    return {
        "size": list(drawing.size),
        "noise": drawing.noise,
        "junctions": [{"id": j.id, "x": j.x, "y": j.y, "type": j.type} for j in drawing.junctions],
        "lines": [{"from": a, "to": b} for a, b in drawing.lines],
    }


def graph_from_dict(graph: object) -> Drawing:
    """The Drawing that parsed JSON describes. Labels and unknown keys are ignored."""
    if not isinstance(graph, dict):
        raise InputError('a graph is a JSON object with "junctions" and "lines"')
    junctions = _records(graph, "junctions", ("id", "x", "y"))
    if len(junctions) > limits.JUNCTIONS:
        raise InputError(f"the graph has {len(junctions):,} junctions: the limit is {limits.JUNCTIONS:,}")
    ids = [_id(junction["id"]) for junction in junctions]
    check_ids(ids)
    points = {
        name: (_coordinate(junction, "x"), _coordinate(junction, "y"))
        for name, junction in zip(ids, junctions, strict=True)
    }
    lines = _lines(_records(graph, "lines", ("from", "to")), ids)
    check_plane(points, lines)
    drawing = Drawing.from_points(points, lines, _size(graph, points), _noise(graph, points, lines))
    typed = tuple(
        _likeliest(junction, drawing) if record.get("type") is None else _with_type(junction, record["type"])
        for junction, record in zip(drawing.junctions, junctions, strict=True)
    )
    return drawing if typed == drawing.junctions else replace(drawing, junctions=typed)  # keeps its rings


def check_ids(ids: Iterable[str]) -> None:
    """Refuse junction ids that could not be told apart in a pin, an answer or a terminal."""
    seen: dict[str, str] = {}
    for name in ids:
        if not name or not name.isprintable() or not set(name).isdisjoint("-=, "):
            raise InputError(f"{_show(name)} cannot be a junction's id: use text without - = , or spaces")
        if (twin := seen.get(name.casefold())) is not None:
            both = f"two junctions have the id {name}"
            raise InputError(both if twin == name else f"the ids {twin} and {name} differ only in case")
        seen[name.casefold()] = name


def _records(graph: dict[str, Any], key: str, fields: tuple[str, ...]) -> list[dict[str, Any]]:
    """The objects listed under a key, each with all of the fields."""
    records = graph.get(key)
    if not isinstance(records, list) or not records:
        raise InputError(f'the graph has no "{key}": it needs a list of objects with {", ".join(fields)}')
    for number, record in enumerate(records, 1):
        for field in fields:
            if not isinstance(record, dict) or field not in record:
                raise InputError(f'item {number} of "{key}" has no "{field}": {_show(record)}')
    return records


def _id(value: object) -> str:
    if type(value) not in (str, int):
        raise InputError(f"{_show(value)} cannot be a junction's id: use text")
    return str(value)


def _coordinate(junction: dict[str, Any], axis: str) -> float:
    value = junction[axis]
    if not _is_number(value):
        wanted = f"a number between ±{FARTHEST:,.0f}" if type(value) in (int, float) else "a number"
        raise InputError(f"junction {junction['id']} has {_show(value)} for {axis}, which is not {wanted}")
    return float(value)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= FARTHEST  # which NaN is not


def _lines(records: list[dict[str, Any]], ids: list[str]) -> list[Line]:
    known = {name.casefold(): name for name in ids}
    lines = []
    for record in records:
        a, b = _id(record["from"]), _id(record["to"])
        try:
            lines.append((known[a.casefold()], known[b.casefold()]))
        except KeyError:
            unknown = b if a.casefold() in known else a
            raise InputError(f"line {a}-{b} ends at {_show(unknown)}, which is no junction's id") from None
    return lines


def _size(graph: dict[str, Any], points: Mapping[str, Point]) -> tuple[int, int]:
    """The size given, or else one that leaves the same margin on both sides of the figure."""
    match graph.get("size"):
        case None:
            width, height = (max(axis) + abs(min(axis)) for axis in zip(*points.values(), strict=True))
        case [width, height] if all(_is_number(side) and side > 0 for side in (width, height)):
            pass
        case size:
            raise InputError(f'"size" must be a width and a height, not {_show(size)}')
    return max(1, ceil(width)), max(1, ceil(height))


def _noise(graph: dict[str, Any], points: Mapping[str, Point], lines: list[Line]) -> float:
    """How far off a coordinate may be. A stated noise can only raise it, as the file may have been edited."""
    stated = graph.get("noise") or 0
    if not _is_number(stated) or stated < 0:
        raise InputError(f'"noise" must be a distance, not {_show(stated)}')
    median = sorted(dist(points[a], points[b]) for a, b in lines)[len(lines) // 2]
    side = max(max(axis) - min(axis) for axis in zip(*points.values(), strict=True))
    return max(float(stated), NOISE if median >= SHORT else 0, min(SHAKE * side, MOST_SHAKE * median))


def _likeliest(junction: Junction, drawing: Drawing) -> Junction:
    """A junction with T as only its second reading, if its bar is plainly bent."""
    if junction.type == "T":
        first, _, last = (drawing.points[name] for name in drawing.rings[junction.id])
        if abs(turn(drawing.points[junction.id], first, last) - pi) > SLACK:
            return replace(junction, type=junction.alternatives[0], alternatives=("T",))
    return junction


def _with_type(junction: Junction, given: object) -> Junction:
    """A junction with the type that the file gives it."""
    kept = TYPES.get(given.strip().lower()) if isinstance(given, str) else None
    if kept is None:
        raise InputError(f"junction {junction.id} has the type {_show(given)}: use L, arrow, Y, T or multi")
    if DEGREES[kept] != DEGREES[junction.type]:
        lines = f"{DEGREES[junction.type]}{' or more' * (junction.type == 'multi')} lines"
        raise InputError(
            f"junction {junction.id} has {lines}, so its type cannot be {kept}: change or remove it"
        )
    return Junction(junction.id, junction.x, junction.y, kept)


def _show(value: object) -> str:
    """A value as the file has it, on one short line."""
    try:
        text = json.dumps(value, ensure_ascii=False, default=repr)
    except RecursionError:
        text = "[…]"
    return text if len(text) <= SHOWN else text[:SHOWN] + "…"
