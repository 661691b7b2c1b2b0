"""A picture with the truth about it, and the wear that scanners, cameras and files add."""

from typing import NamedTuple

import cv2
import numpy as np

from training.figures.figure import Rings
from training.luck import Luck
from training.pictures.canvas import Canvas
from training.pictures.textures import cloud
from waltz.vision.arrays import Array, blur


class Picture(NamedTuple):
    pixels: Array
    edges: Rings  # where they were drawn
    shadow: Array  # how much of each pixel is in cast shadow


def multiply(canvas: Canvas, gain: Array) -> None:
    """Make each pixel lighter or darker."""
    gains = cv2.merge([gain.astype(np.float32, copy=False)] * 4)
    canvas.rgba[:] = cv2.multiply(canvas.rgba, gains, dtype=cv2.CV_8U) | np.array([0, 0, 0, 255], np.uint8)


def worn(luck: Luck, pixels: Array, *, coarse: bool) -> Array:
    """At times blur, noise, sharpening, few pixels or JPEG. A `coarse` picture has no fine lines to lose."""
    side, image = len(pixels), pixels.astype(np.float32)
    if luck.chance(0.45):
        image = blur(image, luck.scale(0.4, side / 55 if coarse else 1.1))
    if luck.chance(0.15):
        image += (image - blur(image, 1.5)) * luck.uniform(0.3, 1.3)
    if luck.chance(0.5):
        image += luck.arrays.standard_normal((side, side, 1), np.float32) * luck.scale(0.7, 7)
    pixels = image.clip(0, 255).astype(np.uint8)
    if luck.chance(0.3):  # a small picture, enlarged
        pixels = cv2.resize(
            pixels,
            (round(side * luck.uniform(0.25 if coarse else 0.5, 0.9)),) * 2,
            interpolation=cv2.INTER_AREA,
        )
        if coarse:
            pixels = cv2.add(
                pixels, cv2.merge([luck.jitter(luck.scale(0.5, 6), *pixels.shape[:2])] * 3), dtype=cv2.CV_8U
            )
    if luck.chance(0.55):
        _, data = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, luck.randint(22, 95)])
        pixels = np.asarray(cv2.imdecode(data, cv2.IMREAD_COLOR))
    return cv2.resize(pixels, (side, side), interpolation=cv2.INTER_CUBIC)


def bent(luck: Luck, sample: Array) -> Array:
    """Out of true, as a free hand draws and a curled page shows."""
    side, cells = len(sample), luck.randint(2, 4)
    rows, columns = np.indices((side, side), np.float32)
    dx, dy = (cloud(luck, side, cells) * side * luck.uniform(0.01, 0.04) / cells for _ in "xy")
    layers = (np.ascontiguousarray(part) for part in (sample[..., :3], sample[..., 3:]))
    return np.dstack(
        [
            cv2.remap(part, columns + dx, rows + dy, cv2.INTER_CUBIC, None, cv2.BORDER_REPLICATE)
            for part in layers
        ]
    )


def padded(luck: Luck, pixels: Array, box: Array) -> Array:
    """Cut off close to a box and filled up again, as the reader does, with one color or its last pixels."""
    side, margins = len(pixels), luck.arrays.uniform(1, 16, (2, 2)) * [[-1], [1]]
    (left, top), (right, bottom) = (box + margins).clip(0, side).astype(int).tolist()
    part = np.ascontiguousarray(pixels[top:bottom, left:right])
    border = luck.choice((cv2.BORDER_REPLICATE, cv2.BORDER_CONSTANT))
    return cv2.copyMakeBorder(
        part, top, side - bottom, left, side - right, border, value=np.median(part[0], axis=0).tolist()
    )
