"""Measure realizability, bodies and models, on generated scenes or on a folder of pictures.

    python -m benchmarks.solids scenes            shaken graphs, bodies, and the folds of open models
    python -m benchmarks.solids overlap [COUNT]   whole solids against the true ones, so many of each kind
    python -m benchmarks.solids FOLDER...         whole solids from pictures, and the time that one takes

Each picture has a NAME.truth.json beside it. A solid is right if it is watertight, has the `corners` of that
file's `solid`, and its volume over its convex hull's is within 0.04 of `fill`.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from io import BytesIO
from pathlib import Path
from random import Random

import numpy as np
import trimesh

import waltz
from tests.solid.truth import KINDS, dashed_picture, example, overlap
from waltz.files import graph_from_dict
from waltz.scenes import DIFFICULTIES, generate
from waltz.solid import bodies, lift
from waltz.vision.hidden import read_hidden

FILL = 0.04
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


def on_scenes():
    levels, rng = list(DIFFICULTIES), Random(0)
    scenes = [generate(seed, levels[seed % len(levels)]) for seed in range(SCENES)]
    for share in SHAKES:
        verdicts = Counter(verdict(shaken(scene.drawing, share, rng)) for scene in scenes)
        print(f"junctions moved by up to {share:.1%}: {dict(verdicts)}")
    right = sum(bodies(scene.drawing, scene.labeling) == scene.bodies for scene in scenes)
    print(f"every face in its own body: {right} of {SCENES}")
    errors = np.array([worst_fold(scene) for scene in scenes])
    print(f"every fold of the model within 1°: {sum(errors < 1)}, within 10°: {sum(errors < 10)} of {SCENES}")


def overlaps(count=10):
    """A Markdown table of intersection over union."""
    print(
        "| Kind | Plain: mean | over 0.9 | guessed | Dashed: mean | over 0.9 | read |\n|---"
        + "|--:" * 6
        + "|"
    )
    for kind in KINDS:
        truths = [example(kind, Random(f"{kind} {k}")) for k in range(count)]
        plain = [scene.drawing for *_, scene in truths]
        dashed = [read_hidden(dashed_picture(*truth), truth[2].drawing) for truth in truths]
        row = [kind]
        for drawings, back in ((plain, "guess"), (dashed, "dashed")):
            meshes = [
                lift(each, truth[2].labeling, whole=True)
                for each, truth in zip(drawings, truths, strict=True)
            ]
            shares = np.array([overlap(mesh, *truth) for mesh, truth in zip(meshes, truths, strict=True)])
            row += [f"{shares.mean():.2f}", sum(shares > 0.9), sum(back in mesh.backs for mesh in meshes)]
        print("|", " | ".join(map(str, row)), "|")


def judged(picture, truth):
    """The columns that one picture counts in."""
    result = waltz.label(picture)
    if result.verdict != "labeled":
        return [result.verdict]
    mesh = waltz.model(result, whole=True)
    solid = trimesh.load(BytesIO(mesh.to_stl()), file_type="stl")
    marks = {"watertight": solid.is_volume, "objects right": result.objects == truth.get("objects")}
    if true := truth.get("solid"):
        fits = abs(solid.volume / solid.convex_hull.volume - true["fill"]) <= FILL
        marks["right"] = solid.is_volume and len(solid.vertices) == true["corners"] and fits
    marks["warned"] = bool(result.warnings or mesh.warnings)
    return [*(name for name, mark in marks.items() if mark), *set(mesh.backs)]


def processor_time(*arguments):
    """The least of three runs of Python."""
    times = []
    for _ in range(3):
        before = sum(os.times()[2:4])
        subprocess.run([sys.executable, *arguments], capture_output=True, check=False)
        times.append(sum(os.times()[2:4]) - before)
    return min(times)


def on_folder(folder):
    beside = {f: f.with_suffix(".truth.json") for f in sorted(folder.iterdir()) if f.suffix != ".json"}
    truths = {picture: json.loads(path.read_text()) for picture, path in beside.items() if path.exists()}
    solids = {picture: truth for picture, truth in truths.items() if truth.get("verdict") == "labeled"}
    marks = {picture: judged(picture, truth) for picture, truth in solids.items()}
    print(f"{folder.name}, of {len(marks)}:", dict(Counter(mark for each in marks.values() for mark in each)))
    for picture, own in marks.items():
        if "right" not in own:
            print(f"    {picture.name}: {', '.join(own)}")
    with tempfile.TemporaryDirectory() as scratch:
        one = processor_time("-m", "waltz", "model", next(iter(marks)), "-o", Path(scratch, "solid.stl"))
    print(f"    the first, to STL: {one / processor_time('-c', 'import cv2'):.1f} imports of OpenCV")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["scenes"]:
            on_scenes()
        case ["overlap", *count]:
            overlaps(*map(int, count))
        case []:
            sys.exit(__doc__)
        case folders:
            for folder in folders:
                on_folder(Path(folder))
