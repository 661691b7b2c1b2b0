"""Measure realizability, bodies and models on generated scenes, and the count of objects on images.

python benchmarks/solids.py [FOLDER...]

A folder holds images, each with a NAME.truth.json beside it that has "objects".
"""

import json
import sys
from collections import Counter
from pathlib import Path
from random import Random

import numpy as np

import waltz
from waltz.files import graph_from_dict
from waltz.scenes import DIFFICULTIES, generate
from waltz.solid import bodies, lift

SCENES = 200
SHAKES = (0.005, 0.01, 0.02)  # of the drawing's longer side


def shaken(drawing, share, rng):
    """A plain graph, with no types and no noise given, whose coordinates are each off by up to a share."""
    most = share * float(np.ptp(list(drawing.points.values()), axis=0).max())
    junctions = [
        {"id": j.id, "x": j.x + rng.uniform(-most, most), "y": j.y + rng.uniform(-most, most)}
        for j in drawing.junctions
    ]
    return {"junctions": junctions, "lines": [{"from": a, "to": b} for a, b in drawing.lines]}


def verdict(graph):
    try:
        return waltz.label(graph_from_dict(graph)).verdict
    except waltz.InputError:  # shaken until its lines cross
        return "error"


def worst_fold(scene):
    """The largest error, in degrees, in the angle between two faces of the model that meet."""
    mesh = lift(scene.drawing, scene.labeling)
    found, true = {}, {patch.region: patch.normal for patch in scene.patches}
    for facet in mesh.facets:
        border = np.array([mesh.vertices[k] for k in facet.outlines[0]])
        found[facet.region] = np.cross(border, np.roll(border, -1, axis=0)).sum(axis=0)

    def angle(normals, a, b):
        first, second = (normals[scene.drawing.faces.right_of[line]] for line in ((a, b), (b, a)))
        return np.degrees(np.arctan2(np.linalg.norm(np.cross(first, second)), np.dot(first, second)))

    folds = [line for line, label in scene.labeling.items() if label in ("convex", "concave")]
    return max(abs(angle(found, *line) - angle(true, *line)) for line in folds)


def objects_right(folder):
    images = [f for f in sorted(folder.iterdir()) if f.with_suffix(".truth.json").exists()]
    truths = {f: json.loads(f.with_suffix(".truth.json").read_text()).get("objects") for f in images}
    marks = [waltz.label(image).objects == objects for image, objects in truths.items() if objects]
    return f"{sum(marks)} of {len(marks)}"


def main(folders):
    levels, rng = list(DIFFICULTIES), Random(0)
    scenes = [generate(seed, levels[seed % len(levels)]) for seed in range(SCENES)]
    for share in SHAKES:
        verdicts = Counter(verdict(shaken(scene.drawing, share, rng)) for scene in scenes)
        print(f"junctions moved by up to {share:.1%}: {dict(verdicts)}")
    right = sum(bodies(scene.drawing, scene.labeling) == scene.bodies for scene in scenes)
    print(f"every face in its own body: {right} of {SCENES}")
    errors = np.array([worst_fold(scene) for scene in scenes])
    print(f"every fold of the model within 1°: {sum(errors < 1)}, within 10°: {sum(errors < 10)} of {SCENES}")
    for folder in folders:
        print(f"objects in {folder.name}: {objects_right(folder)}")


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])
