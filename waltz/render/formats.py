"""The file formats of pictures."""

from os import PathLike
from pathlib import Path

from csp.paint.formats import SUFFIXES, Format
from waltz.errors import InputError

__all__ = ["SUFFIXES", "Format", "format_of"]


def format_of(path: str | PathLike[str]) -> Format:
    """The format that a file's suffix asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f"cannot write a picture to {path}: its name must end in .png, .jpg, .svg, .pdf or .tex"
        )
    return SUFFIXES[suffix]
