"""The file formats of pictures."""

from typing import Literal

Format = Literal["png", "jpg", "svg", "pdf", "tex"]

SUFFIXES: dict[str, Format] = {
    ".png": "png",
    ".jpg": "jpg",
    ".jpeg": "jpg",
    ".svg": "svg",
    ".pdf": "pdf",
    ".tex": "tex",
}


class GlyphWarning(UserWarning):
    """A picture has a character that cannot be drawn."""
