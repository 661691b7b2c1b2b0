"""What covers a surface: noise of many kinds, hatching, wood grain and prints."""

from functools import cache
from math import atan2

import cv2
import numpy as np

from training.figures.figure import Figure, Rings, across, arc, heading, rectangle, rotation, unit
from training.luck import Luck
from training.pictures.canvas import Canvas, Pen
from training.pictures.lettering import write
from waltz.vision.arrays import Array, blur

SWATCH = 256  # pixels
STOCK = 150  # swatches


def cloud(luck: Luck, side: int, across: int, down: int | None = None) -> Array:
    """Smooth noise, with so many bumps each way."""
    bumps = luck.arrays.standard_normal((down or across, across), np.float32)
    return cv2.resize(bumps, (side, side), interpolation=cv2.INTER_CUBIC)


def texture(luck: Luck, side: int, angle: float | None = None) -> Array:
    """Stone, wood, cloth or the like, with mean 0 and spread 1."""
    turn = rotation(luck.angle() if angle is None else -angle) * luck.scale(0.5, 1.5)
    matrix = np.column_stack([turn, SWATCH / 2 + luck.jitter(20) - turn @ (side / 2, side / 2)])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    swatch = _swatch(luck.randrange(STOCK))
    return cv2.warpAffine(swatch, matrix, (side, side), flags=flags, borderMode=cv2.BORDER_REFLECT)


@cache
def _swatch(number: int) -> Array:
    luck = Luck(number)
    kind = luck.weighted({"stone": 4, "brushed": 2, "wood": 3, "spots": 1, "cloth": 1})
    if kind == "stone":
        slope = luck.uniform(-0.8, 0.5)
        values = np.sum([cloud(luck, SWATCH, 2**k) * 2 ** (k * slope) for k in range(2, 9)], axis=0)
    elif kind == "brushed":
        values = np.sum([cloud(luck, SWATCH, luck.randint(2, 10), n) for n in (20, 70, 180)], axis=0)
    elif kind == "wood":
        years = np.arange(SWATCH)[:, None] / luck.scale(3, 22) + cloud(luck, SWATCH, 3, 7) * luck.scale(
            0.2, 2
        )
        values = (years % 1) ** luck.uniform(1, 5) + 0.12 * cloud(luck, SWATCH, 8, 180)
    elif kind == "spots":
        values = blur((cloud(luck, SWATCH, luck.randint(20, 160)) > luck.uniform(0.5, 1.8)) * 1.0, 0.6)
    else:
        values = cloud(luck, SWATCH, 3, 180) + cloud(luck, SWATCH, 180, 3)
    return np.asarray((values - values.mean()) / values.std(), np.float32)


def direction(luck: Luck, rings: Rings) -> float:
    """The angle of one of an area's sides."""
    dx, dy = luck.row(np.diff(rings[0], axis=0))
    return atan2(dy, dx)


def hatch(canvas: Canvas, luck: Luck, rings: Rings, ink: Pen) -> None:
    """Shade an area as a pen or a burin does."""
    kind = luck.weighted({"ruled": 5, "engraved": 3, "strokes": 2, "stipple": 1.5, "grain": 2})
    angle = direction(luck, rings) if luck.chance(0.6) else luck.angle()
    width = min(ink.width * luck.uniform(0.35, 0.9), 1.5)
    pitch = max(luck.scale(1.8, 7), width * luck.uniform(1.4, 2.5))
    pen = Pen(ink.color, width, luck.choice((1, 1, luck.uniform(0.4, 1))))
    points = np.concatenate(rings).clip(0, canvas.side)
    low, high = points.min(axis=0), points.max(axis=0)
    area = float(np.prod(high - low))
    with canvas.within(rings):
        if kind in ("ruled", "engraved"):
            for turn in (0, luck.uniform(0.8, 1.6))[: 1 + luck.chance(0.2)]:
                canvas.rule(angle + turn, pitch, pen, luck.jitter(pitch / 4, 99) * (kind == "engraved"))
        elif kind == "grain":
            canvas.stroke(_grain(luck, (low + high) / 2, float(np.hypot(*(high - low))), angle, pitch), pen)
        else:
            length = 0.3 if kind == "stipple" else luck.scale(3, 20)
            count = min(900, int(area / pitch / max(2 * length, 2)) + 1)
            spots = luck.arrays.uniform(low, high, (count, 2))
            steps = (heading(angle) + luck.jitter(0.05, count, 2)) * length * luck.arrays.random((count, 1))
            canvas.stroke(np.stack([spots - steps, spots + steps], axis=1), pen)


def engrave(canvas: Canvas, luck: Luck, figure: Figure, ink: Pen) -> None:
    """Close lines on nearly every face, which swell where it is dark."""
    pitch, common = luck.scale(1.6, 4.5), luck.choice((None, np.pi / 2, luck.angle()))
    for face in figure.faces[:8]:
        before, dark = canvas.pixels.copy(), luck.uniform(-0.15, 0.7)
        with canvas.within(face.rings):
            angle = direction(luck, face.rings) if common is None else common
            canvas.rule(angle, pitch, Pen(ink.color, max(dark, 0) * pitch), luck.jitter(pitch / 8, 99))
        grip = (
            0.85
            + cloud(luck, canvas.side, 2) * 0.2
            + texture(luck, canvas.side, angle) * luck.uniform(0, 0.3)
        )
        grip = grip.clip(0, 1)
        canvas.pixels[:] = cv2.blendLinear(canvas.pixels.copy(), before, grip, 1 - grip)


def gloss(canvas: Canvas, luck: Luck, figure: Figure, color: Array) -> None:
    """A highlight or a reflection: a patch on some faces, shaped like them."""
    for face in luck.sample(figure.faces, min(len(figure.faces), luck.randint(1, 2))):
        ring = face.rings[0]
        middle = ring[:-1].mean(axis=0)
        patch = middle + (ring - middle) * luck.uniform(0.4, 0.85) + luck.jitter(figure.size / 15)
        with canvas.within(face.rings):
            canvas.fill([patch], color, luck.uniform(0.15, 0.7))


def _grain(luck: Luck, middle: Array, size: float, angle: float, pitch: float) -> Array:
    """Wavy lines along a board, or the rings at its end."""
    offsets = np.cumsum(luck.arrays.uniform(0.6, 2.5, int(size / pitch / 1.5) + 2)) * pitch
    if luck.chance(0.3):
        return np.asarray(middle + heading(angle) * size / 2 + offsets[:, None, None] * arc(steps=30))
    along = np.linspace(-size / 2, size / 2, 16)
    waves = cv2.resize(
        luck.jitter(luck.scale(0.7, 4), 4, 5), (16, len(offsets)), interpolation=cv2.INTER_CUBIC
    )
    away = offsets[:, None] - size / 2 + waves
    return np.asarray(middle + along[:, None] * heading(angle) + away[..., None] * across(heading(angle)))


def decal(canvas: Canvas, luck: Luck, at: Array, frame: Array, color: Array) -> None:
    """A print, a label or a scribble. The frame's rows are its half width and half height."""
    kind, size = luck.randrange(6), float(np.linalg.norm(frame, axis=1).min())
    if kind < 3:
        outline = at + (rectangle(-1, -1, 2, 2) if kind == 0 else arc()) @ frame
        if kind < 2:
            canvas.fill([outline], color, luck.uniform(0.4, 1))
        else:
            canvas.stroke([outline], Pen(color, luck.scale(0.5, 2)))
    elif kind == 3:
        scribble = at + luck.jitter(size / 12, 9, 2).cumsum(axis=0).cumsum(axis=0)
        canvas.stroke([scribble], Pen(color, luck.scale(0.5, 3)))
    else:
        turn = atan2(frame[0, 1], frame[0, 0])
        write(
            canvas, luck, "letter" if kind == 4 else "word", at, size * (2 if kind == 4 else 0.7), color, turn
        )


def decorate(canvas: Canvas, luck: Luck, figure: Figure, color: Array) -> None:
    """Print on some faces, as on dice, toy blocks and cartons."""
    for face in luck.sample(figure.faces, min(len(figure.faces), luck.randint(1, 3))):
        ring = face.rings[0]
        frame = np.array([ring[1] - ring[0], ring[-2] - ring[0]]) / 2
        with canvas.within(face.rings):
            for _ in range(count := luck.choice((1, 1, 2, 4))):
                at = ring[:-1].mean(axis=0) + luck.jitter(0.12 * count) @ frame
                decal(canvas, luck, at, frame * luck.uniform(0.25, 0.65) / count**0.7, color)


def squares(canvas: Canvas, luck: Luck, figure: Figure, pen: Pen) -> None:
    """Rule the faces into unit squares or bricks, along their sides."""
    pitch = figure.size / luck.uniform(5, 14)
    for face in figure.faces[:8]:
        ring = face.rings[0]
        sides = unit(np.array([ring[1] - ring[0], ring[-2] - ring[0]]))
        steps = np.arange(-12, 13)[:, None, None] * pitch
        with canvas.within(face.rings):
            for along, away in (sides, sides[::-1]):
                canvas.stroke(ring[0] + steps * away + np.outer([-1, 1], along) * figure.size, pen)
