"""A mesh, turned to several viewpoints."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely
from matplotlib.colors import to_hex, to_rgb
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from csp.paint.encoding import encode
from csp.paint.shapes import Shape, Sheet, join, polygon
from waltz.render import colors
from waltz.render.formats import Format
from waltz.render.sheets.grid import grid

if TYPE_CHECKING:
    from waltz.solid import Facet, Mesh

Array = NDArray[np.float64]

# Degrees that the eye moves right and up. Much farther, and it would look into the open back.
VIEWPOINTS = {
    "From the left": (-25, 0),
    "From the front": (0, 0),
    "From the right": (25, 0),
    "From lower down": (0, -18),
    "From above": (0, 35),
    "From the side": (70, 0),
}
PLUMB = 0.2  # an edge stands upright if, on the paper, it leans less than this for each unit that it rises
SIDE, BORDER, PEN = 440, 12, 2.0  # pixels
RIGHT, UP, _ = np.eye(3)
LIGHT = (-0.37, 0.74, 0.56)  # of length 1: from the viewer's upper left
SLIVER = 1.0  # square pixels: a face that shows less is edge-on


def views(mesh: "Mesh", format: Format) -> bytes:
    """A sheet that shows the mesh from each viewpoint, all at one scale."""
    vertices, upright = np.array(mesh.vertices), _upright(mesh)
    turned = [vertices @ _turn(upright, right) @ _turn(RIGHT, -up) for right, up in VIEWPOINTS.values()]
    turned = [points - (points.min(axis=0) + points.max(axis=0)) / 2 for points in turned]
    reach = np.abs(turned).max(axis=(0, 1))
    scale = SIDE / 2 / reach[:2].max()
    width, height = (round(2 * (scale * half + BORDER)) for half in reach[:2])
    panels = [
        Sheet(
            _faces(mesh, points * (scale, -scale, scale) + (width / 2, height / 2, 0)),
            width,
            height,
            colors.WHITE,
        )
        for points in turned
    ]
    return encode(grid(list(zip(VIEWPOINTS, panels, strict=True)), colors.WHITE), format)


def _upright(mesh: "Mesh") -> Array:
    """The solid's own vertical, to turn it about: along its longest upright edge, if it has one."""
    walks = [np.array([mesh.vertices[k] for k in facet.outlines[0]]) for facet in mesh.facets]
    edges = np.concatenate([walk - np.roll(walk, 1, axis=0) for walk in walks])
    edges *= np.sign(edges[:, 1:2])
    longest = max(edges[abs(edges[:, 0]) < PLUMB * edges[:, 1]], key=lambda edge: edge[1], default=UP)
    return np.asarray(longest / np.linalg.norm(longest))


def _turn(axis: Array, degrees: float) -> Array:
    """The matrix that turns rows of points as if the eye went counterclockwise about an axis."""
    return np.asarray(Rotation.from_rotvec(axis * degrees, degrees=True).as_matrix())


def _faces(mesh: "Mesh", points: Array) -> list[Shape]:
    """What shows of each face. The points are x and y on the sheet, and nearness."""
    facets = [facet for facet in mesh.facets if shapely.area(_outline(facet, points)) > SLIVER]
    normals = [_normal(facet, points) for facet in facets]
    shapes = []
    for facet, normal, part in zip(facets, normals, _visible(facets, normals, points), strict=True):
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(part)))
        path = join(polygon([(x, y) for x, y in shapely.get_coordinates(ring)]) for ring in rings)
        shapes.append(Shape(path, fill=_shade(facet.body, normal), stroke=colors.INK, width=PEN))
    return shapes


def _visible(facets: Sequence["Facet"], normals: Sequence[Array], points: Array) -> list[shapely.Geometry]:
    """Cut the sheet along all outlines, and give each cell to the face that is nearest there.

    Painting from back to front would not do: a concave face can be both before and behind another.
    """
    outlines = [_outline(facet, points) for facet in facets]
    lines = shapely.union_all(shapely.boundary(outlines), grid_size=0.01)
    tree = shapely.STRtree(outlines)

    def nearness(k: int, spot: shapely.Point) -> float:
        x, y, z = points[facets[k].outlines[0][0]]
        return float(z - normals[k][:2] @ (spot.x - x, spot.y - y) / normals[k][2])

    cells: list[list[shapely.Geometry]] = [[] for _ in facets]
    for cell in shapely.get_parts(shapely.polygonize([lines])):
        spot = cell.representative_point()
        if over := tree.query(spot, predicate="within").tolist():
            cells[max((nearness(k, spot), k) for k in over)[1]].append(cell)
    return [shapely.union_all(own) for own in cells]


def _outline(facet: "Facet", points: Array) -> shapely.Geometry:
    border, *holes = (points[list(outline), :2] for outline in facet.outlines)
    return shapely.make_valid(shapely.Polygon(border, holes), method="structure", keep_collapsed=False)


def _normal(facet: "Facet", points: Array) -> Array:
    """The outward direction, of length 1. With y running down, the border turns the other way."""
    border = points[list(facet.outlines[0])]
    normal = np.cross(np.roll(border, -1, axis=0), border).sum(axis=0)
    return np.asarray(normal / np.linalg.norm(normal))


def _shade(body: int, normal: Array) -> str:
    """The body's color, paler toward the light. The inside of a face is gray."""
    if normal[2] < 0:
        return colors.RULE
    color = np.array(to_rgb(colors.OF_BODIES[body % len(colors.OF_BODIES)]))
    light = normal * (1, -1, 1) @ LIGHT
    red, green, blue = color + (1 - color) * 0.7 * light**3 if light > 0 else color * (1 + 0.4 * light)
    return to_hex((red, green, blue))
