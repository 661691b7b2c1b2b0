"""Bitmap files, PIL images and NumPy arrays."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from waltz.errors import InputError
from waltz.files import limits
from waltz.files.pages import check_page, unread_pages
from waltz.files.pixels import array_to_image, to_rgb
from waltz.files.raster import Raster

PAGED = ("TIFF", "GIF", "PNG", "WEBP")  # a phone's JPEG or HEIC has further frames too, but only previews


def decode_bitmap(data: bytes, kind: str, page: int) -> Raster:
    """One page of a file, in the format that Pillow calls `kind`."""
    if kind == "HEIF":
        _enable_heif()
    with (
        _decoding(f"{kind} file"),
        _without_stderr() if kind == "TIFF" else nullcontext(),
        Image.open(io.BytesIO(data), formats=[kind]) as image,
    ):
        pages = _turn_to(image, page)
        limits.check_size(*image.size, limits.WEBP_PIXELS if kind == "WEBP" else limits.PIXELS)
        return Raster(to_rgb(_upright(image)), unread_pages(page, pages))


def from_memory(source: object, page: int) -> Raster:
    """An array, or a PIL image at the frame that it is on. Neither is changed."""
    image = array_to_image(source) if isinstance(source, np.ndarray) else source
    if not isinstance(image, Image.Image):
        raise InputError(
            f"cannot read a {type(source).__name__}: give a path, a NumPy array, a PIL image or a Drawing"
        )
    check_page(page, 1)
    limits.check_size(*image.size)
    with _decoding("image"):
        return Raster(to_rgb(_upright(image.copy())))


@contextmanager
def _decoding(what: str) -> Iterator[None]:
    """Turn whatever a decoder raises into one plain line."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, and of sizes that are checked here
            yield
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise limits.too_large("it may be a decompression bomb") from None
    except Exception as error:  # on damaged data, Pillow's decoders raise a dozen kinds
        raise InputError(f"the {what} is cut off or damaged") from error


@contextmanager
def _without_stderr() -> Iterator[None]:
    """Silence libtiff, which prints its complaints past Python."""
    with ExitStack() as restore:
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:  # a program may have no stderr
            stderr = os.dup(2)
            restore.callback(os.close, stderr)
            restore.callback(os.dup2, stderr, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


def _upright(image: Image.Image) -> Image.Image:
    """The same image, turned as its metadata says."""
    image.load()
    with suppress(Exception):  # a viewer ignores damaged metadata too
        ImageOps.exif_transpose(image, in_place=True)
    return image


def _turn_to(image: Image.Image, page: int) -> int:
    """Go to a page, and tell how many there are."""
    pages = _count_pages(image)
    check_page(page, pages)
    if page > 1:
        # Each frame of an animation is painted over those before it, so they are all decoded.
        if image.format != "TIFF" and page * image.width * image.height > limits.PIXELS:
            raise limits.too_large(f"{page} frames of {image.width:,} × {image.height:,} pixels")
        image.seek(page - 1)
    return pages


def _count_pages(image: Image.Image) -> int:
    if image.format not in PAGED:
        return 1
    if image.format != "TIFF":
        return int(getattr(image, "n_frames", 1))
    for pages in range(1, limits.PAGES + 1):  # n_frames would follow a chain of any length
        try:
            image.seek(pages)
        except EOFError:
            image.seek(0)
            return pages
    raise InputError(f"the file has too many pages: the limit is {limits.PAGES:,}")


def _enable_heif() -> None:
    try:
        from pillow_heif import register_heif_opener
    except ImportError:
        raise InputError("HEIC needs an extra: pip install pillow-heif, or save the photo as JPEG") from None
    register_heif_opener()
