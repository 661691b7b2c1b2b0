"""The sample drawings show what their names promise."""

from pathlib import Path

import pytest

import waltz
from images.make import solids

IMAGES = Path(__file__).parents[2] / "images"


@pytest.mark.parametrize(("name", "scene"), solids().items(), ids=list(solids()))
def test_a_sample_is_read_as_the_solids_it_was_made_from(name, scene):
    (path,) = IMAGES.glob(f"{name}.*")
    result = waltz.label(path)
    assert result.verdict == "labeled"
    assert result.count == (4 if name == "ambiguous" else 1)
    assert result.objects == (2 if name == "hidden" else 1)
    assert scene.labeling in result.labelings()


@pytest.mark.parametrize("boundary", ["occluding", "free"])
def test_the_impossible_samples(boundary):
    assert waltz.label(IMAGES / "impossible.png", boundary=boundary).verdict == "impossible"
    assert waltz.label(IMAGES / "penrose.png", boundary=boundary).verdict == "unrealizable"
