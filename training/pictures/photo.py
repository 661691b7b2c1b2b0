"""A figure as a camera or a renderer would show it: no outlines, only light."""

from dataclasses import replace

import cv2
import numpy as np

from training.figures.figure import Figure, arc, unit
from training.luck import Luck
from training.pictures import grounds
from training.pictures.canvas import Canvas, Pen, coverage
from training.pictures.notes import annotate
from training.pictures.picture import Picture, multiply
from training.pictures.textures import cloud, decorate, direction, gloss, squares, texture
from waltz.vision.arrays import Array, blur

WOOD = np.array([0.85, 0.68, 0.47])
DISTINCT = (
    0.02  # an edge between closer colors cannot be seen. One or two can be guessed, and more get a line
)


def photograph(luck: Luck, side: int, figures: list[Figure]) -> Picture:
    base = luck.choice(
        (luck.vivid(), luck.vivid(), luck.pastel(), luck.gray(0.7, 1), luck.gray(0.15, 1), WOOD)
    )
    floors = (luck.gray(0.65, 1), luck.gray(0.1, 1), luck.gray(0, 0.08), base, WOOD, luck.vivid())
    floor = luck.choice(floors) * luck.uniform(0.6, 1.1)
    rendered = luck.chance(0.45)
    clay = rendered and luck.chance(0.25)  # one stuff under one light: a shadow is as dark as an unlit face
    floor = base * luck.uniform(0.85, 1) if clay else floor
    canvas = Canvas(side, floor, smooth=not rendered or luck.chance(0.8))
    if luck.chance(0.7):
        grounds.room(canvas, luck, figures[0], floor)
    if luck.chance(0.3 if rendered else 0.7):
        multiply(canvas, 1 + texture(luck, side) * luck.scale(0.01, 0.2))
    if luck.chance(0.2):
        canvas.rgba[:] = blur(canvas.rgba, luck.uniform(0.6, 2))
    shadow = np.zeros((side, side), np.float32)
    for figure in figures:
        sun = (clay or luck.chance(0.65)) * luck.uniform(0.25, 0.8)
        shadow = np.maximum(shadow, _floor_shadow(canvas, luck, figure, sun)) * (
            1 - coverage(side, figure.silhouette)
        )
        _faces(canvas, luck, figure, base, sun, clay=clay)
        if not rendered or luck.chance(0.25):
            _surfaces(canvas, luck, figure, base)
        _round_off(canvas, luck, figure, 0.12 if rendered else 0.45)
        if sun and figure.body_shadow:
            cover = coverage(side, figure.body_shadow)
            multiply(canvas, 1 - blur(cover, luck.scale(0.3, 1.5)) * sun * 0.8)
            shadow = np.maximum(shadow, cover)
        if luck.chance(0.2):
            annotate(canvas, luck, figure, Pen(luck.choice((np.zeros(3), np.ones(3))), luck.scale(0.7, 2.5)))
    if luck.chance(0.7):
        multiply(canvas, 1 + cloud(luck, side, luck.randint(2, 4)) * luck.uniform(0, 0.12))
    if luck.chance(0.04):
        grounds.watermark(canvas, luck)
    return Picture(
        canvas.pixels, [line for figure in figures if figure.solid for line in figure.lines], shadow
    )


def _floor_shadow(canvas: Canvas, luck: Luck, figure: Figure, sun: float) -> Array:
    """Hard, or softer with distance. Under the solid the floor is dim, and a shiny one mirrors it."""
    inside = coverage(canvas.side, figure.silhouette)
    cast = coverage(canvas.side, figure.floor_shadow if sun else ())
    if sun and luck.chance(0.5):
        near, both = (
            (2.5 * blur(inside, 5)).clip(0, 1),
            np.maximum(cast, inside * blur(cast, 2) * 2).clip(0, 1),
        )
        radius = luck.scale(0.8, 6)
        cast = blur(both, radius / 3) * near + blur(both, radius) * (1 - near)
    gain = 1 - cast * sun
    if luck.chance(0.45):
        below = np.roll(blur(inside, reach := luck.scale(1, 10)), luck.randint(0, round(4 + reach)), axis=0)
        gain *= 1 - below * luck.uniform(0.1, 0.85)
    multiply(canvas, gain)
    if luck.chance(0.05):
        mirrored = [ring + np.array([0, figure.size * 0.4]) for ring in figure.silhouette]
        canvas.fill(mirrored, luck.gray(0, 1), luck.uniform(0.05, 0.2))
    return cast


def _faces(canvas: Canvas, luck: Luck, figure: Figure, base: Array, sun: float, *, clay: bool) -> None:
    normals = np.array([face.normal for face in figure.faces]).reshape(-1, 3)
    sky = 1 + normals @ unit(luck.jitter(1, 3) + np.array([0, 0, 0.7])) * luck.scale(0.1, 0.6)
    tones = sky * (1 - sun) + sun * (normals @ figure.light).clip(0) * 1.2
    tones *= luck.uniform(0.75, 1.05) / max(tones.max(initial=0) * base.max(), base.max() ** 0.5 * 0.8, 0.1)
    if clay:
        tones = 1 - sun + sun * (normals @ figure.light).clip(0) / figure.light[2] * luck.uniform(0.8, 1)
        tones *= luck.uniform(0.85, 1) * sky**0.15
    bodies = [base, *(luck.choice((base, luck.vivid())) for _ in range(7))]
    motley = luck.chance(0.08)
    colors = [
        luck.vivid() if motley else bodies[f.body] * tone for f, tone in zip(figure.faces, tones, strict=True)
    ]
    if colors:
        canvas.fill(figure.silhouette, np.mean(colors, axis=0))
    for face, color in zip(figure.faces, colors, strict=True):
        canvas.fill(face.rings, color)
    labels = np.array(figure.labels)
    seam = Pen(base * luck.uniform(0.1, 0.6), luck.scale(0.6, 1.6), luck.uniform(0.4, 0.9))
    canvas.stroke(figure.lines[(labels == "crack") | (labels == "concave") & luck.chance(0.3)], seam)
    unseen = figure.lines[_unseen(canvas, figure)]
    if len(unseen) > 2 or luck.chance(0.4):
        canvas.stroke(unseen, replace(seam, alpha=luck.uniform(0.1, 0.35)))
    if luck.chance(0.1):
        canvas.stroke(figure.lines, replace(seam, color=luck.choice((seam.color, np.ones(3)))))
    elif luck.chance(0.3):  # rounded edges catch the light
        bevel = luck.scale(1, max(2, figure.grain / 7))
        for line in figure.lines[labels == "convex"][:16]:
            gleam = base * luck.uniform(0.5, 1.2) + luck.uniform(0, 0.4)
            canvas.stroke([line], Pen(gleam, bevel, luck.uniform(0.2, 0.8)))
            if bevel > 3:
                canvas.stroke(
                    [line + luck.jitter(bevel / 4)], Pen(gleam * luck.scale(0.3, 2), bevel / 3, 0.5)
                )


def _round_off(canvas: Canvas, luck: Luck, figure: Figure, odds: float) -> None:
    """As on dice and worn blocks: the outline's corners are round, and the faces shade into each other."""
    if not figure.solid or not luck.chance(odds):
        return
    radius, softness = 1 + figure.grain * luck.scale(0.02, 0.16), luck.uniform(0.1, 0.5)
    inside, pixels = coverage(canvas.side, figure.silhouette), canvas.pixels.astype(np.float32)

    def spread(share: Array, reach: float) -> Array:
        return np.asarray(blur(pixels * share[..., None], reach) / (blur(share, reach)[..., None] + 1e-6))

    kept = np.minimum(inside, ((blur(inside, radius) - 0.5) * 2.5 * radius + 0.6).clip(0, 1))
    rounded = cv2.blendLinear(spread(inside, radius * softness), spread(1 - inside, radius), kept, 1 - kept)
    canvas.pixels[:] = cv2.blendLinear(rounded, pixels, inside, 1 - inside).clip(0, 255)


def _unseen(canvas: Canvas, figure: Figure) -> Array:
    """Which lines have the same color on both sides."""
    step = 2 * unit(figure.lines[:, 1] - figure.lines[:, 0])[:, ::-1] * (-1, 1)
    x, y = (figure.lines.mean(axis=1) + np.array([step, -step])).clip(0, canvas.side - 1).astype(int).T
    colors = canvas.pixels[y, x] / 255
    return np.asarray(abs(colors[:, 0] - colors[:, 1]).max(axis=1) < DISTINCT)


def _surfaces(canvas: Canvas, luck: Luck, figure: Figure, base: Array) -> None:
    """Prints, reflections, grain and uneven light."""
    if luck.chance(0.3):
        decorate(
            canvas,
            luck,
            figure,
            luck.choice((luck.gray(0, 0.3), luck.gray(0.8, 1), luck.vivid(), base * 0.7)),
        )
    elif luck.chance(0.06):
        squares(canvas, luck, figure, Pen(base * 0.4, luck.scale(0.5, 1.2), luck.uniform(0.2, 0.7)))
    if luck.chance(0.14):
        gloss(canvas, luck, figure, luck.choice((luck.vivid(), base * 0.3, np.ones(3))))
    side, rough, uneven = canvas.side, luck.chance(0.6) * luck.scale(0.01, 0.12), luck.uniform(0, 0.1)
    gain = np.ones((side, side), np.float32)
    for face in figure.faces[:6]:
        change = cloud(luck, side, luck.randint(2, 4)) * uneven
        if rough:
            change += texture(luck, side, direction(luck, face.rings)) * rough
        if luck.chance(0.08):
            blob = face.rings[0].mean(axis=0) + arc() @ luck.jitter(figure.size / 8, 2, 2)
            change += blur(coverage(side, [blob]), luck.scale(0.8, 5)) * luck.uniform(-0.5, 0.6)
        gain += coverage(side, face.rings) * change
    multiply(canvas, gain)
