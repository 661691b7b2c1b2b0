"""The calls for a class: setting exercises, marking answers, and the catalog's chart."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Unpack

from waltz.api.judging import page_puzzle
from waltz.api.options import Options, takes_options
from waltz.api.sources import open_page
from waltz.errors import InputError
from waltz.files import Source
from waltz.result import Result

if TYPE_CHECKING:
    from waltz.exercises import Answer, Grades, Marker, Report
    from waltz.exercises.worksheet import Worksheet
    from waltz.render import Format
    from waltz.scenes import Difficulty, Scene


@takes_options
def check(source: Source, answer: Answer, **options: Unpack[Options]) -> Report:
    """Mark an answer. Any valid labeling is correct. Raises InputError if a row cannot be read.

    Args:
        source: a path, a NumPy array, a PIL image or a Drawing.
        answer: a file's path, its text, a Result, a mapping such as `{"A-B": "+"}`, or "impossible".

    >>> report = check("images/cube.png", "2-4 +, 3-4 +, 4-7 -")
    >>> report.score, report.total, report.wrong_lines
    (2, 9, (('4', '7'),))
    """
    from waltz.exercises import check_answer

    return check_answer(_marker(source, options), answer, _number(source, options))


@takes_options
def mark(source: Source, answers: Answer | Iterable[Answer], **options: Unpack[Options]) -> Grades:
    """Mark a class. What cannot be read costs only itself, and is named in that answer's `problems`.

    Args:
        source: whatever `check` takes, or the path of a generated sheet that has its keys beside it.
        answers: a folder, or a list of folders and of whatever `check` takes.

    >>> [row["score"] for row in mark("images/cube.png", ["2-4 +, 3-4 +", "impossible"]).rows()]
    [2, 0]
    """
    from waltz.exercises import mark_class

    whole = all(options.get(name) is None for name in ("page", "figure", "crop"))
    sources = (whole and _keys(source)) or {_number(source, options): source}
    several = [answers] if isinstance(answers, str | os.PathLike | Mapping | Result) else answers
    return mark_class({number: _marker(each, options) for number, each in sources.items()}, several)


def generate(seed: int, difficulty: Difficulty = "medium", *, shadows: bool = False) -> Scene:
    """A random scene of solids, with the labels that its 3D geometry gives.

    Args:
        seed: the same number gives the same scene.
        difficulty: "easy", "medium" or "hard".
        shadows: let the solids cast shadows.

    >>> "concave" in generate(7, "easy").labeling.values()
    True
    """
    from waltz import scenes

    return scenes.generate(seed, difficulty, shadows)


def worksheet(
    seed: int,
    count: int | None = 8,
    difficulty: Difficulty = "medium",
    *,
    include: str | Iterable[str] = (),
    shadows: bool = False,
) -> Worksheet:
    """Exercises that differ in structure, with their `keys`. Its `save` writes the sheet and the keys.

    Args:
        seed: the same number gives the same exercises.
        count: how many. None gives the one exercise of `generate`.
        difficulty: "easy", "medium" or "hard".
        include: "impossible", "ambiguous" or both. The other exercises have one labeling.
        shadows: let those others cast shadows.

    >>> sorted(key.verdict for key in worksheet(1, 2, include="impossible").keys)
    ['impossible', 'labeled']
    """
    from waltz.exercises.worksheet import Worksheet

    return Worksheet.of(seed, count, difficulty, include, shadows)


def chart(
    format: Format = "png",
    *,
    catalog: Literal["trihedral", "extended"] = "trihedral",
    shadows: bool = False,
    **look: Any,
) -> bytes:
    """The chart of the junction catalog, as the bytes of a file.

    Args:
        format: "png", "jpg", "svg", "pdf" or "tex".
        catalog: "trihedral" or "extended".
        shadows: show the entries that shadows add.
        look: `style`, `notation`, `names` and `legend`, as `picture` takes them.

    >>> b"L6" in chart("svg", notation="numbered")
    True
    """
    from waltz import render

    if format not in render.SUFFIXES.values():
        raise InputError(f"the format is png, jpg, svg, pdf or tex, not {format!r}")
    return render.chart(format, catalog, shadows, **look)


def _marker(source: Source, options: Options) -> Marker:
    from waltz.exercises import Marker

    page = open_page(source, options)
    subjects = page.subjects()
    printed = {name: text for subject in subjects for name, text in subject.names.items()}
    return Marker(page_puzzle(page, subjects), printed)


def _keys(source: Source) -> Mapping[int, Source]:
    from waltz.exercises import exercises_of

    return exercises_of(source) if isinstance(source, str | os.PathLike) else {}


def _number(source: Source, options: Options) -> int:
    """Which exercise a drawing is, for an answer that has several. It is 0 if that is not known."""
    keys = _keys(source)
    first_page = options.get("page") in (None, 1)
    return next(iter(keys)) if len(keys) == 1 else (first_page and options.get("figure")) or 0
