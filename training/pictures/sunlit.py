"""A bare scene under one hard light, where only its shape and tone tell a shadow from a face."""

import numpy as np

from training.figures.figure import Figure
from training.luck import Luck
from training.pictures import grounds
from training.pictures.canvas import Canvas, Pen, coverage
from training.pictures.notes import annotate
from training.pictures.picture import Picture, multiply
from training.pictures.textures import cloud, hatch, texture
from waltz.vision.arrays import blur


def sunlit(luck: Luck, side: int, figure: Figure) -> Picture:
    canvas = (_rendered if luck.chance(0.7) else _tinted)(luck, side, figure)
    return Picture(canvas.pixels, list(figure.lines), coverage(side, figure.shadows))


def _rendered(luck: Luck, side: int, figure: Figure) -> Canvas:
    floor = luck.choice(
        (
            luck.gray(0.55, 0.95),
            luck.gray(0.15, 0.8),
            luck.vivid() * 0.7,
            luck.pastel() * luck.uniform(0.6, 1),
        )
    )
    colors = [
        luck.choice((luck.vivid(), luck.vivid(), luck.pastel(), luck.gray(0.4, 1), floor)) for _ in range(8)
    ]
    sun, soft, rough = luck.uniform(0.25, 0.7), luck.chance(0.3) * luck.scale(0.5, 3), luck.chance(0.45)
    canvas, sky = Canvas(side, floor), luck.jitter(luck.choice((0.06, 0.14, 0.14)), 3)
    if luck.chance(0.15):
        grounds.mat(canvas, luck, figure)
    viewport = luck.chance(0.35)  # of a modeling program, with a grid and axes
    if viewport:
        color = luck.choice((floor * luck.uniform(0.4, 0.85), floor + 0.3, luck.vivid()))
        grounds.tiles(canvas, luck, figure, Pen(color, luck.scale(0.5, 1.8)))
    cast = coverage(side, figure.floor_shadow)
    multiply(canvas, 1 - sun * (blur(cast, soft) if soft else cast))
    if rough:
        multiply(canvas, 1 + texture(luck, side) * luck.scale(0.02, 0.16))
    canvas.fill(figure.silhouette, colors[0] * (1 - sun))
    for face in figure.faces:
        ambient = (1 - sun) * (1 + face.normal @ sky)
        canvas.fill(face.rings, colors[face.body] * (ambient + sun * (face.normal @ figure.light).clip(0)))
        if figure.body_shadow:
            with canvas.within(face.rings):
                canvas.fill(figure.body_shadow, colors[face.body] * ambient)
    canvas.stroke(figure.lines[np.array(figure.labels) == "crack"], Pen(np.zeros(3), 1, 0.4))
    if viewport and luck.chance(0.4):
        annotate(canvas, luck, figure, Pen(luck.vivid(), luck.scale(0.7, 2)))
    if rough:
        multiply(canvas, 1 + cloud(luck, side, 3) * 0.05 + texture(luck, side) * luck.uniform(0, 0.02))
    return canvas


def _tinted(luck: Luck, side: int, figure: Figure) -> Canvas:
    paper = luck.choice((np.ones(3), np.ones(3), luck.gray(0.85, 1)))
    canvas, ink = Canvas(side, paper), Pen(luck.gray(0, 0.25), luck.scale(0.4, 2))
    unlit = [ring for face in figure.faces if face.normal @ figure.light < 0 for ring in face.rings]
    dark = [*figure.shadows, *(unlit if luck.chance(0.6) else [])]
    if dark and luck.chance(0.4):
        hatch(canvas, luck, dark, ink)
    else:
        canvas.fill(dark, paper * luck.uniform(0.35, 0.88))
    if luck.chance(0.35):
        canvas.stroke(figure.shadows, Pen(ink.color, ink.width * luck.choice((1, 0.6))))
    canvas.stroke(figure.lines, ink)
    return canvas
