"""Step 3: separate the ink from the paper. A step in color between two faces counts as ink too."""

from dataclasses import dataclass

import cv2
import numpy as np

from waltz.vision.arrays import Array, blobs, blur, grow, square
from waltz.vision.canvas import Canvas
from waltz.vision.pen import Pen

FAINT = 0.42  # of the strokes' contrast: anything fainter is ruling, show-through or grain
DARKEST_PAPER = 40  # gray levels added to the paper's, so that noise on a black face is no contrast
STEP_WIDTH = 3.0  # pixels: the width of the stroke that stands in for a step in color
SOFTEST_STEP = 5.0  # in Sobel's units, where a sharp step of one gray level gives about 2
STEP_BESIDE_STROKES = 60.0  # the same, where the strokes are there to mark the edges
GRAIN = 4.0  # times the median gradient: the most that noise gives
SPECK = (0.05, 12.0)  # of the figure's size, and in stroke widths: a blob under both is no line


@dataclass(frozen=True)
class Ink:
    """Where the ink is."""

    strength: Array  # 0 to 255, greatest along the middle of a line
    mask: Array  # all of it
    lines: Array  # the mask without specks, dots, dashes and small letters
    width: float  # of a stroke, in pixels
    size: float  # the diagonal of the largest connected figure, in pixels


def find_ink(canvas: Canvas) -> Ink:
    pen = canvas.pen
    if pen:
        strength, paper = _strokes(canvas.pixels, pen)
        mask = strength > 255 * FAINT
        steps = _steps(paper, STEP_BESIDE_STROKES)[1] & ~grow(mask, 2)
        strength[steps] = 255
        mask |= steps
    else:
        strength, mask = _steps(canvas.pixels, SOFTEST_STEP)
    width = max(pen.width, 2) if pen else STEP_WIDTH
    labels, sizes = blobs(grow(mask, 1))
    large = sizes >= min(SPECK[0] * sizes.max(), SPECK[1] * width)
    return Ink(strength, mask, mask & large[labels], width, float(sizes.max()))


def _strokes(pixels: Array, pen: Pen) -> tuple[Array, Array]:
    """The strokes' contrast with the paper under them, and that paper. Lighting divides out."""
    image = blur(~pixels if pen.light else pixels, max(0.5, pen.width / 6))
    paper = cv2.morphologyEx(image, cv2.MORPH_CLOSE, square(2.2 * pen.widest + 4))
    contrast = cv2.divide(_norm(cv2.subtract(paper, image)), _norm(paper) + DARKEST_PAPER)
    marked = contrast[contrast > contrast.max() / 8]
    if not len(marked):
        return np.zeros(contrast.shape, np.uint8), paper
    # The darkest image-length of line is the figure's, however much ruling there is.
    darkest = min(int(max(contrast.shape) * pen.width), len(marked) // 4) + 1
    level = np.partition(marked, -darkest)[-darkest]
    return cv2.convertScaleAbs(contrast, alpha=255 / float(level)), paper


def _norm(colors: Array) -> Array:
    """The root mean square of each pixel's channels."""
    values = colors.astype(np.float32)
    return np.asarray(cv2.sqrt(cv2.transform(values * values, np.full((1, 3), 1 / 3))))


def _steps(pixels: Array, softest: float) -> tuple[Array, Array]:
    """The strength and the mask of sharp changes in color. Soft ones are shadows and shading."""
    if np.ptp(pixels) < softest / 4:
        return np.zeros(pixels.shape[:2], np.uint8), np.zeros(pixels.shape[:2], bool)
    smooth = blur(pixels.astype(np.float32), 1.0)
    dx, dy = (cv2.Sobel(smooth, cv2.CV_32F, *order) for order in ((1, 0), (0, 1)))
    magnitude = _norm(cv2.magnitude(dx, dy))
    sharp = cv2.morphologyEx(magnitude, cv2.MORPH_TOPHAT, square(9))
    floor = max(softest, GRAIN * float(np.median(magnitude[::4, ::4])))
    # Beside a strong edge, JPEG's ringing is as high as a weak edge would be.
    peak = np.maximum(cv2.dilate(sharp, square(5)), cv2.dilate(sharp, square(15)) / 8)
    strength = cv2.convertScaleAbs(sharp / np.maximum(peak, floor / 0.6), alpha=255)
    return strength, strength > 255 * 0.6
