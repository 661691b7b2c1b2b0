"""A figure as an icon: strokes as wide as small faces, and round corners."""

import numpy as np
import shapely

from training.figures.figure import Figure, Rings
from training.luck import Luck
from training.pictures.canvas import Canvas, Pen, coverage
from training.pictures.picture import Picture


def icon(luck: Luck, side: int, figure: Figure) -> Picture:
    paper = luck.choice((np.ones(3), np.ones(3), luck.pastel()))
    ink = luck.choice((np.zeros(3), np.zeros(3), luck.gray(0, 0.4), luck.vivid() * 0.8))
    paper, ink = (ink, paper) if luck.chance(0.12) else (paper, ink)
    width = min(figure.size * luck.uniform(0.025, 0.12), max(2, figure.grain / 3.5))
    canvas, paths = Canvas(side, paper), _rounded(figure, width * luck.choice((0, luck.uniform(0.5, 1.3))))
    if luck.chance(0.15):  # solid faces, with gaps for edges
        canvas.fill(figure.silhouette, ink)
        canvas.stroke(figure.silhouette, Pen(ink, 1))
        inner = figure.lines[np.array(figure.labels) != "occluding"]
        canvas.stroke(inner if figure.solid else figure.lines, Pen(paper, width * 0.6))
        paths = list(figure.lines)
    else:
        for face in figure.faces if luck.chance(0.3) else ():
            canvas.fill(
                face.rings, luck.choice((luck.pastel(), paper + (ink - paper) * luck.uniform(0, 0.5)))
            )
        canvas.stroke([*paths, *figure.curves], Pen(ink, width))
    return Picture(canvas.pixels, paths if figure.solid else [], coverage(side, []))


def _rounded(figure: Figure, radius: float) -> Rings:
    """The lines, with the corners of their outline rounded off."""
    if not (radius and figure.solid):
        return list(figure.lines)
    lines = shapely.union_all(shapely.linestrings(figure.lines), grid_size=0.01)
    whole = shapely.union_all(shapely.get_parts(shapely.polygonize([lines])))
    blunt = whole.buffer(-radius).buffer(radius, quad_segs=4)
    if blunt.is_empty or whole.hausdorff_distance(blunt) > 1.5 * radius:
        return list(figure.lines)
    parts = shapely.get_parts([blunt.boundary, lines & blunt.buffer(-0.3)])
    return [shapely.get_coordinates(part) for part in parts if part.length]
