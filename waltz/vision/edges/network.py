"""The edge network: from any picture to maps of the polyhedra in it. `training/` makes its weights."""

import os
from functools import cache
from pathlib import Path
from threading import Lock

import cv2
import numpy as np

from waltz.errors import InputError
from waltz.vision.arrays import Array

WEIGHTS = Path(__file__).with_name("edges.onnx")
STRIDE = 16  # a picture's sides are multiples of this
EDGES, JUNCTIONS, SILHOUETTE, SHADOW = range(4)  # the maps

FLATTEST = 10  # gray levels added to a picture's spread, so that blank paper stays blank
FAINT = 2  # gray levels: detail stronger than this is compressed, so that faint edges count too
DETAIL = 7  # pixels: what differs from the mean of so wide a square is detail

_busy = Lock()  # a network holds its input, so it serves one thread at a time


def predict(rgb: Array) -> Array:
    """The four maps of an RGB picture of bytes, as logits of shape (4, height, width)."""
    if rgb.shape[0] % STRIDE or rgb.shape[1] % STRIDE:
        raise ValueError(f"the sides of the picture must be multiples of {STRIDE}")
    batch = np.ascontiguousarray(features(rgb).transpose(2, 0, 1)[None])
    with _busy:
        network = _load(os.environ.get("WALTZ_EDGES") or str(WEIGHTS))
        network.setInput(batch)
        return _unfold(network.forward()[0])


def features(rgb: Array) -> Array:
    """What the network is shown, as (height, width, 5): the colors, the fine detail and the slope."""
    colors = np.ascontiguousarray(rgb, np.float32)
    third = np.full((1, 3), 1 / 3)
    means, spreads = cv2.meanStdDev(colors)
    standard = cv2.transform(colors, np.hstack([np.eye(3), -means]) / (spreads.mean() + FLATTEST))
    gray = cv2.transform(colors, third)
    dx, dy = (cv2.Sobel(colors, -1, *order, scale=0.25) for order in ((1, 0), (0, 1)))
    slope = np.sqrt(cv2.transform(dx * dx + dy * dy, third))
    return cv2.merge([standard, _compress(gray - cv2.blur(gray, (DETAIL, DETAIL))), _compress(slope)])


def _compress(levels: Array) -> Array:
    return np.asarray(levels / np.sqrt(16 * (np.abs(levels) + FAINT)))


def _unfold(cells: Array) -> Array:
    """The network answers for cells of 2 × 2 pixels: four values for a fine map, and one for a coarse one."""
    _, rows, columns = cells.shape
    fine = cells[:8].reshape(2, 2, 2, rows, columns).transpose(0, 3, 1, 4, 2).reshape(2, 2 * rows, -1)
    return np.stack([*fine, *(cv2.resize(coarse, (2 * columns, 2 * rows)) for coarse in cells[8:])])


@cache
def _load(path: str) -> cv2.dnn.Net:
    try:
        return cv2.dnn.readNetFromONNX(np.fromfile(path, np.uint8))
    except (OSError, cv2.error) as error:
        raise InputError(f"{path} does not hold the weights of the edge network") from error
