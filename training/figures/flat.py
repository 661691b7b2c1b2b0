"""Figures with no polyhedron in them. They are drawn like the others, so only their shape gives them away."""

from dataclasses import replace
from itertools import pairwise, product
from math import pi, tau

import numpy as np
import shapely

from training.figures.figure import Figure, across, arc, rectangle, rings_of, rotation, traced
from training.luck import Luck
from waltz.vision.arrays import Array

Paths = list[Array]


def flat(luck: Luck) -> Figure:
    if luck.chance(0.33):
        paths, curves = luck.weighted({_turned: 5, _handle: 1.5, _plot: 1, _ball: 1, _plate: 1, _map: 1.5})(
            luck
        )
        return traced(luck, paths, solid=False, curves=curves)
    kinds = {
        _table: 2,
        _flowchart: 4,
        _tree: 2,
        _chart: 2,
        _layers: 2,
        _plan: 3,
        _tiling: 3,
        _net: 3,
        _geometry: 5,
    }
    figure = traced(luck, luck.weighted(kinds)(luck), solid=False)
    return replace(figure, axes=np.array([[1, 0], [0.7, 0.7], [0, -1]]))


def _table(luck: Luck) -> Paths:
    xs, ys = (
        np.cumsum([luck.scale(1, luck.choice((1, 3))) for _ in range(luck.randint(2, 6))]) for _ in "xy"
    )
    return [rectangle(x, y, u - x, v - y) for (x, u), (y, v) in product(pairwise(xs), pairwise(ys))]


def _flowchart(luck: Luck) -> Paths:
    width, height = luck.uniform(0.5, 0.8), luck.uniform(0.25, 0.6)
    box = rectangle(-1, -1, 2, 2)
    outlines = [box, box, box, arc(steps=4), arc(steps=6), box @ np.array([[0.8, 0], [-0.25, 1]])]
    cells, paths = [(0, 0)], []
    for _ in range(luck.randint(2, 16)):
        x, y = luck.choice(cells)
        step = luck.choice([(1, 0), (-1, 0), (0, 1), (0, 1), (1, 1), (-1, 1)])
        if (cell := (x + step[0], y + step[1])) not in cells:
            cells.append(cell)
            rim = np.array([0, height / 2] if step[1] else [step[0] * width / 2, 0])
            paths.append(np.array([rim + np.array([x, y]), cell - rim]))
    return paths + [luck.choice(outlines) * (width / 2, height / 2) + cell for cell in cells]


def _tree(luck: Luck) -> Paths:
    """Boxes in rows, each hung from one above by an elbow."""
    width, height, row = luck.uniform(0.6, 0.9), luck.uniform(0.2, 0.4), [0.0]
    paths, step = [rectangle(-width / 2, 0, width, height)], height * luck.uniform(1.4, 2.2)
    for level in range(1, depth := luck.randint(2, 3) + 1):
        y, below = level * step, []
        for x in row:
            for child in luck.choice(
                [(x - 2.0 ** (depth - level - 2), x + 2.0 ** (depth - level - 2))] * 3 + [(x,)]
            ):
                elbow = y - (step - height) / 2
                paths.append(np.array([(x, y - step + height), (x, elbow), (child, elbow), (child, y)]))
                paths.append(rectangle(child - width / 2, y, width, height))
                below.append(child)
        row = below
    return paths


def _chart(luck: Luck) -> Paths:
    heights = [luck.uniform(0.5, 5) for _ in range(luck.randint(3, 7))]
    axes, width = np.array([(-0.5, -5.5), (-0.5, 0), (len(heights) + 0.3, 0)]), luck.choice((1, 0.7, 0.5))
    if luck.chance(0.4):
        return [axes, np.array([(x, -height) for x, height in enumerate([0, *heights, 0])])]
    return [axes, *(rectangle(x, -height, width, height) for x, height in enumerate(heights))]


def _layers(luck: Luck) -> Paths:
    """A pyramid chart, or a funnel."""
    levels = np.linspace(luck.choice((0, 0, 0.25)), 1, luck.randint(3, 7))
    shape, gap = (luck.uniform(0.4, 0.9), luck.choice((1, 1, -1))), luck.choice((0, 0, 0.03))
    return [
        np.array([(-a, a), (a, a), (b, b), (-b, b), (-a, a)]) * shape
        for a, b in zip(levels, levels[1:] - gap, strict=False)
    ]


def _plan(luck: Luck) -> Paths:
    """Rooms, or the flat view of a machine part."""
    rooms = [(0.0, 0.0, luck.uniform(0.7, 1.8), 1.0)]
    for _ in range(luck.randint(1, 7)):
        x, y, w, h = rooms.pop(luck.randrange(min(2, len(rooms))))
        t = luck.uniform(0.3, 0.7)
        beside = [(x, y, w * t, h), (x + w * t, y, w - w * t, h)]
        rooms += beside if w > h else [(x, y, w, h * t), (x, y + h * t, w, h - h * t)]
    paths = [rectangle(*room) for room in luck.sample(rooms, max(2, len(rooms) - luck.randint(0, 2)))]
    if luck.chance(0.3):
        return [*paths, *(path * (luck.uniform(0.4, 1), 1) + (2, 0) for path in paths[:1])]
    return [path[luck.chance(0.2) :] for path in paths]


def _tiling(luck: Luck) -> Paths:
    hexagon, height = arc(pi / 6, pi / 6 + tau, 6) / 3**0.5, 3**0.5 / 2
    tile, row = luck.choice(
        [
            (hexagon, (0.5, height)),
            (np.array([(0, 0), (1, 0), (0.5, height), (0, 0)]), (0.5, height)),
            (np.array([(0, 0), (0.5, height), (1, 0), (0.5, -height), (0, 0)]), (0.5, height)),
            (rectangle(0, 0, 1, 0.5), (0.5, 0.5)),
            (arc(pi / 8, pi / 8 + tau, 8) * 0.5412, (0, 1)),
            (np.array([(0, 0), (1, 0), (0, 1), (0, 0)]), (0, 1)),
        ]
    )
    cells = product(range(luck.randint(3, 6)), range(luck.randint(3, 6)))
    return [tile + np.array([i + j * row[0] % 1, j * row[1]]) for i, j in cells]


def _net(luck: Luck) -> Paths:
    """Polygons, each unfolded from a side of another."""
    sides = luck.choice((3, 4, 4, 4, 5, 6))
    others = luck.choice([[sides], [sides], [3], [4], [3, 4]])
    paths = [arc(pi / sides, pi / sides + tau, sides)]
    for _ in range(luck.randint(5, 14)):
        ring = luck.choice(paths[:1] + paths[-2:])
        k, count = luck.randrange(len(ring) - 1), luck.choice(others)
        step = ring[k] - ring[k + 1]
        turns = arc(steps=count)[:-1]
        new = ring[k + 1] + np.cumsum([(0, 0), *(turns[:, :1] * step + turns[:, 1:] * across(step))], axis=0)
        if not shapely.intersects(
            shapely.Polygon(new).buffer(-0.01), [shapely.Polygon(p) for p in paths]
        ).any():
            paths.append(new)
    stretch = (luck.scale(0.6, 1.6), 1) if sides == 4 else (1, 1)
    return [path * stretch for path in paths]


def _geometry(luck: Luck) -> Paths:
    """A polygon of a school book, perhaps with a height or some other line."""
    a, b = luck.uniform(-0.2, 1), luck.uniform(0.5, 1.1)
    triangle = np.array([(0, 0), (1, 0), (a, -b), (0, 0)])
    slanted = np.array([(0, 0), (1, 0), (1 + luck.choice((a, -a / 2, 0)) / 2, -b), (a / 2, -b), (0, 0)])
    star = arc(steps=10) * np.resize([1, 0.45], 11)[:, None] @ rotation(pi / 2)
    box = rectangle(0, 0, 1, b)
    return luck.choice(
        [
            [triangle],
            [triangle, np.array([(a, -b), (a, 0), (0, 0)])],
            [triangle, (triangle[:3] + triangle[[2, 2, 2]])[:2] / 2],
            [triangle, rectangle(0, 0, 1, luck.uniform(0.5, 1))],
            [slanted],
            [box, *[box[[0, 2]], box[[1, 3]]][: luck.randint(0, 2)]],
            [box, box * luck.uniform(0.4, 0.8) + luck.uniform(0.1, 0.5)],
            [arc(steps=luck.randint(5, 8))],
            [star],
            [np.array([(0, 1), (3, 1), (3, 2), (5, 0), (3, -2), (3, -1), (0, -1), (0, 1)])],
        ]
    )


def _turned(luck: Luck) -> tuple[Paths, Paths]:
    """What a lathe makes: a cylinder, a cone, a bolt or a handle, from above or from the side."""
    tilt, y, paths, curves = (
        luck.choice((0.001, luck.uniform(0.15, 0.5), luck.uniform(0.15, 0.5))),
        0.0,
        [],
        [],
    )
    for part in range(luck.choice((1, 1, 1, 2, 3))):
        radius, height = luck.uniform(0.4, 0.7) * 1.6**part, luck.scale(0.5, 2.5)
        top = radius * luck.choice((1, 1, 1, 0.6, 0.001))
        paths += [np.array([(side * top, y), (side * radius, y + height)]) for side in (-1, 1)]
        curves.append((arc(-pi / 3, pi * 4 / 3) if part else arc()) * (top, top * tilt) + (0, y))
        rings = np.linspace(y + height, y, 8 if top == radius and luck.chance(0.15) else 1, endpoint=False)
        curves += [arc(0, pi, 12) * (radius, radius * tilt) + (0, level) for level in rings]
        y += height
    turn = rotation(luck.choice((0, 0, 0, pi / 2, luck.angle())))
    return [path @ turn for path in paths], [curve @ turn for curve in curves]


def _handle(luck: Luck) -> tuple[Paths, Paths]:
    """A vase or a handle, from the side."""
    along = np.linspace(0, luck.uniform(2, 7), 30)
    radii = 0.7 + np.sin(along[:, None] * luck.jitter(1.5, 3) + luck.jitter(2, 3)).sum(axis=1) * 0.18
    sides = [np.column_stack([along, sign * radii]) for sign in (1, -1)]
    collars = np.stack(sides, axis=1)[[0, -1, *luck.sample(range(1, 29), luck.randint(0, 3))]]
    turn = rotation(luck.choice((0, pi / 2)))
    return list(collars @ turn), [side @ turn for side in sides]


def _plot(luck: Luck) -> tuple[Paths, Paths]:
    walks = [luck.jitter(0.06, 30).cumsum().clip(-0.45, 0.45) + 0.5 for _ in range(luck.randint(1, 3))]
    frame = rectangle(0, 0, width := luck.uniform(1, 2.2), 1)
    return [frame[luck.choice((0, 2)) :]], [np.column_stack([np.linspace(0, width, 30), y]) for y in walks]


def _ball(luck: Luck) -> tuple[Paths, Paths]:
    """A sphere, or a pie chart."""
    spokes = [np.array([(0, 0), point]) for point in luck.rows(arc()[:-1], 5)]
    return spokes, [arc(), arc(0, pi) * (1, 0.3)][: luck.randint(1, 2)]


def _plate(luck: Luck) -> tuple[Paths, Paths]:
    return [rectangle(-2, -1.2, 4, 2.4)], [arc() * luck.uniform(0.3, 1) + (x, 0) for x in (-0.9, 0.9)]


def _map(luck: Luck) -> tuple[Paths, Paths]:
    """Countries, with straight or winding borders."""
    land = shapely.Polygon((arc(steps=14) * (1 + luck.jitter(0.15, 15, 1)))[:-1])
    cells = shapely.voronoi_polygons(shapely.multipoints(luck.jitter(0.5, luck.randint(6, 14), 2)))
    borders = [shapely.segmentize(cell & land, 0.08) for cell in shapely.get_parts(cells)]
    waves, rough = luck.jitter(14, 2, 2), luck.uniform(0.015, 0.05)
    rings = [ring + rough * np.sin(ring @ waves) for border in borders for ring in rings_of(border)]
    return [np.array([(-1, 1.3), (-0.4, 1.3)])], rings
