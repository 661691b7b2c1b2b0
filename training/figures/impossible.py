"""Figures that no solid has. Their lines are edges all the same, so that the network learns to mend none."""

from dataclasses import replace
from itertools import pairwise
from math import pi, tau

import numpy as np

from training.figures.figure import Face, Figure, heading, rotation, traced, unit
from training.luck import Luck
from waltz.vision.arrays import Array


def penrose(luck: Luck) -> Figure:
    """A ring of beams, in which the inner face of each beam is the outer face of the next."""
    sides, inner, blunt = luck.choice((3, 3, 3, 4, 4, 5, 6)), luck.scale(0.4, 3), luck.chance(0.7)
    start = luck.choice((pi / 2, -pi / 2, 0))
    stretch = [luck.scale(1, 2) if sides == 4 else 1, 1]

    def corner(side: int, level: int, next_level: int) -> Array:
        normals = [heading(start + tau * (k % sides) / sides) for k in (side, side + 1)]
        reach = [inner * stretch[side % 2] + level, inner * stretch[(side + 1) % 2] + next_level]
        return np.linalg.solve(normals, reach)

    tip = [(1, 2, 1)] if blunt else [(1, 2, 2), (0, 2, 2)]
    walk = [(-1, 0, 0), (0, 0, 1), (1, 1, 2), *tip, (0, 1, 2), (-1, 0, 1), (-1, 0, 0)]
    rings = [np.array([corner(side + k, a, b) for k, a, b in walk]) for side in range(sides)]
    faces = [Face([ring], unit(abs(luck.jitter(1, 3)))) for ring in rings]
    return replace(traced(luck, rings, solid=True), faces=faces)


def fork(luck: Luck) -> Figure:
    """Six parallel lines, whose two ends disagree about which of them bound a prong."""
    xs = np.cumsum([1 + luck.chance(0.4) * luck.uniform(-0.3, 0.6) for _ in range(6)])
    length, drop = luck.uniform(4, 12), luck.uniform(0.4, 0.9)
    top, bottom = np.column_stack([xs, np.zeros(6)]), np.column_stack([xs, np.full(6, length)])
    if luck.chance(0.5):  # a flat comb with three teeth
        top[[0, 5], 1] -= luck.uniform(0.8, 2)
        paths = [top[[0, 5]], top[[1, 2]], top[[3, 4]]]
        prongs = [(0, 1, 2), (3, 4, 5)] if luck.chance(0.8) else [(0, 1), (2, 3), (4, 5)]
    else:  # a thick arch with two legs
        top[:, 1] -= [2 + drop, 2, 0, 0, -drop, 2]
        eaves = np.array([top[0], top[0] + top[5] - top[1], top[5]])
        paths = [top[[0, 1, 5]], eaves, top[[2, 3]], top[[3, 4]]]
        prongs = [(0, 1), (2, 3), (4, 5)]
    capped = luck.chance(0.5)
    for prong in prongs:
        left, right = bottom[prong[0]], bottom[prong[-1]]
        if len(prong) == 3:
            bottom[prong[1], 1] += -drop if capped else drop
        paths.append(bottom[list(prong)])
        if capped:
            paths.append(np.array([left, (left + right) / 2 + (0, drop), right]))
    figure = traced(luck, [*paths, *np.stack([top, bottom], axis=1)], solid=True)
    return figure.moved(rotation(luck.choice((0, pi / 2, pi, luck.angle()))), np.zeros(2))


def redrawn(luck: Luck, figure: Figure) -> Figure:
    """A solid with one inner line left out, or led to another corner of its face."""
    inner = [k for k, label in enumerate(figure.labels) if label != "occluding"] or [0]
    lines = list(figure.lines)
    start = luck.row(lines.pop(luck.choice(inner)))
    rings = [ring for ring in figure.silhouette if np.isclose(ring, start).all(axis=1).any()]
    if rings and luck.chance(0.75):
        end = luck.choice([(a + b) / 2 if luck.chance(0.3) else a for a, b in pairwise(luck.choice(rings))])
        lines.append(np.array([start, end]))
    return traced(luck, lines, solid=True)


def wireframe(figure: Figure) -> Figure:
    lines = np.concatenate([figure.lines, figure.hidden])
    labels = [*figure.labels, *["convex"] * len(figure.hidden)]
    return replace(figure, lines=lines, labels=labels, hidden=figure.hidden[:0])
