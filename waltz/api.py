"""The library's calls. Each reads its source, and hands it to the package that does the work."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import csp
from waltz.drawing import Box, Drawing
from waltz.errors import InputError, NotADrawing
from waltz.files import Raster, Source, check_ids, read
from waltz.labeling import Boundary, Catalog, Names, Pins, check_options, junction_problem, pose
from waltz.result import Result
from waltz.verdict import judge, refused

if TYPE_CHECKING:
    from waltz.exercises import Answer, Report
    from waltz.scenes import Difficulty, Scene
    from waltz.solid import Mesh
    from waltz.tracing import Schedule, Trace, Variables

Crop = Sequence[float]  # x, y, width and height, in pixels from the top left
Rename = Mapping[str, str] | Mapping[int, str]


def detect(
    source: Source, *, page: int | None = None, crop: Crop | None = None, rename: Rename | None = None
) -> Drawing:
    """The junctions and lines in a path, a NumPy array or a PIL image. Raises NotADrawing if it has none."""
    content = read(source, page)
    return _drawing(content, _box(crop, content), rename)


def label(
    source: Source,
    *,
    page: int | None = None,
    crop: Crop | None = None,
    rename: Rename | None = None,
    boundary: Boundary = "occluding",
    pins: Pins = (),
    catalog: Catalog = "auto",
) -> Result:
    """Label the lines in a path, a NumPy array, a PIL image or a Drawing.

    `pins` fixes lines, as in `["A-B=concave"]` or `{"A-B": "concave"}`, by their names after `rename`.
    Whatever a readable source shows gets a verdict. Bad input raises InputError.
    """
    check_options(boundary, catalog)
    content = read(source, page)
    box = _box(crop, content)
    raster = content if isinstance(content, Raster) else None
    try:
        drawing = _drawing(content, box, rename)
    except NotADrawing as refusal:
        result = refused(str(refusal), content.warnings)
    else:
        result = judge(drawing, boundary=boundary, pins=pins, catalog=catalog, from_image=bool(raster))
    path = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    return replace(result, source=path, pixels=raster.pixels if raster else None, crop=box)


def to_problem(
    drawing: Source, *, boundary: Boundary = "occluding", pins: Pins = (), catalog: Catalog = "auto"
) -> csp.Problem:
    """A drawing's constraint graph: a variable for each junction, whose values are entries like "o+i"."""
    return junction_problem(pose(detect(drawing), boundary=boundary, pins=pins, catalog=catalog))


def trace(
    source: Source,
    *,
    page: int | None = None,
    crop: Crop | None = None,
    rename: Rename | None = None,
    boundary: Boundary = "occluding",
    pins: Pins = (),
    catalog: Catalog = "auto",
    order: str | Sequence[str] = (),
    schedule: Schedule = "ac3",
    variables: Variables = "junctions",
) -> Trace:
    """The solver's steps on a drawing, from the first candidates to the last labeling."""
    from waltz import tracing

    result = label(source, page=page, crop=crop, rename=rename, boundary=boundary, pins=pins, catalog=catalog)
    return tracing.trace(result, order=order, schedule=schedule, variables=variables)


def check(
    source: Source,
    answer: Answer,
    *,
    page: int | None = None,
    crop: Crop | None = None,
    rename: Rename | None = None,
    boundary: Boundary = "occluding",
    pins: Pins = (),
    catalog: Catalog = "auto",
) -> Report:
    """Mark an answer: a file's path, its text, a Result, or a mapping such as `{"A-B": "+"}`."""
    from waltz import exercises

    drawing = detect(source, page=page, crop=crop, rename=rename)
    puzzle = pose(drawing, boundary=boundary, pins=pins, catalog=catalog)
    return exercises.check(puzzle, exercises.read_answer(puzzle.drawing, answer))


def generate(seed: int, difficulty: Difficulty = "medium") -> Scene:
    """A random scene of solids, with the labels that its 3D geometry gives."""
    from waltz import scenes

    return scenes.generate(seed, difficulty)


def model(
    source: Source | Result,
    *,
    page: int | None = None,
    crop: Crop | None = None,
    rename: Rename | None = None,
    boundary: Boundary = "occluding",
    pins: Pins = (),
    catalog: Catalog = "auto",
) -> Mesh:
    """The visible faces of a drawing, or of a Result, in 3D. Raises InputError unless it is labeled."""
    from waltz.solid import lift

    if not isinstance(source, Result):
        source = label(
            source, page=page, crop=crop, rename=rename, boundary=boundary, pins=pins, catalog=catalog
        )
    if source.verdict != "labeled" or not source.drawing or not source.labeling:
        raise InputError(f"there is no solid to model. {source.reason}")
    return lift(source.drawing, source.labeling)


def _drawing(content: Raster | Drawing, box: Box | None, rename: Rename | None) -> Drawing:
    if isinstance(content, Raster):
        from waltz import vision

        found = vision.detect(content.pixels, box)
        content = replace(found, warnings=content.warnings + found.warnings)
    return _renamed(content, rename) if rename else content


def _box(crop: Crop | None, content: Raster | Drawing) -> Box | None:
    """The part of a crop that lies on the image."""
    if crop is None:
        return None
    if not isinstance(content, Raster):
        raise InputError("only an image can be cropped, and this is a graph")
    try:
        x, y, width, height = map(round, crop)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"a crop is four numbers, X,Y,W,H, not {crop!r}") from None
    if width <= 0 or height <= 0:
        raise InputError(f"the crop {x},{y},{width},{height} is empty: W and H must be above 0")
    rows, columns = content.pixels.shape[:2]
    left, top, right, bottom = max(x, 0), max(y, 0), min(x + width, columns), min(y + height, rows)
    if right <= left or bottom <= top:
        raise InputError(
            f"the crop {x},{y},{width},{height} is outside the image, which is {columns} × {rows}"
        )
    return Box(left, top, right - left, bottom - top)


def _renamed(drawing: Drawing, rename: Rename) -> Drawing:
    """The drawing with new names for some junctions. All change at once, so two may swap."""
    names, new = Names(drawing), {name: name for name in drawing.points}
    try:
        new |= {names.junction(str(old)): str(name).strip() for old, name in rename.items()}
        check_ids(new.values())
    except InputError as error:
        raise InputError(f"cannot rename: {error}") from None
    return replace(
        drawing,
        junctions=tuple(replace(junction, id=new[junction.id]) for junction in drawing.junctions),
        lines=tuple((new[a], new[b]) for a, b in drawing.lines),
    )
