from collections import Counter

import numpy as np
import pytest
import shapely

from tests.solid.figures import CUBE, VIEW
from waltz.scenes import Camera, draw
from waltz.scenes.position import is_clear
from waltz.scenes.shapes import box


def census(*solids, camera=VIEW):
    scene = draw(solids, camera, 500)
    labels = Counter(label.removesuffix("-reversed") for label in scene.labeling.values())
    return dict(Counter(junction.type for junction in scene.drawing.junctions)), dict(labels)


@pytest.mark.parametrize("camera", [VIEW, Camera(200, -30, perspective=0.3), Camera(45, 35.264)])
def test_a_cube(camera):
    assert census(CUBE, camera=camera) == ({"L": 3, "arrow": 3, "Y": 1}, {"occluding": 6, "convex": 3})


def test_the_silhouette_runs_clockwise():
    scene = draw([CUBE], VIEW, 500)
    for (a, b), label in scene.labeling.items():
        sides = [scene.drawing.faces.right_of[line] > 0 for line in ((b, a), (a, b))]
        assert label == {(False, True): "occluding", (True, False): "occluding-reversed"}.get(
            tuple(sides), "convex"
        )


def test_a_notch_has_three_concave_edges():
    assert census(CUBE - box((0.5, 2), (0.5, 2), (0.5, 2)))[1] == {"occluding": 6, "convex": 9, "concave": 3}


def test_edges_that_pass_out_of_sight_end_in_t_junctions():
    types, _ = census(box((0, 1), (0, 1.5), (0, 2)), box((1.3, 2.2), (1.35, 2.9), (0, 1.1)))
    assert types["T"] == 3


def test_flush_solids_leave_cracks_and_one_solid_leaves_none():
    beside = CUBE.translate([0, 1, 0])
    assert census(CUBE, beside)[1]["crack"] == 2
    assert census(CUBE + beside) == census(CUBE)


def test_a_solid_out_of_sight_is_not_counted():
    assert draw([CUBE, CUBE.scale([0.1] * 3).translate([-0.2] * 3)], VIEW, 500).objects == 1


def test_patches_tile_the_solid_and_face_their_true_way():
    scene = draw([CUBE], VIEW, 500)
    normals = np.array([patch.normal for patch in scene.patches])
    areas = np.array([shapely.Polygon(patch.border, patch.holes).area for patch in scene.patches])
    assert normals @ normals.T == pytest.approx(np.eye(3), abs=1e-6)
    assert areas / areas.sum() == pytest.approx(normals[:, 2] / normals[:, 2].sum())
    assert normals[0, 1] > 0.8  # the top face comes first, and faces up


def test_views_with_near_misses_are_not_clear():
    assert is_clear(draw([CUBE], VIEW, 500).drawing)
    assert not is_clear(draw([CUBE], Camera(3, 26), 500).drawing)  # a face nearly edge-on
    assert not is_clear(draw([CUBE - box((0.97, 2), (-1, 2), (0.5, 2))], VIEW, 500).drawing)  # a tiny step
    assert not is_clear(draw([CUBE], Camera(42.2, 26), 500).drawing)  # two junctions only just level
    assert not is_clear(draw([CUBE, CUBE.translate([0, 1, 0])], VIEW, 500).drawing)  # four lines meet
