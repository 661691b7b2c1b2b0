"""A picture of each step, to show how a drawing is read and where a reading went wrong."""

from collections.abc import Iterable, Iterator
from itertools import cycle

import cv2
import numpy as np

from waltz.drawing import Box
from waltz.errors import NotADrawing
from waltz.vision.arrays import Array
from waltz.vision.pipeline import Pipeline

Color = tuple[int, int, int]

BLUE, ORANGE, GREEN, RED = (0, 114, 178), (230, 159, 0), (0, 158, 115), (213, 94, 0)
TINTS = [
    (0.6, 0.8, 0.95),
    (0.98, 0.82, 0.5),
    (0.55, 0.85, 0.72),
    (0.93, 0.7, 0.83),
    (0.97, 0.94, 0.6),
    (0.75, 0.7, 0.93),
    (0.95, 0.68, 0.55),
]
PEN = 1 / 250  # of the picture's longer side


def stages(pixels: Array, crop: Box | None = None) -> list[tuple[str, Array]]:
    """The titled RGB picture of each step, as far as the image gets."""
    pictures: list[tuple[str, Array]] = []
    try:
        for picture in _pictures(Pipeline(pixels, crop)):
            pictures.append(picture)
    except NotADrawing:
        return pictures or [("Image", pixels)]
    return pictures


def _pictures(steps: Pipeline) -> Iterator[tuple[str, Array]]:
    image = steps.canvas.pixels
    yield "Figure", image if image.ndim == 3 else cv2.cvtColor(image, cv2.COLOR_GRAY2RGB)
    ink = np.full((*image.shape[:2], 3), 255, np.uint8)
    ink[steps.ink.mask], ink[steps.ink.lines] = ORANGE, 0
    yield "Ink (specks in orange)", ink
    yield "Regions", _tinted(steps.regions, steps.ink.lines)
    yield "Faces", _tinted(steps.faces.labels, steps.faces.ink.lines)
    pale = 255 - (255 - ink) // 5
    pieces = pale.copy()
    for segment, color in zip(steps.segments, cycle([BLUE, RED, GREEN])):
        _draw(pieces, [segment.points], color)
    yield "Straight pieces", pieces
    _draw(pale, steps.graph.lines(), BLUE)
    _draw(pale, [np.array([point, point]) for point in steps.graph.at.values()], (0, 0, 0), weight=4)
    for doubt in steps.doubts:
        radius = 8 * PEN * max(pale.shape)
        cv2.circle(
            pale,
            np.rint(doubt.point).astype(int).tolist(),
            int(radius),
            RED,
            int(radius / 8) + 1,
            cv2.LINE_AA,
        )
    yield "Graph (doubts circled)" if steps.doubts else "Graph", pale


def _tinted(labels: Array, ink: Array) -> Array:
    from skimage.color import label2rgb

    picture = (255 * label2rgb(labels, colors=TINTS, bg_label=labels[0, 0], bg_color=(1, 1, 1))).astype(
        np.uint8
    )
    picture[ink] = 60
    return np.asarray(picture)


def _draw(picture: Array, paths: Iterable[Array], color: Color, weight: int = 1) -> None:
    width = max(1, round(weight * PEN * max(picture.shape)))
    cv2.polylines(
        picture, [np.rint(path).astype(np.int32) for path in paths], False, color, width, cv2.LINE_AA
    )
