"""Graphs with shadows: marked, pinned or left to the lines, and what they tell."""

import json

import pytest

import waltz
from docs.pictures.shadows import block, yard
from tests.labeling.figures import cube, cubes, pyramid, twisted_cube
from tests.labeling.test_extended import IMAGES, STACKS
from waltz.labeling.shadows.support import light, sentences
from waltz.scenes import Camera, Light, draw
from waltz.scenes.shapes import box


def concave(result):
    return {line for line, label in result.labeling.items() if label == "concave"}


def unmarked(scene):
    return scene.drawing.noted(shadows=())


@pytest.mark.parametrize("scene", [block(), block(1.1), yard()])
@pytest.mark.parametrize("shadows", ["auto", "lines"])
def test_the_labels_are_those_of_the_geometry(scene, shadows):
    result = waltz.label(unmarked(scene) if shadows == "lines" else scene.drawing, shadows=shadows)
    assert (result.labeling, result.count, result.catalog) == (scene.labeling, 1, "trihedral")
    assert sorted(result.bodies) == sorted(scene.bodies)


@pytest.mark.parametrize("azimuth", [-60, 110, 150, 200, 250])
@pytest.mark.parametrize("shadows", ["auto", "lines"])
def test_a_shadow_at_its_foot_stands_a_block_on_the_floor(azimuth, shadows):
    scene = draw([box((0, 1), (0, 1), (0, 1))], Camera(33, 26), 600, Light(azimuth, 40))
    result = waltz.label(
        unmarked(scene) if shadows == "lines" else scene.drawing, boundary="free", shadows=shadows
    )
    assert (result.count, concave(result)) == (1, set(scene.on_floor))
    assert "stands on the floor" in sentences(result.drawing, result.labeling)[0]


@pytest.mark.parametrize("height", [0.3, 1.1])
def test_a_block_above_its_shadow_floats(height):
    result = waltz.label(block(height).drawing, boundary="free")
    assert (result.count, concave(result)) == (1, set())
    assert "floats" in sentences(result.drawing, result.labeling)[0]


def test_with_its_shadow_off_a_block_has_four_labelings_again():
    result = waltz.label(block().drawing, boundary="free", shadows="off")
    assert (result.count, len(result.drawing.lines)) == (4, 9)


@pytest.mark.parametrize(
    ("azimuth", "where"), [(123, "the right"), (-57, "the left"), (170, "behind, on the right")]
)
def test_the_light_is_named_as_the_viewer_has_it(azimuth, where):
    assert (
        light(draw([box((0, 1), (0, 1), (0, 1))], Camera(33, 26), 600, Light(azimuth, 40)).drawing) == where
    )


def test_one_pin_or_one_mark_is_carried_round_the_shadow():
    scene = block()
    a, b = scene.drawing.shadows[1]
    for result in (
        waltz.label(unmarked(scene), pins=f"{a}-{b}=shadow"),
        waltz.label(scene.drawing.noted(shadows=((b, a),))),
    ):
        assert (result.labeling, result.warnings) == (scene.labeling, ())


def test_a_shadow_that_cannot_be_is_a_conflict_at_its_line():
    result = waltz.label(cube(), pins="A-C=shadow")
    assert result.verdict == "impossible"
    assert "A-C=shadow" in result.reason


def test_a_pin_overrules_a_mark_and_has_a_side():
    drawing = block().drawing
    a, b = drawing.shadows[1]
    result = waltz.label(drawing, pins=f"{a}-{b}=occluding")
    assert (result.verdict, result.drawing.shadows) == ("labeled", ())
    assert "shadow on the right" in waltz.label(drawing, pins=f"{b}-{a}=shadow").reason


def test_a_result_is_a_valid_input(tmp_path):
    first = waltz.label(unmarked(yard()), shadows="lines").to_dict()
    (path := tmp_path / "result.json").write_text(json.dumps(first))
    assert waltz.label(path).to_dict()["lines"] == first["lines"]
    assert {line["label"] for line in first["lines"] if line.get("shadow")} == {"shadow"}


def test_a_typed_shadow_is_recognized_unasked_with_a_warning():
    result = waltz.label(unmarked(block()))
    assert result.labeling == block().labeling
    assert "--shadows off" in result.warnings[0]


@pytest.mark.parametrize(
    "drawing", [cube(), pyramid(), *(draw(cubes(*each), Camera(31, 23), 500).drawing for each in STACKS)]
)
def test_lines_find_no_shadow_where_there_is_none(drawing):
    assert waltz.label(drawing, shadows="lines").labeling == waltz.label(drawing).labeling


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        (IMAGES / "impossible.png", "impossible"),
        (IMAGES / "penrose.png", "unrealizable"),
        (twisted_cube(), "impossible"),
    ],
)
def test_an_impossible_figure_is_not_explained_away(source, verdict):
    assert waltz.label(source, shadows="lines").verdict == verdict


def test_under_lines_propagation_finds_the_borders():
    result = waltz.label(unmarked(block()), shadows="lines", boundary="free")
    assert not result.puzzle.pins
    assert all(
        {"oi", "rl"} <= set(result.puzzle.domains[j.id]) for j in result.drawing.junctions if j.type == "L"
    )
    assert result.stats.after_propagation == 1
