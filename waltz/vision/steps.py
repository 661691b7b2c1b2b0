"""Sharp changes in color, which mark the edges where no stroke does. Soft ones are shadows and shading."""

import cv2
import numpy as np

from waltz.vision.arrays import Array, blur, grow, norm, resize, square

GRAIN = 4.0  # times the gradient's upper quartile: the most that noise gives
WIDTH = 9  # pixels: a step's gradient is narrower than this, and a shadow's wider
SHARP = 0.3  # of the gradient: the share that must be so narrow
CREST = 0.6  # of a step's greatest gradient: where its line ends on either side
RINGING = (15, 8)  # within so many pixels of an edge, JPEG makes ripples that are so many times as weak


def find_steps(pixels: Array, softest: float) -> tuple[Array, Array]:
    """The strength and the mask of the steps. `softest` is the least gradient that counts."""
    strength = np.zeros(pixels.shape[:2], np.uint8)
    if np.ptp(pixels) >= softest / 4:
        sharp, noise = _sharp_gradient(pixels)
        strength = _crests(sharp, max(softest, noise))
        if noise > softest:  # at half the size there is less, and fainter steps stand out
            coarse, noise_left = _sharp_gradient(resize(pixels, 0.5))
            faint = cv2.resize(_crests(coarse, max(softest, noise_left)), strength.shape[::-1])
            strength = np.where(grow(sharp > 2 * noise, WIDTH / 2), strength, np.maximum(strength, faint))
    return strength, strength > 255 * CREST


def _sharp_gradient(pixels: Array) -> tuple[Array, float]:
    """The narrow part of the gradient, and the most of it that the noise gives."""
    smooth = blur(pixels.astype(np.float32), 1.0)
    dx, dy = (cv2.Sobel(smooth, cv2.CV_32F, *order) for order in ((1, 0), (0, 1)))
    magnitude = norm(cv2.magnitude(dx, dy))
    sharp = cv2.morphologyEx(magnitude, cv2.MORPH_TOPHAT, square(WIDTH))
    noise = GRAIN * float(np.quantile(sharp[::4, ::4], 0.75))
    sharp[sharp < SHARP * magnitude] = 0
    return sharp, noise


def _crests(sharp: Array, floor: float) -> Array:
    """Each gradient as a share of the greatest near it, so that weak and strong steps come out alike."""
    peak = np.maximum(cv2.dilate(sharp, square(5)), cv2.dilate(sharp, square(RINGING[0])) / RINGING[1])
    return cv2.convertScaleAbs(sharp / np.maximum(peak, floor / CREST), alpha=255)
