"""The options that several commands share."""

import os
import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, Literal, TypedDict

import click

from waltz.errors import InputError

Boundary = Literal["occluding", "free"]
Catalog = Literal["auto", "trihedral", "extended"]
Command = Callable[..., None]

PIN_HELP = "Fix a line as convex, concave, crack or occluding (the arrow from A to B). Repeatable."
CATALOG_HELP = "The junction catalog. auto is trihedral unless a junction has four or more lines."


class Reading(TypedDict):
    """The shared options, as keywords of `waltz.label`."""

    page: int | None
    crop: tuple[int, int, int, int] | None
    rename: dict[str, str] | None
    boundary: Boundary
    pins: tuple[str, ...]
    catalog: Catalog


def output_option(metavar: str, help: str) -> Callable[[Command], Command]:
    """A command's -o."""
    return click.option("-o", "--output", metavar=metavar, help=help)


def choice_option(name: str, choices: str, help: str, default: str = "") -> Callable[[Command], Command]:
    """An option that takes one of some words, written as "this|that". The first is the usual default."""
    words = choices.split("|")
    choice = click.Choice(words, case_sensitive=False)
    return click.option(name, type=choice, default=default or words[0], show_default=True, help=help)


def reads_drawing(command: Command) -> Command:
    """Give a command the shared options, as its parameter `reading`."""

    @click.option("--page", metavar="N", type=int, help="The page of a PDF or TIFF, counting from 1.")
    @click.option("--crop", metavar="X,Y,W,H", help="Read only this rectangle, in pixels from the top left.")
    @click.option("--rename", metavar="1=A,2=E,...", multiple=True, help="Give junctions other names.")
    @choice_option("--boundary", "occluding|free", "Take the outline as occluding, or assume nothing.")
    @click.option("--pin", metavar="A-B=LABEL", multiple=True, help=PIN_HELP)
    @choice_option("--catalog", "auto|trihedral|extended", CATALOG_HELP)
    @wraps(command)
    def with_options(crop: str | None, rename: tuple[str, ...], **rest: Any) -> None:
        reading = Reading(
            page=rest.pop("page"),
            crop=None if crop is None else _rectangle(crop),
            rename=_renaming(",".join(rename)) if rename else None,
            boundary=rest.pop("boundary"),
            pins=rest.pop("pin"),
            catalog=rest.pop("catalog"),
        )
        command(reading=reading, **rest)

    return with_options


def refuse_overwrite(output: str | os.PathLike[str], inputs: Iterable[str | os.PathLike[str]]) -> None:
    """Stop unless the output is another file than each input, by whatever name or link."""
    if identity(output) in map(identity, inputs):
        raise InputError(f"{os.fspath(output)} is an input, and is never overwritten: name another output")


def identity(path: str | os.PathLike[str]) -> object:
    """A value that is equal for all names of one file, whether or not it exists yet."""
    real = os.path.realpath(path)
    try:
        status = os.stat(real)  # noqa: PTH116 (pathlib would slow --help)
    except OSError:
        return real.casefold()  # Windows and macOS ignore case
    return (status.st_dev, status.st_ino) if status.st_ino else real.casefold()  # some drives number no files


def _rectangle(text: str) -> tuple[int, int, int, int]:
    try:
        x, y, width, height = (round(float(number)) for number in re.findall(r"[^,;\s()]+", text))
    except (ValueError, OverflowError):
        raise InputError(f"--crop takes four numbers, X,Y,W,H, not '{text}'") from None
    return x, y, width, height


def _renaming(text: str) -> dict[str, str]:
    names: dict[str, str] = {}
    for pair in re.findall(r"[^,\s]+", re.sub(r"\s*=\s*", "=", text)):
        old, _, new = pair.partition("=")
        if not old or not new:
            raise InputError(f"--rename takes pairs such as 1=A,2=E, not '{pair}'")
        if names.setdefault(old, new) != new:
            raise InputError(f"--rename gives junction {old} two names, {names[old]} and {new}")
    return names
