import json
from io import BytesIO
from pathlib import Path
from random import Random

import numpy as np
import pytest
import trimesh
from click.testing import CliRunner
from PIL import Image

import waltz
from tests.solid.truth import dashed_picture, example
from waltz.cli.app import app

IMAGES = Path(__file__).parents[2] / "images"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def model(*arguments):
    return CliRunner().invoke(app, ["model", *map(str, arguments)])


@pytest.mark.parametrize(
    ("options", "path"), [([], "cube-model.obj"), (["-o", "out/Cube.GLB"], "out/Cube.GLB")]
)
def test_a_cube_from_pixels_has_right_angles(options, path):
    run = model(IMAGES / "cube.png", *options)
    assert (run.exit_code, run.stdout) == (0, f"{path}: 3 faces of 1 body\n")
    normals = trimesh.load(path, force="mesh").facets_normal
    assert normals @ normals.T == pytest.approx(np.eye(3), abs=0.03)


def test_the_picture_shows_each_body_in_its_color():
    assert model(IMAGES / "hidden.png", "-o", "views.png").exit_code == 0
    red, _, blue = np.asarray(Image.open("views.png"), dtype=int).transpose(2, 0, 1)
    assert (blue - red > 60).mean() > 0.05
    assert (red - blue > 60).mean() > 0.05


@pytest.mark.parametrize(("name", "verdict"), [("impossible", "impossible"), ("penrose", "unrealizable")])
def test_no_solid_means_status_1_and_no_file(name, verdict):
    run = model(IMAGES / f"{name}.png", "-o", "out.obj")
    assert run.exit_code == 1
    assert verdict in run.stderr
    assert not list(Path().iterdir())


def test_bad_input_means_status_2_and_no_file():
    Image.new("L", (200, 200), 255).save("blank.png")
    Path("graph.json").write_text(json.dumps({"junctions": []}))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for arguments, cause in [
        (["blank.png"], "not-a-drawing"),
        (["graph.json"], "junctions"),
        ([IMAGES / "cube.png", "--size", "0"], "millimeters"),
        (["blank.png", "-o", "blank.png"], "never overwritten"),
        ([IMAGES / "cube.png", "-o", "cube.ply"], ".obj, .glb, .stl"),
    ]:
        run = model(*arguments)
        assert run.exit_code == 2
        assert cause in run.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_dashed_box_from_pixels_is_read_and_printed_whole():
    Image.fromarray(dashed_picture(*example("block", Random(0)))).save("box.png")
    run = model("box.png", "-o", "box.stl", "--size", "40")
    assert (run.exit_code, run.stderr) == (0, "")
    assert "6 faces of 1 body" in run.stdout
    assert "The back was read from its dashed edges." in run.stdout
    solid = trimesh.load("box.stl")
    assert (solid.is_volume, len(solid.vertices), solid.extents.max()) == (True, 8, pytest.approx(40))


def test_the_picture_of_a_whole_solid_tints_what_was_inferred():
    mesh = waltz.model(IMAGES / "cube.png", whole=True)
    red, green, blue = np.asarray(Image.open(BytesIO(mesh._repr_png_())).convert("RGB"), int).transpose(
        2, 0, 1
    )
    assert ((red - green > 8) & (blue - green > 15)).mean() > 0.1
    assert (blue - red > 60).mean() > 0.05
