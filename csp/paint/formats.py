"""The file formats of pictures."""

from typing import Literal

Format = Literal["png", "jpg", "svg", "pdf"]

SUFFIXES: dict[str, Format] = {".png": "png", ".jpg": "jpg", ".jpeg": "jpg", ".svg": "svg", ".pdf": "pdf"}
