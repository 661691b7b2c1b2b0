import json

import networkx
import pytest
from click.testing import CliRunner

import waltz
from tests.solid.figures import sample
from waltz.cli.app import app
from waltz.errors import InputError
from waltz.scenes import DIFFICULTIES, generate


def test_a_seed_gives_one_scene_and_seeds_differ():
    assert generate(5) == generate(5)
    assert generate(5) != generate(-5)
    assert len({scene.drawing.lines for scene in sample()}) > 0.75 * len(sample())


def test_an_unknown_difficulty_is_refused():
    with pytest.raises(InputError, match="easy, medium, hard"):
        generate(0, "fiendish")


def test_the_labeler_allows_what_the_geometry_says():
    for scene in sample():
        result = waltz.label(scene.drawing, catalog="trihedral")
        assert scene.labeling in result.labelings()


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
@pytest.mark.parametrize("seed", [1, 2])
def test_the_picture_reads_back_as_its_key(tmp_path, seed, difficulty):
    picture, key_path = tmp_path / "a.b.png", tmp_path / "a.b.json"
    arguments = ["generate", "--seed", str(seed), "--difficulty", difficulty, "-o", str(picture)]
    assert CliRunner().invoke(app, arguments).exit_code == 0
    key, found = json.loads(key_path.read_text()), waltz.label(picture).to_dict()

    assert len(key["junctions"]) in DIFFICULTIES[difficulty].junctions
    assert (found["size"], found["count"], found["warnings"]) == (key["size"], key["count"], [])
    for true, read in zip(key["junctions"], found["junctions"], strict=True):
        assert read == pytest.approx(true, abs=1)
    assert CliRunner().invoke(app, ["check", str(picture), str(key_path)]).exit_code == 0


def test_the_key_is_never_written_over_the_picture(tmp_path):
    run = CliRunner().invoke(app, ["generate", "--seed", "1", "-o", str(tmp_path / "out.json")])
    assert run.exit_code == 2
    assert not list(tmp_path.iterdir())


def test_easy_exercises_differ_and_have_a_concave_line():
    scenes = [generate(seed, "easy") for seed in range(20)]
    graphs = [networkx.Graph(scene.drawing.lines) for scene in scenes]
    repeats = sum(any(networkx.is_isomorphic(g, h) for h in graphs[:k]) for k, g in enumerate(graphs))
    assert repeats <= 5
    assert all("concave" in scene.labeling.values() for scene in scenes)
