"""Labeling one input. This may run in a worker, so it returns what to print and write, and does neither."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import waltz
from waltz.cli.console import describe
from waltz.cli.summary import summary
from waltz.drawing import Drawing
from waltz.errors import InputError
from waltz.render import Format, format_of, picture, stages_sheet
from waltz.result import Result, Verdict

if TYPE_CHECKING:
    from waltz.cli.options import Reading


@dataclass(frozen=True)
class Settings:
    """The options of `waltz label` that are the same for every input."""

    reading: Reading
    json: bool
    all: bool
    blank: bool
    bodies: bool
    stages: str | None
    show: bool


@dataclass(frozen=True)
class Job:
    """An input, and the path for its picture if one is wanted."""

    source: str
    picture: str | None
    settings: Settings


@dataclass(frozen=True)
class Report:
    """What a job has for standard output, standard error, the disk and the window."""

    verdict: Verdict
    lines: list[str]
    complaint: str | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    shown: bytes | None = None
    drawing: Drawing | None = None  # for the JSON, should the files fail to be written


def work(job: Job) -> Report:
    """Label an input. Whatever goes wrong is in the report, so that it costs no other input."""
    settings, files = job.settings, {}
    result = Result("error", source=job.source)
    try:
        if Path(job.source).is_dir():
            raise InputError("the folder has no images")
        result = waltz.label(job.source, **settings.reading)
        if settings.stages:
            files[settings.stages] = _stages(result, format_of(settings.stages))
        if job.picture and result.drawing:
            files[job.picture] = _picture(result, format_of(job.picture), settings)
        shown = _picture(result, "png", settings) if settings.show and result.drawing else None
        return replace(_report(job, result), files=files, shown=shown, drawing=result.drawing)
    except Exception as error:
        return failure(job, describe(error), result.drawing or _drawing_despite_names(job))


def failure(job: Job, reason: str, drawing: Drawing | None = None) -> Report:
    """The report of an input that could not be labeled, or whose picture could not be written."""
    return _report(job, Result("error", reason, job.source, drawing))


def _report(job: Job, result: Result) -> Report:
    lines = [json.dumps(result.to_dict())] if job.settings.json else []
    if result.verdict not in ("error", "not-a-drawing"):
        return Report(result.verdict, lines or summary(result))
    cause = str(result.reason).removeprefix(f"{job.source}: ")
    return Report(result.verdict, lines, f"{job.source}: {cause}")


def _drawing_despite_names(job: Job) -> Drawing | None:
    """After a wrong pin or renaming, the JSON still lists the junctions, to show what the names are."""
    reading = job.settings.reading
    if job.settings.json and (reading["pins"] or reading["rename"]):
        for rename in (reading["rename"], None):
            with suppress(Exception):
                return waltz.detect(job.source, page=reading["page"], crop=reading["crop"], rename=rename)
    return None


def _picture(result: Result, format: Format, settings: Settings) -> bytes:
    return picture(result, format, all=settings.all, blank=settings.blank, bodies=settings.bodies)


def _stages(result: Result, format: Format) -> bytes:
    from waltz.vision import stages

    if result.pixels is None:
        raise InputError("--stages shows how an image is read, and this is a graph")
    return stages_sheet(stages(result.pixels, result.crop), format)
