"""A finished picture or page, to save or to show in a notebook."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from csp.disk import write_atomically
from csp.paint.formats import SUFFIXES, Format

if TYPE_CHECKING:
    from csp.paint.shapes import Sheet

PAGE_SUFFIXES = (".html", ".htm")


def check_name(path: str | PathLike[str], page: bool = False) -> str:
    """A path's suffix, if it suits a picture or else a `page`."""
    suffix = Path(path).suffix.lower()
    if page and suffix not in PAGE_SUFFIXES:
        raise ValueError(f"cannot write a stepper to {path}: its name must end in .html")
    if not page and suffix not in SUFFIXES:
        raise ValueError(f"cannot write a picture to {path}: its name must end in .svg, .png, .pdf or .tex")
    return suffix


@dataclass(frozen=True, repr=False)
class Picture:
    """A graph or a tree. `note` says what was left out of it, if anything."""

    sheet: "Sheet"
    note: str = ""

    def encode(self, format: Format) -> bytes:
        """The content of a file: `svg`, `png`, `jpg`, `pdf`, or `tex` for TikZ."""
        from csp.paint.encoding import encode

        return encode(self.sheet, format)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture in the format that the path's suffix names."""
        write_atomically(path, self.encode(SUFFIXES[check_name(path)]))

    def __repr__(self) -> str:
        return f"<Picture: {self.sheet.width} × {self.sheet.height}>"

    def _repr_svg_(self) -> str:
        return self.encode("svg").decode()


@dataclass(frozen=True, repr=False)
class Stepper:
    """A web page that works offline. `note` says what was left out of it, if anything."""

    html: str
    note: str = ""

    def save(self, path: str | PathLike[str]) -> None:
        """Write the page."""
        check_name(path, page=True)
        write_atomically(path, self.html.encode())

    def __repr__(self) -> str:
        return f"<Stepper: {len(self.html):,} characters>"

    def _repr_html_(self) -> str:
        from csp.pictures.player.page import framed

        return framed(self.html)
