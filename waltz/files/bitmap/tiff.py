"""TIFF, whose pages may hold numbers of any kind. Pillow reads the usual ones, and tifffile the rest."""

import io
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps
from PIL.ExifTags import Base as Tag
from PIL.TiffImagePlugin import ImageFileDirectory_v2 as Directory

from waltz.errors import InputError
from waltz.files import limits
from waltz.files.bitmap.pixels import array_to_image
from waltz.files.bitmap.quiet import strict_tifffile, without_opencv_log

WHITE_IS_ZERO = 0
SQUARE = 1.02  # pixels whose sides differ by a smaller factor are square
OBLONG = 5  # and a larger factor than this is a slip
NO_ALPHA = "The TIFF's transparency was not read."


def count_pages(data: bytes) -> int:
    return len(_directories(data))


def decode_page(data: bytes, page: int) -> tuple[Image.Image, tuple[str, ...]]:
    """A page, upright and in its true proportions, with warnings."""
    tags = _directories(data)[page - 1]
    limits.check_size(tags[Tag.ImageWidth], tags[Tag.ImageLength])
    inverted = tags.get(Tag.PhotometricInterpretation) == WHITE_IS_ZERO
    try:
        image, warnings = _usual(data, page), tuple[str, ...]()
        if inverted and image.mode.startswith(("I", "F")):  # Pillow inverts up to 8 bits only
            image = _inverted(array_to_image(np.asarray(image)))
    except (OSError, SyntaxError):
        if max(tags.get(Tag.BitsPerSample, (1,))) <= 8 and page == 1:
            raise
        values, warnings = _unusual(data, page, tags)
        image = array_to_image(values)
        image.getexif()[Tag.Orientation] = tags.get(Tag.Orientation, 1)
        ImageOps.exif_transpose(image, in_place=True)
        image = _inverted(image) if inverted else image
    return _in_proportion(image, tags), warnings


def _directories(data: bytes) -> list[Directory]:
    """Each page's tags. They can be found only one after another."""
    big = b"+" in data[2:4]
    header, file = data[: 16 if big else 8], io.BytesIO(data)
    found: dict[int, Directory] = {}
    (offset,) = struct.unpack(("<" if data.startswith(b"II") else ">") + ("8xQ" if big else "4xL"), header)
    while offset and offset not in found:
        if len(found) == limits.PAGES:
            raise InputError(f"the file has too many pages: the limit is {limits.PAGES:,}")
        found[offset] = tags = Directory(header)
        file.seek(offset)
        tags.load(file)
        offset = tags.next
    return list(found.values())


def _usual(data: bytes, page: int) -> Image.Image:
    image = Image.open(io.BytesIO(data), formats=["TIFF"])
    image.seek(page - 1)
    image.load()  # which turns it upright
    return image


def _unusual(data: bytes, page: int, tags: Directory) -> tuple[NDArray[Any], tuple[str, ...]]:
    import tifffile

    depth = tags.get(Tag.SamplesPerPixel, 1) * max(tags.get(Tag.BitsPerSample, (1,)))
    limits.check_size(tags[Tag.ImageWidth], tags[Tag.ImageLength], limits.PIXELS * 16 // max(depth, 16))
    try:
        with strict_tifffile():
            return tifffile.imread(io.BytesIO(data), key=page - 1), ()
    except (ValueError, NotImplementedError, ImportError):  # LZW and packed bits need codecs that OpenCV has
        import cv2

        with without_opencv_log():
            file = np.frombuffer(data, np.uint8)
            _, (values,) = cv2.imdecodemulti(file, cv2.IMREAD_UNCHANGED, None, (page - 1, page))
    if values.ndim == 3:
        return values[..., [2, 1, 0, 3][: values.shape[2]]], ()
    return values, (NO_ALPHA,) if Tag.ExtraSamples in tags else ()


def _inverted(image: Image.Image) -> Image.Image:
    gray, *alpha = image.split()
    return Image.merge(image.mode, [ImageOps.invert(gray), *alpha])


def _in_proportion(image: Image.Image, tags: Directory) -> Image.Image:
    """With square pixels. A fax has twice as many to the inch across as down."""
    across, down = (float(tags.get(tag, 0)) for tag in (Tag.XResolution, Tag.YResolution))
    if not (across > 0 and down > 0 and SQUARE < max(across / down, down / across) < OBLONG):
        return image
    if tags.get(Tag.Orientation, 1) > 4:  # it was stored on its side
        across, down = down, across
    finest = max(across, down)
    size = round(image.width * finest / across), round(image.height * finest / down)
    limits.check_size(*size)
    return (image.convert("L") if image.mode == "1" else image).resize(size, Image.Resampling.BILINEAR)
