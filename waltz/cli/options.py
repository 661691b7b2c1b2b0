"""The options that every command that reads a drawing shares."""

import inspect
import os
import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Annotated, Literal, TypedDict

from typer import Option

from waltz.errors import InputError

Boundary = Literal["occluding", "free"]
Catalog = Literal["auto", "trihedral", "extended"]


class Reading(TypedDict):
    """The shared options, as keywords of `waltz.label`."""

    page: int | None
    crop: tuple[int, int, int, int] | None
    rename: dict[str, str] | None
    boundary: Boundary
    pins: tuple[str, ...]
    catalog: Catalog


def _reading(
    *,
    page: Annotated[
        int | None, Option(metavar="N", help="The page of a PDF or TIFF to read, counting from 1.")
    ] = None,
    crop: Annotated[
        str | None, Option(metavar="X,Y,W,H", help="Read only this rectangle, in pixels from the top left.")
    ] = None,
    rename: Annotated[
        list[str] | None, Option(metavar="1=A,2=E,...", help="Give junctions the figure's own letters.")
    ] = None,
    boundary: Annotated[
        Boundary, Option(help="Take the outline as occluding, as textbooks do, or assume nothing.")
    ] = "occluding",
    pin: Annotated[
        list[str] | None,
        Option(
            metavar="A-B=LABEL",
            help="Fix a line as convex, concave, crack or occluding (the arrow from A to B). Repeatable.",
        ),
    ] = None,
    catalog: Annotated[
        Catalog,
        Option(help="The junction catalog. auto is trihedral unless a junction has four or more lines."),
    ] = "auto",
) -> Reading:
    return Reading(
        page=page,
        crop=None if crop is None else _rectangle(crop),
        rename=_renaming(",".join(rename)) if rename else None,
        boundary=boundary,
        pins=tuple(pin or ()),
        catalog=catalog,
    )


def reads_drawing(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the shared options, in place of its parameter `reading: Reading`."""
    shared = inspect.signature(_reading).parameters
    own = [p for p in inspect.signature(command, eval_str=True).parameters.values() if p.name != "reading"]

    @wraps(command)
    def with_options(**arguments: object) -> None:
        reading = _reading(**{name: arguments.pop(name) for name in shared})  # type: ignore[arg-type]
        command(reading=reading, **arguments)

    parameters = [*own, *shared.values()]
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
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
