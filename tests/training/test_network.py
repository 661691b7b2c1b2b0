"""The weights that are shipped."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import ImageDraw

from tests.files.samples import LINES, POINTS, cube_image
from waltz.errors import InputError
from waltz.vision.edges.network import EDGES, JUNCTIONS, SILHOUETTE, predict


def on_paper(image):
    return np.pad(np.asarray(image), ((12, 12), (12, 18), (0, 0)), constant_values=255)


def peak(logits, x, y):
    return logits[round(y) + 11 : round(y) + 14, round(x) + 11 : round(x) + 14].max()


def test_a_cubes_visible_edges_are_found_and_a_dashed_line_is_not():
    image = cube_image()
    for y in range(58, 100, 8):
        ImageDraw.Draw(image).line([(85, y), (85, y + 4)], "black", 2)
    maps = predict(on_paper(image))
    assert (maps.shape, maps.dtype) == ((4, 144, 160), np.float32)
    assert all(peak(maps[EDGES], *np.mean([POINTS[a], POINTS[b]], axis=0)) > 0 for a, b in LINES)
    assert all(peak(maps[JUNCTIONS], *point) > -1 for point in POINTS.values())
    assert peak(maps[EDGES], 85, 76) < -1
    assert peak(maps[SILHOUETTE], 40, 70) > 0 > peak(maps[SILHOUETTE], 5, 5)


def test_blank_paper_has_nothing():
    assert predict(np.full((64, 96, 3), 255, np.uint8)).max() < 0


def test_each_thread_gets_the_maps_of_its_own_picture():
    pictures = [on_paper(cube_image())[:, : 16 * k] for k in range(4, 10)]
    with ThreadPoolExecutor(6) as threads:
        together = list(threads.map(predict, pictures))
    assert all(np.allclose(maps, predict(p), atol=1e-3) for maps, p in zip(together, pictures, strict=True))


def test_other_weights_that_are_missing_are_named(monkeypatch, tmp_path):
    monkeypatch.setenv("WALTZ_EDGES", str(tmp_path / "mine.onnx"))
    with pytest.raises(InputError, match=r"mine\.onnx"):
        predict(on_paper(cube_image()))
