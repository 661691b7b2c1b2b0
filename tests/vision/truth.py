"""Judging a reading against the graph that was drawn."""

from math import dist

import numpy as np

from tests.vision.settings import SETTINGS
from tests.vision.styles import STYLES
from waltz.drawing.labels import TABLE

KINDS = STYLES | SETTINGS
TOLERANCE = 0.025  # of the drawing's longer side


def render(scene, kind, seed):
    """A scene's picture in a style or a setting, and where each junction is in it."""
    page, image = KINDS[kind](scene, np.random.default_rng(seed))
    return image, page.points


def true_names(drawing, points):
    """For each junction that was found, the true one that it lies on, or None."""
    reach = max(4, TOLERANCE * np.ptp(list(points.values()), axis=0).max())
    nearest = {
        name: min(points, key=lambda true: dist(points[true], at)) for name, at in drawing.points.items()
    }
    return {
        name: true if dist(points[true], drawing.points[name]) <= reach else None
        for name, true in nearest.items()
    }


def is_same_graph(drawing, points, lines):
    names = true_names(drawing, points)
    found = {frozenset((names[a], names[b])) for a, b in drawing.lines}
    return len(drawing.points) == len(points) and found == set(map(frozenset, lines))


def is_right(result, scene, points):
    """Whether a result has the scene's graph, and shows the true label on each line that is not ambiguous."""
    if result.verdict != "labeled" or not is_same_graph(result.drawing, points, scene.drawing.lines):
        return False
    names = true_names(result.drawing, points)
    labels = scene.labeling | {(b, a): TABLE[label].reverse for (a, b), label in scene.labeling.items()}
    return all(
        {result.labeling[a, b], labels[names[a], names[b]]} <= set(result.possible[a, b])
        for a, b in result.drawing.lines
    )
