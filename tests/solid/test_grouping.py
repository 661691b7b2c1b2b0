from tests.solid.figures import CUBE, oblique_cube, sample, seen
from waltz.scenes import Camera, draw
from waltz.scenes.shapes import box
from waltz.solid import bodies

POST = box((2, 2.6), (1.5, 2.1), (-2, 2))
FRONT = Camera(12, 18)


def test_bodies_are_those_of_the_geometry():
    for scene in sample():
        assert bodies(scene.drawing, scene.labeling) == scene.bodies


def test_a_beam_that_passes_behind_a_post_is_one_body():
    scene = draw([box((0, 0.6), (-1, 4), (0, 0.6)), POST], FRONT, 500)
    assert sorted(map(len, scene.bodies)) == [3, 5]
    assert bodies(scene.drawing, scene.labeling) == scene.bodies


def test_two_beams_that_are_out_of_line_are_two():
    beams = box((0, 0.6), (-1, 1.3), (0, 0.6)), box((0, 0.6), (1.4, 4), (-1.5, -0.9))
    assert len(bodies(*seen(*beams, POST, camera=FRONT))) == 3


def test_a_hole_belongs_to_no_body():
    drawing, labeling = seen(box((0, 0.5), (0, 3), (0, 3)) - box((-1, 1), (0.7, 2.3), (0.7, 2.3)))
    (body,) = bodies(drawing, labeling)
    assert len(body) == len(drawing.faces.regions) - 2  # all but the background and the hole


def test_cracks_join_faces():
    assert len(bodies(*seen(CUBE, CUBE.translate([0, 1, 0])))) == 1


def test_the_ground_is_no_part_of_what_stands_on_it():
    drawing, labeling = oblique_cube()
    assert bodies(drawing, labeling | {("G", "C"): "concave", ("C", "D"): "concave"}) == ((1, 2, 3),)
