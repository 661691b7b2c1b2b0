"""What a renderer hands back."""

from typing import NamedTuple

from waltz.files.raster import Character

SMALLEST = 1200  # pixels on the longer side: an icon is enlarged to this
LARGEST = 4000  # and a poster is reduced to this


class Rendering(NamedTuple):
    bitmap: bytes  # a file
    crisp: bytes | None = None  # the same with its fills not smoothed, if they may have seams
    warnings: tuple[str, ...] = ()
    pages: int = 1
    text: tuple[Character, ...] = ()


def longer_side(natural: float) -> int:
    return round(min(max(natural, SMALLEST), LARGEST))
