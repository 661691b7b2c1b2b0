"""The solids that are shown: those of the exercises, and others that books and photographs are full of."""

from collections.abc import Callable
from itertools import permutations, product
from math import pi

import numpy as np
from manifold3d import CrossSection, Manifold

from training.figures.figure import arc, unit
from training.luck import Luck
from waltz.scenes import shapes
from waltz.vision.arrays import Array

GOLDEN = (1 + 5**0.5) / 2


def box(luck: Luck) -> Manifold:
    spread = luck.choice((1, 1, 1.5, 2, 2, 3.5, 5))
    return Manifold.cube([luck.scale(1 / spread, spread) for _ in "xyz"], True)


def prism(luck: Luck) -> Manifold:
    solid = _column(_base(luck), luck.scale(0.4, 3.5))
    return _laid(solid, luck) if luck.chance(0.45) else solid


def pyramid(luck: Luck) -> Manifold:
    """Whole or cut off, single or double, and at times with a prism for a waist."""
    base, height, top = _base(luck), luck.scale(0.9, 2.6), luck.choice((0, 0, 0, luck.uniform(0.3, 0.75)))
    waist, lean = luck.chance(0.2) * luck.scale(0.4, 2), luck.jitter(0.4) * luck.chance(0.15)
    levels = [(base, 0.0), (base, waist), (base * top + lean, waist + height)]
    if luck.chance(0.3):
        levels.append((base * top, -height))
    return _hull(np.vstack([np.insert(ring, 2, z, axis=1) for ring, z in levels]))


def regular(luck: Luck) -> Manifold:
    """A Platonic solid, or one of its kin."""
    seeds: list[tuple[float, float, float]] = luck.choice(
        [
            [(1, 0, 0)],
            [(1, 0, 0)],
            [(0, 1, GOLDEN)],
            [(1, 1, 1), (0, 1 / GOLDEN, GOLDEN)],
            [(1, 1, 0)],
            [(1, 1, 1), (2, 0, 0)],
            [(0, 1, 2), (0, 2, 1)],
        ]
    )
    signs = np.array(list(product((1, -1), repeat=3)))
    points = np.vstack([np.roll(seed, turn) * signs for seed in seeds for turn in range(3)])
    solid = _hull(signs[signs.prod(axis=1) > 0] if luck.chance(0.15) else points)
    return solid.rotate([luck.uniform(0, 360) * luck.chance(0.5) for _ in "xyz"])


def crystal(luck: Luck) -> Manifold:
    """A block, cut by families of planes that mirror each other."""
    solid, cubic = Manifold.cube([2, 2, 2], True), luck.chance(0.35)
    for form in luck.sample([(1, 1, 1), (1, 1, 0), (1, 0, 1), (0, 1, 1), (2, 1, 0)], 1 if cubic else 2):
        reach = sum(form) / np.linalg.norm(form) * luck.uniform(0.5, 0.88)
        forms = permutations(form) if cubic and 2 not in form else [form]
        for normal in sorted({signed for f in forms for signed in product(*((k, -k) for k in f))}):
            solid = solid.trim_by_plane(unit(np.array(normal)), -reach)
    lean = luck.chance(0.25) * luck.uniform(-0.4, 0.4)
    return solid.transform([[1, 0, 0, 0], [0, 1, 0, 0], [lean, 0, 1 if cubic else luck.scale(0.7, 2), 0]])


def section(luck: Luck) -> Manifold:
    """A wedge, a house, or a beam shaped like a letter."""
    a, b, c = luck.uniform(0.12, 0.4), luck.uniform(0.12, 0.4), luck.uniform(0.4, 0.75)
    if luck.chance(0.25):  # of thin plates
        a, b = luck.uniform(0.03, 0.12), luck.uniform(0.04, 0.12)
    half = [(1 - a, 0), (1 - a, b / 2), (0.5 + a / 4, b / 2), (0.5 + a / 4, 1 - b / 2), (1 - a, 1 - b / 2)]
    outlines: list[list[tuple[float, float]]] = [
        [(0, 0), (1, 0), (0, 1)],
        [(0, 0), (1, 0), (luck.choice((0, 0.5, c)), 1)],
        [(0, 0), (1, 0), (1, c), (0.5, 1), (0, c)],
        [(0, 0), (1, 0), (1 - a, c), (luck.choice((0, a)), c)],
        [(0, 0), (1, 0), (1, b), (a, 1), (0, 1)],
        [(0, 0), (1, 0), (1, b), (a, b), (a, 1), (0, 1)],
        [(0, 0), (1, 0), (1, 1), (1 - a, 1), (1 - a, b), (a, b), (a, 1), (0, 1)],
        [(0, 0), (1, 0), (1, b), (1 - a, b), (1 - a, 1), (a, 1), (a, b), (0, b)],
        [*half, (1 - a, 1), (a, 1), *((1 - x, y) for x, y in reversed(half))],
    ]
    solid = shapes.extrusion(luck.choice(outlines)).scale([luck.scale(0.7, 1.8), 1, luck.scale(0.3, 3)])
    return solid.rotate([luck.choice((90, 90, 90, 90, 0, -90)), 0, luck.choice((0, 90, 90, 180))])


def worked(luck: Luck) -> Manifold:
    """A block with steps, slots and holes; a long one is a carpenter's joint."""
    features = luck.sample(shapes.FEATURES, luck.choice((1, 1, 1, 2, 2, 3)))
    solid = shapes.stairs(luck) if luck.chance(0.1) else shapes.machined(shapes.block, *features)(luck)
    spread = luck.choice((1.3, 1.6, 2.5))
    return solid.scale([luck.scale(1 / spread, spread) for _ in "xyz"])


def polycube(luck: Luck) -> Manifold:
    return sum(_cubes(luck), Manifold())


def single(luck: Luck) -> list[Manifold]:
    kinds = {box: 26, prism: 10, pyramid: 15, regular: 6, crystal: 6, section: 15, worked: 22, polycube: 4}
    solid = luck.weighted(kinds)(luck)
    return [solid.rotate(luck.jitter(20, 3)) if luck.chance(0.08) else solid]


def group(luck: Luck) -> list[Manifold]:
    """Solids side by side on a floor."""
    solids = [_fitted(luck.choice((box, box, box, prism, pyramid, section, worked))(luck)) for _ in range(3)]
    return shapes.arrange([_always(solid) for solid in solids[: luck.choice((2, 2, 3))]], luck)


def stack(luck: Luck) -> list[Manifold]:
    solids, height, taper = [], 0.0, luck.uniform(0.6, 1)
    for level in range(count := luck.choice((2, 2, 3))):
        kind = luck.choice((box, box, pyramid, section, prism)) if level == count - 1 else box
        solid = _fitted(kind(luck)).scale([luck.uniform(0.5, 1) * taper**level] * 3)
        solid = solid.rotate([0, 0, luck.chance(0.45) * luck.uniform(0, 90)])
        if level and luck.chance(0.2):  # it leans
            solid = solid.rotate([luck.uniform(-25, 25), 0, 0])
            solid = solid.translate([0, 0, -solid.bounding_box()[2]])
        solids.append(solid.translate([*luck.jitter(0.06), height]))
        height = solids[-1].bounding_box()[5]
    return solids


def arch(luck: Luck) -> list[Manifold]:
    post, height, eave = luck.uniform(0.15, 0.35), luck.uniform(0.4, 1), luck.choice((0, 0.08))
    depth = luck.uniform(0.15, 0.5)
    lintel = shapes.box((-eave, depth + eave), (-eave, 1 + eave), (height, height + post))
    parts = [lintel, *(shapes.box((0, depth), (y, y + post), (0, height)) for y in (0, 1 - post))]
    return [sum(parts, Manifold())] if luck.chance(0.4) else parts


def subject(luck: Luck) -> list[Manifold]:
    """One solid, or a few that do not overlap."""
    return luck.weighted({single: 77, group: 11, stack: 8, arch: 2, _cubes: 2})(luck)


def _cubes(luck: Luck) -> list[Manifold]:
    cells, count = {(0, 0, 0)}, luck.randint(2, 7)
    while len(cells) < count:
        x, y, z = luck.choice(sorted(cells))
        cells.add(luck.choice([(x + 1, y, z), (x, y + 1, z), (x, y, z + 1)]))
    return [Manifold.cube([1, 1, 1]).translate(cell) for cell in sorted(cells)]


def _base(luck: Luck) -> Array:
    sides = luck.choice((3, 3, 3, 4, 4, 4, 4, 5, 5, 6, 6, 6, 8))
    start = pi / sides if luck.chance(0.6) else luck.angle()
    return arc(start, start + 2 * pi, sides)[:-1] * (1, luck.choice((1, 1, luck.scale(0.6, 1.6))))


def _column(base: Array, height: float) -> Manifold:
    return CrossSection([base]).extrude(height)


def _hull(points: Array) -> Manifold:
    return Manifold.hull_points(points.astype(float))


def _laid(solid: Manifold, luck: Luck) -> Manifold:
    return solid.rotate([0, 90, luck.choice((0, 90))])


def _fitted(solid: Manifold) -> Manifold:
    """Of size 1, standing on the origin."""
    low, high = np.reshape(solid.bounding_box(), (2, 3))
    return solid.translate([*-(low + high)[:2] / 2, -low[2]]).scale([1 / (high - low).max()] * 3)


def _always(solid: Manifold) -> Callable[[object], Manifold]:
    return lambda _: solid
