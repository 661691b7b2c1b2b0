"""Glyphs as a scanner or a pen leaves them, and the ink near a junction that is no glyph."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont
from skimage.morphology import skeletonize

from waltz.vision.arrays import Array
from waltz.vision.names.glyphs import SYMBOLS

EM, SIDE = 48, 112  # pixels: the type's size, and the square that it is set in
MIDDLE = SIDE // 2
NONE = len(SYMBOLS)  # the class of what is no single glyph
NONE_SHARE = 0.22
SIGNS = "+-=()<>%?*#&~,."
Face = dict[str, Array]  # a font's symbols, each cut to its own width


def face_of(path: Path) -> Face:
    """The symbols of a font, less the small letters of one that has only capitals."""
    font, face = ImageFont.truetype(path, EM), {}
    for symbol in SYMBOLS + SIGNS:
        image = Image.new("L", (SIDE, SIDE))
        ImageDraw.Draw(image).text((MIDDLE, MIDDLE + EM // 3), symbol, 255, font, anchor="ms")
        x, _, width, _ = cv2.boundingRect(ink := np.asarray(image))
        if width:
            face[symbol] = ink[:, x : x + width]
    tall = {symbol: cv2.boundingRect(face[symbol])[3] for symbol in "abeg"}
    if tall["b"] < 1.15 * min(tall["a"], tall["e"]):
        return {symbol: ink for symbol, ink in face.items() if not symbol.islower()}
    return face


def samples(faces: Sequence[Face], luck: Generator) -> Iterator[tuple[Array, int]]:
    """Patches of ink with their classes, without end."""
    skeletons = [
        {symbol: skeletonize(ink > 100).astype(np.uint8) * 255 for symbol, ink in f.items()} for f in faces
    ]
    while True:
        k = int(luck.integers(len(faces)))
        kind = NONE if luck.random() < NONE_SHARE else int(luck.integers(NONE))
        if kind == NONE:
            ink = _several(faces[k], luck) if luck.random() < 0.65 else _mark(luck)
        elif SYMBOLS[kind] not in faces[k]:
            continue
        elif luck.random() < 0.2:
            pen = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (int(luck.integers(3, 7)),) * 2)
            ink = _wobbled(cv2.dilate(_centered(skeletons[k][SYMBOLS[kind]]), pen), luck)
        else:
            ink = _crossed(_centered(faces[k][SYMBOLS[kind]]), luck)
        if (patch := _scanned(ink, luck)).max() > 0:
            yield patch, kind


def _centered(ink: Array) -> Array:
    spare = max(0, SIDE - ink.shape[1])
    return cv2.copyMakeBorder(ink, 0, 0, spare // 2, spare - spare // 2, cv2.BORDER_CONSTANT)


def _several(face: Face, luck: Generator) -> Array:
    """A sign, a short word, or a glyph with a subscript or a prime."""
    symbols = [symbol for symbol in face if symbol in SYMBOLS]
    first, second, third = (face[symbols[k]] for k in luck.integers(len(symbols), size=3))
    digits = [face.get(str(digit), first) for digit in (luck.choice([1, 1, 2, 3]), luck.integers(10))]
    match luck.integers(9):
        case 0:
            return _centered(face.get(SIGNS[luck.integers(len(SIGNS))], np.hstack([first, second])))
        case 1:
            parts = [first, second, third][: luck.integers(2, 4)]
        case 2 | 3:
            parts = digits
        case 4 | 5:
            small = cv2.resize(digits[luck.integers(2)], None, fx=0.68, fy=0.68, interpolation=cv2.INTER_AREA)
            top = int(luck.integers(26, 35))
            parts = [
                first,
                cv2.copyMakeBorder(small, top, SIDE - top - len(small), 0, 0, cv2.BORDER_CONSTANT),
            ]
        case _:
            prime, top, lean = (
                np.zeros((SIDE, 10), np.uint8),
                int(luck.integers(30, 41)),
                int(luck.integers(6)),
            )
            cv2.line(
                prime, (2 + lean, top), (2, top + int(luck.integers(9, 19))), 255, int(luck.integers(2, 4))
            )
            parts = [first, prime]
    row = parts[0]
    for part in parts[1:]:
        start = max(1, row.shape[1] + int(luck.integers(-2, 8)))
        row = np.pad(row, ((0, 0), (0, max(0, start + part.shape[1] - row.shape[1]))))
        row[:, start : start + part.shape[1]] |= part
    return _centered(row)


def _mark(luck: Generator) -> Array:
    """A dash, some dashes, a dot, an arrow or its head, an arc, or hatching. None is an upright stroke."""
    ink, pen, angle = np.zeros((SIDE, SIDE), np.uint8), int(luck.integers(1, 6)), luck.uniform(0, 360)
    match luck.integers(7):
        case 0:
            cv2.line(ink, (36, MIDDLE), (76, MIDDLE), 255, int(luck.integers(1, 14)))
            angle = luck.uniform(-55, 50)
        case 1:
            for x in range(30, 80, step := int(luck.integers(14, 26))):
                cv2.line(ink, (x, MIDDLE), (x + step // 3, MIDDLE), 255, pen)
        case 2:
            cv2.ellipse(ink, (MIDDLE, MIDDLE), (16, int(luck.integers(9, 17))), 0, 0, 360, 255, -1)
        case 3:
            spread, shaft = int(luck.integers(6, 17)), int(luck.integers(10, 45))
            cv2.fillPoly(ink, [np.array([(76, MIDDLE), (48, MIDDLE - spread), (48, MIDDLE + spread)])], 255)
            cv2.line(ink, (shaft, MIDDLE), (60, MIDDLE), 255 * int(luck.integers(2)), pen)
        case 4:
            cv2.arrowedLine(ink, (30, MIDDLE), (80, MIDDLE), 255, pen, tipLength=luck.uniform(0.2, 0.4))
        case 5:
            cv2.ellipse(ink, (MIDDLE, MIDDLE + 20), (30, 30), 0, 220, luck.uniform(290, 330), 255, pen)
            angle = luck.uniform(-50, 50) + 180 * luck.integers(2)
        case _:
            for y in range(36, 76, int(luck.integers(7, 13))):
                cv2.line(
                    ink, (int(luck.integers(30, 50)), y), (int(luck.integers(60, 80)), y), 255, min(pen, 3)
                )
    return cv2.warpAffine(ink, cv2.getRotationMatrix2D((MIDDLE, MIDDLE), angle, 1), (SIDE, SIDE))


def _crossed(ink: Array, luck: Generator) -> Array:
    """Now and then, what a line does to a glyph that it touches: it takes a strip away, or leaves a stub."""
    if luck.random() > 0.2:
        return _wobbled(ink, luck) if luck.random() < 0.2 else ink
    rows, columns = np.nonzero(ink)
    k, angle = luck.integers(len(rows)), luck.uniform(0, np.pi)
    erased = luck.random() < 0.5
    reach = (SIDE if erased else luck.uniform(3, 10)) * np.array([np.cos(angle), np.sin(angle)])
    a, b = (np.rint((columns[k], rows[k]) + side * reach).astype(int).tolist() for side in (-1, 1))
    return cv2.line(ink.copy(), a, b, 0 if erased else 255, int(luck.integers(1, 4)))


def _wobbled(ink: Array, luck: Generator) -> Array:
    """As a hand would bend it."""
    coarse = luck.normal(0, luck.uniform(1, 2.6), (2, 7, 7)).astype(np.float32)
    dx, dy = (cv2.resize(shifts, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC) for shifts in coarse)
    steps = np.arange(SIDE, dtype=np.float32)
    return cv2.remap(ink, dx + steps, dy + steps[:, None], cv2.INTER_LINEAR)


def _scanned(ink: Array, luck: Generator) -> Array:
    """Turned, slanted, made bolder or lighter, and taken at a low resolution with blur and noise."""
    turn, shear, stretch = luck.normal(0, 0.05), luck.normal(0, 0.08), np.exp(luck.normal(0, 0.09))
    linear = np.array([[stretch, shear - turn], [turn, 1]])
    center = np.array(ink.shape[::-1]) / 2
    ink = cv2.warpAffine(ink, np.column_stack([linear, center - linear @ center]), ink.shape[::-1])
    x, y, width, height = cv2.boundingRect(ink)
    patch: Array = np.pad(ink[y : y + height, x : x + width], 8).astype(np.float32) / 255
    if luck.random() < 0.4:
        patch = ((cv2.GaussianBlur(patch, (7, 7), 1.3) - luck.uniform(0.12, 0.5)) * 5 + 0.5).clip(0, 1)
    scale = np.exp(luck.uniform(np.log(0.25), 0))
    patch = cv2.resize(patch, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    patch = cv2.GaussianBlur(patch, (5, 5), luck.uniform(0.2, 0.6 + 0.7 * scale))
    patch = patch + luck.standard_normal(patch.shape, np.float32) * np.float32(luck.uniform(0, 0.05))
    kept = (patch > luck.uniform(0.2, 0.5) * patch.max()).view(np.uint8)
    if scale > 0.4 and luck.random() < 0.15:
        return np.asarray(kept, np.float32)
    return np.asarray(patch.clip(0) * cv2.dilate(kept, np.ones((3, 3), np.uint8)))
