from itertools import combinations
from math import dist

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw

from csp.paint.shapes import text_width
from tests.labeling.figures import cube, figure
from waltz.render.figure.page import lay_out
from waltz.render.figure.plate import Plate
from waltz.scenes import generate


def plate_of(drawing, pixels=None):
    return Plate.of(drawing, *lay_out([drawing], pixels))


def mark_shape(spot):
    return shapely.Point(spot.at).buffer(spot.size)


def name_shape(name, spot):
    (x, y), across, down = spot.at, text_width(name, spot.size, bold=True) / 2, 0.36 * spot.size
    return shapely.box(x - across, y - down, x + across, y + down)


@pytest.mark.parametrize("seed", range(6))
def test_marks_and_names_cover_neither_each_other_nor_a_junction(seed):
    laid = plate_of(generate(seed, "hard").drawing)
    shapes = [mark_shape(spot) for spot in laid.spots.marks.values()]
    shapes += [name_shape(name, spot) for name, spot in laid.spots.names.items()]
    junctions = shapely.MultiPoint(list(laid.page.points.values()))
    assert not any(a.intersects(b) for a, b in combinations([*shapes, junctions], 2))
    assert shapely.box(0, 0, *laid.page.size).contains(shapely.union_all(shapes))


def test_a_mark_with_room_sits_in_the_middle_of_its_line():
    laid = plate_of(cube())
    for (a, b), spot in laid.spots.marks.items():
        assert spot.at == pytest.approx(np.add(laid.page.points[a], laid.page.points[b]) / 2)
        assert spot.leader is None


def test_the_mark_of_a_very_short_line_stands_beside_it_on_a_leader():
    laid = plate_of(figure("ABCDEA", A=(0, 0), B=(400, 0), C=(400, 395), D=(395, 400), E=(0, 400)))
    spot, points = laid.spots.marks["C", "D"], laid.page.points
    assert shapely.LineString([points["C"], points["D"]]).distance(shapely.Point(spot.leader[0])) < 1e-6
    assert spot.size > 0.8 * laid.page.unit


def test_a_name_makes_way_for_a_printed_letter():
    drawing, paper = cube(), Image.new("RGB", (420, 420), "white")
    before = plate_of(drawing, np.asarray(paper))
    scale = dist(before.page.points["A"], before.page.points["B"]) / dist(*map(drawing.points.get, "AB"))
    x, y = drawing.points["B"] + np.subtract(before.spots.names["B"].at, before.page.points["B"]) / scale
    ImageDraw.Draw(paper).text((x, y), "W", fill="black", anchor="mm", font_size=12, stroke_width=0.4)
    after = plate_of(drawing, np.asarray(paper))
    assert dist(after.spots.names["B"].at, before.spots.names["B"].at) > after.spots.names["B"].size
