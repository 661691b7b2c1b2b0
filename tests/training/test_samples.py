import cv2
import numpy as np
import pytest
from manifold3d import Manifold

from training import pool, samples
from training.figures import impossible
from training.figures.views import EXTENT, seen
from training.luck import Luck
from training.samples import Generator
from waltz.scenes import Camera

SIDE = 96


def maps_of(kind, monkeypatch, count=6):
    monkeypatch.setattr(samples, "KINDS", {kind: 1})
    monkeypatch.setattr(samples, "_beside", lambda luck, figure, other: other)
    generator = Generator(0)
    return [generator.sample(SIDE)[..., 3:] for _ in range(count)]


def test_a_seed_gives_its_own_samples():
    first, again, other = (Generator(seed).sample(SIDE) for seed in (1, 1, 2))
    assert (first.shape, first.dtype) == ((SIDE, SIDE, 7), np.uint8)
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("kind", ["drawing", "photo", "sunlit", "penrose", "fork", "redrawn", "wireframe"])
def test_junctions_lie_on_edges(kind, monkeypatch):
    for maps in maps_of(kind, monkeypatch):
        edges, junctions = maps[..., 0] > 100, maps[..., 1] > 150
        assert edges.any()
        assert cv2.dilate(edges.view(np.uint8), np.ones((7, 7)))[junctions].all()


def test_a_flat_figure_has_no_edges(monkeypatch):
    assert not any(maps[..., :3].any() for maps in maps_of("flat", monkeypatch, 30))


def test_a_cube_shows_nine_edges_hides_three_faces_and_casts_a_shadow():
    lens = np.eye(4)
    lens[:3, :3] = Camera(30, 25).axes * [[EXTENT], [-EXTENT], [EXTENT]]
    cube = seen([Manifold.cube([1, 1, 1])], lens, Camera(120, 40).axes[2], hover=0)
    assert (len(cube.lines), len(cube.backs), len(cube.corners), len(cube.faces)) == (9, 3, 7, 3)
    assert cube.floor_shadow
    assert not cube.body_shadow


@pytest.mark.parametrize("seed", range(8))
def test_a_ring_of_beams_has_no_loose_end(seed):
    ends = impossible.penrose(Luck(seed)).lines.reshape(-1, 2)
    assert np.unique(ends, axis=0, return_counts=True)[1].min() == 2


def test_a_pool_keeps_its_samples_and_favors_the_hard_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "CAPACITY", 2)
    first, generator = pool.Pool(tmp_path, SIDE, 0), Generator(0)
    first.add(generator)
    first.add(generator)
    first.report(np.array([0, 1]), np.array([0.0, 1.0]))
    resumed = pool.Pool(tmp_path, SIDE, 1)
    assert np.mean([resumed.draw(1)[0] for _ in range(30)]) > 0.75
