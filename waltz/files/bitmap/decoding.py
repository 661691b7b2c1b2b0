"""From a bitmap file, a PIL image or an array to a Raster."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
from PIL import Image, ImageOps

from waltz.errors import InputError
from waltz.files import limits
from waltz.files.bitmap import mending
from waltz.files.bitmap.pixels import array_to_image, to_rgb
from waltz.files.bitmap.quiet import without_libtiff_errors, without_warnings
from waltz.files.raster import Raster, check_page

ANIMATED = ("GIF", "PNG", "WEBP", "AVIF")  # a phone's JPEG or HEIC has further frames too, but only previews
CUT_SHORT = "The JPEG file lacks its last bytes, so the bottom of the picture may be missing."


def decode_bitmap(data: bytes, kind: str, page: int) -> Raster:
    """One page of a file, in the format that Pillow calls `kind`."""
    with _decoding(f"{kind} file"):
        if kind == "TIFF":
            from waltz.files.bitmap import tiff

            with without_libtiff_errors():
                check_page(page, pages := tiff.count_pages(data))
                image, warnings = tiff.decode_page(data, page)
            return Raster(to_rgb(image), warnings, pages)
        try:
            return _frame(data, kind, page)
        except OSError as error:
            if kind != "JPEG" or "truncated" not in str(error):
                raise
        with _opened(data + mending.JPEG_END, kind) as image:
            return Raster(to_rgb(_upright(mending.without_gray_rows(image))), (CUT_SHORT,))


def count_frames(data: bytes, kind: str) -> int:
    """How many pages a file has. None of them is decoded."""
    with _decoding(f"{kind} file"):
        if kind == "TIFF":
            from waltz.files.bitmap import tiff

            return tiff.count_pages(data)
        with _opened(data, kind) as image:
            return _frames(image)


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
        with without_warnings():  # of odd metadata, and of sizes that are checked here
            yield
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise limits.too_large("it may be a decompression bomb") from None
    except Exception as error:  # on damaged data, Pillow's decoders raise a dozen kinds
        raise InputError(f"the {what} is cut off or damaged") from error


def _opened(data: bytes, kind: str) -> Image.Image:
    if kind == "HEIF":
        _enable_heif()
    return Image.open(io.BytesIO(mending.lean_png(data) if kind == "PNG" else data), formats=[kind])


def _frame(data: bytes, kind: str, page: int) -> Raster:
    with _opened(data, kind) as image:
        check_page(page, pages := _frames(image))
        limits.check_size(*image.size, limits.WEBP_PIXELS if kind == "WEBP" else limits.PIXELS)
        if page > 1:
            # Each frame of an animation is painted over those before it, so they are all decoded.
            if page * image.width * image.height > limits.PIXELS:
                raise limits.too_large(f"{page} frames of {image.width:,} × {image.height:,} pixels")
            image.seek(page - 1)
        return Raster(to_rgb(_upright(image)), pages=pages)


def _frames(image: Image.Image) -> int:
    return int(getattr(image, "n_frames", 1)) if image.format in ANIMATED else 1


def _upright(image: Image.Image) -> Image.Image:
    """The same image, turned as its metadata says."""
    image.load()
    with suppress(Exception):  # a viewer ignores damaged metadata too
        ImageOps.exif_transpose(image, in_place=True)
    return image


def _enable_heif() -> None:
    try:
        from pillow_heif import register_heif_opener
    except ImportError:
        raise InputError("HEIC needs an extra: pip install pillow-heif, or save the photo as JPEG") from None
    register_heif_opener()
