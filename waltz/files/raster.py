"""An image, as vision takes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from waltz.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Character(NamedTuple):
    """A character that a PDF or an SVG holds as text, and the box round its ink, in pixels."""

    text: str
    box: tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(frozen=True, eq=False)
class Raster:
    """One page as upright, opaque RGB pixels (height × width × 3), and what of it they leave out."""

    pixels: NDArray[np.uint8]
    warnings: tuple[str, ...] = ()
    pages: int = 1  # in its file
    text: tuple[Character, ...] = ()  # in the file's order, without spaces


def check_page(page: int, pages: int) -> None:
    """Refuse a page that the file does not have. Pages count from 1."""
    if not 1 <= page <= pages:
        has = "only page 1" if pages == 1 else f"pages 1 to {pages}"
        raise InputError(f"there is no page {page}: it has {has}")
