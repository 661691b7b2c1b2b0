"""Small things that several steps do to images."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # points are rows of (x, y), with a pixel's center at whole numbers


def to_gray(pixels: Array) -> Array:
    return pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)


def blur(image: Array, sigma: float) -> Array:
    return cv2.GaussianBlur(image, (0, 0), sigma)


def gradient(gray: Array) -> tuple[Array, Array, Array]:
    """Sobel's derivatives, and their magnitude."""
    dx, dy = cv2.spatialGradient(blur(gray, 0.8))
    return dx, dy, cv2.magnitude(dx.astype(np.float32), dy.astype(np.float32))


def square(width: float) -> Array:
    """A square structuring element of about this width."""
    return np.ones((int(width) | 1,) * 2, np.uint8)


def grow(mask: Array, radius: float) -> Array:
    return cv2.dilate(mask.view(np.uint8), square(2 * radius + 1)).view(bool)


def depth(mask: Array) -> Array:
    """Each pixel's distance to the nearest one outside the mask."""
    return cv2.distanceTransform(mask.view(np.uint8), cv2.DIST_L2, 5)


def components(mask: Array) -> tuple[int, Array]:
    """The number of labels, and the mask's components that hold together by their pixels' sides."""
    return cv2.connectedComponents(mask.view(np.uint8), connectivity=4)


def blobs(mask: Array) -> tuple[Array, Array]:
    """The mask's connected components, numbered from 1, and the diagonal of each one's box."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.view(np.uint8))
    sizes = np.hypot(stats[:, cv2.CC_STAT_WIDTH], stats[:, cv2.CC_STAT_HEIGHT])
    sizes[0] = 0
    return labels, sizes


def sample(image: Array, points: Array) -> Array:
    """The image's values, interpolated at a two-dimensional grid of points."""
    xs, ys = (points[..., axis].astype(np.float32) for axis in (0, 1))
    values = cv2.remap(image, xs, ys, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return np.asarray(values, np.float32)


def at(image: Array, points: Array) -> Array:
    """The image's values at the pixels nearest to the points."""
    x, y = np.moveaxis(np.rint(points).astype(int), -1, 0)
    return np.asarray(image[y.clip(0, image.shape[0] - 1), x.clip(0, image.shape[1] - 1)])
