"""The file formats of pictures."""

from os import PathLike
from pathlib import Path
from typing import Literal

from waltz.errors import InputError

Format = Literal["png", "jpg", "svg", "pdf"]

SUFFIXES: dict[str, Format] = {".png": "png", ".jpg": "jpg", ".jpeg": "jpg", ".svg": "svg", ".pdf": "pdf"}


def format_of(path: str | PathLike[str]) -> Format:
    """The format that a file's suffix asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"cannot write a picture to {path}: its name must end in .png, .jpg, .svg or .pdf")
    return SUFFIXES[suffix]
