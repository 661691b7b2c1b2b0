"""Pictures of drawings and results.

`shapes` are what a picture is made of, and `paint` writes them in any format. The rest arranges shapes.
Matplotlib is imported by the first call, so that checking a file's suffix costs nothing.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from waltz.drawing import Drawing
from waltz.errors import InputError
from waltz.render.formats import Format, format_of

if TYPE_CHECKING:
    from waltz.render.figure.page import Pixels
    from waltz.result import Result

__all__ = ["Format", "drawing_picture", "format_of", "picture", "stages_sheet"]


def picture(
    result: "Result", format: Format, *, all: bool = False, blank: bool = False, bodies: bool = False
) -> bytes:
    """A result on its image: `all` its labelings, a `blank` worksheet, or with its `bodies` tinted."""
    from csp.paint.encoding import encode
    from waltz.render.figure.figure import result_sheet

    if result.drawing is None:
        raise InputError(f"there is no drawing to make a picture of: {result.reason}")
    return encode(result_sheet(result, result.drawing, all=all, blank=blank, bodies=bodies), format)


def drawing_picture(drawing: Drawing, format: Format) -> bytes:
    """A drawing as a clean figure."""
    from csp.paint.encoding import encode
    from waltz.render.figure.figure import Figure

    return encode(Figure.of(drawing, marks=False).sheet(), format)


def stages_sheet(stages: Sequence[tuple[str, "Pixels"]], format: Format) -> bytes:
    """The titled steps of reading an image, side by side."""
    from csp.paint.encoding import encode
    from waltz.render.sheets.grid import stages_grid

    return encode(stages_grid(stages), format)
