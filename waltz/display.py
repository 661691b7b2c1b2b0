"""Pictures of drawings and results.

A Drawing and a Result lie below the package that draws them, so they ask `waltz` for these two calls.
"""

import io
from collections.abc import Sequence
from itertools import groupby
from os import PathLike
from threading import Lock
from typing import TypedDict, Unpack, get_args

from waltz import render
from waltz.drawing import Drawing
from waltz.errors import InputError
from waltz.files import write_atomically
from waltz.result import Result

Shown = Drawing | Result | Sequence[Result]

_PDFIUM = Lock()  # it is not safe on threads


class Look(TypedDict, total=False):
    """What a picture shows, and how."""

    all: bool
    blank: bool
    bodies: bool


def picture(shown: Shown, format: render.Format = "png", **look: Unpack[Look]) -> bytes:
    """The picture of a drawing, a result or a list of results, as the bytes of a file.

    Args:
        shown: split results are drawn together on their page. Only a PDF holds several pages.
        format: "png", "jpg", "svg", "pdf" or "tex".
        all: draw every labeling on one sheet.
        blank: draw the names and no labels.
        bodies: tint each body.

    >>> import waltz
    >>> b"<svg" in picture(waltz.label("images/cube.png"), "svg")
    True
    """
    if format not in get_args(render.Format):
        raise InputError(f"the format is one of {', '.join(get_args(render.Format))}, not {format!r}")
    if isinstance(shown, Drawing):
        return render.drawing_picture(shown, format)
    results = [shown] if isinstance(shown, Result) else shown
    pages = [list(page) for _, page in groupby(results, lambda each: (each.source, each.page))]
    if not pages:
        raise InputError("there is no result to make a picture of")
    if len(pages) > 1 and format != "pdf":
        raise InputError(f"these results are from {len(pages)} pages, and only a PDF holds more than one")
    return bound([render.picture(page[0], format, **look) for page in pages])


def save(shown: Shown, path: str | PathLike[str], **look: Unpack[Look]) -> None:
    """Write a picture, whole or not at all.

    Args:
        shown: whatever `picture` takes, and with its keywords.
        path: its suffix picks the format.
    """
    write_atomically(path, picture(shown, render.format_of(path), **look))


def bound(pages: Sequence[bytes]) -> bytes:
    """Some PDF files as one."""
    if len(pages) == 1:
        return pages[0]
    import pypdfium2

    output = io.BytesIO()
    with _PDFIUM:
        book = pypdfium2.PdfDocument.new()
        for data in pages:
            page = pypdfium2.PdfDocument(data)
            book.import_pages(page)
            page.close()
        book.save(output)
        book.close()
    return output.getvalue()
