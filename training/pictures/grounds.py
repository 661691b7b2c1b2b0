"""What lies behind a figure: paper with its rulings, or a floor with its tiles."""

from math import pi

import numpy as np

from training.figures.figure import Figure, across, heading, rectangle
from training.luck import Luck
from training.pictures.canvas import Canvas, Pen
from training.pictures.lettering import write
from training.pictures.textures import decal, hatch
from waltz.vision.arrays import Array

RULINGS = (
    (0,),
    (0, pi / 2),
    (0, pi / 2),
    (pi / 6, pi / 2, -pi / 6),
    (pi / 6, pi / 2, -pi / 6),
    (pi / 6, -pi / 6),
)


def ruling(canvas: Canvas, luck: Luck, figure: Figure, ink: Pen) -> None:
    """Lined, squared, isometric or dotted paper."""
    color, strength = luck.choice(((ink.color, 0.55), (luck.gray(0.5, 0.8), 1), (luck.vivid(), 0.9)))
    pen = Pen(color, min(luck.scale(0.4, 1.3), ink.width), luck.uniform(0.1, strength))
    pitch, turn = luck.scale(6, 28), luck.gauss(0, 0.04) * luck.chance(0.3)
    if luck.chance(0.35):  # the figure is drawn on the paper's lines
        origin, step = luck.row(figure.corners), max(7, figure.grain / luck.randint(1, 4))
        axes = figure.axes if luck.chance(0.6) else np.eye(2)
        for along, away in zip(axes, np.roll(axes, 1, axis=0), strict=True):
            starts = origin + np.arange(-40, 41)[:, None, None] * step * away
            canvas.stroke(starts + np.outer([-2, 2], along) * canvas.side, pen)
    elif luck.chance(0.25):
        rows, columns = np.mgrid[: canvas.side / pitch * 1.2, : canvas.side / pitch + 1]
        spots = np.stack([rows * 0.866, columns + rows % 2 / 2] if luck.chance(0.6) else [rows, columns], -1)
        canvas.stroke(spots.reshape(-1, 1, 2) * pitch + [[0], [0.1]], Pen(color, luck.uniform(1, 2), 0.6))
    else:
        for angle in luck.choice(RULINGS):
            canvas.rule(angle + turn, pitch, pen)


def page(canvas: Canvas, luck: Luck, figure: Figure, ink: Pen) -> None:
    """Frames, horizons, ground and the text round about."""
    (low, high), side = figure.box, canvas.side
    thin = Pen(
        ink.color, min(ink.width * luck.uniform(0.4, 1.2), 2.5), luck.choice((1, luck.uniform(0.3, 1)))
    )
    if luck.chance(0.16):
        corner = low - luck.scale(3, 30)
        frame = rectangle(*corner, *(high + luck.scale(3, 30) - corner))
        canvas.fill([frame], luck.pastel(), luck.chance(0.3) * 0.5)
        canvas.stroke([frame], thin)
    elif luck.chance(0.05):  # the cell of a table
        walls = np.array([low - luck.scale(3, 25), high + luck.scale(3, 25)])
        canvas.stroke(
            [np.array(ends) for x, y in walls for ends in ([(x, 0), (x, side)], [(0, y), (side, y)])], thin
        )
    if luck.chance(0.1):
        canvas.stroke([np.array([(0, y := luck.uniform(low[1] - 20, high[1] + 8)), (side, y)])], thin)
    if luck.chance(0.06):
        top = luck.uniform(figure.middle[1], high[1])
        hatch(canvas, luck, [rectangle(low[0] - 25, top, high[0] - low[0] + 50, high[1] - top + 8)], ink)
    if luck.chance(0.04) and figure.solid:
        tiles(canvas, luck, figure, Pen(thin.color, thin.width * 0.6, 0.5))
    if luck.chance(0.15):
        height = luck.scale(4, 12)
        for y in np.arange(luck.uniform(0, height), side + height, height * 1.9):
            if not low[1] - height < y < high[1] + height and luck.chance(0.7):
                write(canvas, luck, "sentence", np.array([luck.uniform(0, side), y]), height, ink.color)


def horizon(canvas: Canvas, luck: Luck, figure: Figure, ink: Pen) -> None:
    """A line right across the picture, and through the figure."""
    along = heading(luck.choice((0, 0, 0, pi / 2, luck.angle()))) * canvas.side * 2
    through = luck.choice((luck.row(figure.corners), luck.arrays.uniform(*figure.box)))
    pen = Pen(ink.color, min(2, ink.width * luck.uniform(0.4, 0.9)))
    canvas.stroke([through + np.array([-along, along])], pen)


def desk(canvas: Canvas, luck: Luck, figures: list[Figure]) -> None:
    """The sheet ends, and what it lies on shows round it."""
    corners = np.vstack([figure.box for figure in figures])
    low, high = corners.min(axis=0), corners.max(axis=0)
    outward = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (luck.scale(3, 30) + abs(luck.jitter(8, 4, 2)))
    sheet = (rectangle(*low, *(high - low))[:4] + outward)[[0, 3, 2, 1, 0]]
    color = luck.choice((luck.gray(0.05, 0.8), luck.vivid() * 0.7))
    canvas.fill([rectangle(-999, -999, 2999, 2999), sheet], color)


def watermark(canvas: Canvas, luck: Luck) -> None:
    """Pale text across everything."""
    before, color, turn = canvas.pixels.copy(), luck.gray(0.2, 1), luck.choice((0, -0.6))
    for _ in range(luck.randint(1, 4)):
        write(canvas, luck, "word", luck.arrays.uniform(0, canvas.side, 2), luck.scale(9, 35), color, turn)
    strength = luck.uniform(0.15, 0.5)
    canvas.pixels[:] = before * (1 - strength) + canvas.pixels * strength


def tiles(canvas: Canvas, luck: Luck, figure: Figure, pen: Pen) -> None:
    """A grid, planks or a checkerboard on the floor, in the figure's perspective."""
    pitch, count = luck.scale(0.15, 1.3), luck.choice((4, 8, 14))
    along = heading(luck.angle() * luck.chance(0.5))
    frame, shift = np.array([along, across(along)]) * pitch, luck.jitter(0.3)

    def shown(shapes: Array) -> Array:
        points = (shapes @ frame + shift) @ figure.floor[:, :2].T + figure.floor[:, 2]
        points = points[(points[..., 2] > 0.15).all(axis=1)]
        return np.asarray(points[..., :2] / points[..., 2:])

    cells = np.mgrid[-count:count, -count:count].reshape(2, -1).T[:, None]
    if luck.chance(0.3):
        black = cells[cells.sum(axis=(1, 2)) % 2 == 0]
        canvas.fill(shown(black + rectangle(0, 0, 1, 1)), pen.color, pen.alpha)
    else:
        for step in np.eye(2)[: 1 + luck.chance(0.8)]:
            canvas.stroke(
                shown(cells + np.outer([0, 1], step)), Pen(pen.color, pen.width, pen.alpha, cap="butt")
            )


def mat(canvas: Canvas, luck: Luck, figure: Figure) -> None:
    """A square of floor under the figure."""
    ring = rectangle(-1, -1, 2, 2) * luck.scale(0.9, 3) @ figure.floor[:, :2].T + figure.floor[:, 2]
    canvas.fill([ring[:, :2] / np.maximum(ring[:, 2:], 0.2)], luck.choice((luck.gray(0.1, 1), luck.vivid())))


def room(canvas: Canvas, luck: Luck, figure: Figure, floor: Array) -> None:
    """Walls, a table's edge, a mat, and things that lie about."""
    side = canvas.side
    if luck.chance(0.4):
        color = luck.choice((floor * luck.uniform(0.4, 0.85), floor + luck.uniform(0.1, 0.5), luck.vivid()))
        tiles(canvas, luck, figure, Pen(color, luck.scale(0.5, 2), luck.uniform(0.4, 1)))
    if luck.chance(0.14):
        mat(canvas, luck, figure)
    for _ in range(luck.choice((0, 0, 0, 1, 1, 2))):
        along = heading(luck.gauss(0, 0.1) if luck.chance(0.65) else luck.angle())
        wall = rectangle(-2, -3, 4, 3) @ [along, across(along)] * side + (
            side / 2,
            luck.uniform(0, 0.7) * side,
        )
        canvas.fill([wall], luck.choice((luck.gray(0.05, 1), floor * luck.uniform(0.6, 1.3), luck.pastel())))
    for _ in range(luck.chance(0.2) * luck.randint(1, 8)):
        frame = luck.jitter(luck.scale(4, 30), 2, 2)
        decal(
            canvas, luck, luck.arrays.uniform(0, side, 2), frame, luck.choice((luck.vivid(), luck.gray(0, 1)))
        )
    if luck.chance(0.08):  # the picture ends, and the page begins
        border = rectangle(*luck.jitter(4) - 10, *luck.jitter(5) + side + 20)
        canvas.stroke([border], Pen(luck.gray(0.9, 1), 28, cap="projecting"))
