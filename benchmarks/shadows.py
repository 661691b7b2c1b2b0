"""Whether shadows settle support, and what they cost in time.

    python -m benchmarks.shadows [FOLDER...]

In a folder, each picture has a NAME.truth.json whose lines are marked `on_floor`. Support is right if, with
the boundary free, those lines are shown concave and every other has its true label. The times are for the
project's own scenes, painted with and without their shadows.
"""

import json
import sys
import time
from dataclasses import replace
from math import dist
from pathlib import Path

import numpy as np

import waltz
from docs.pictures.shadows import block, painted, yard
from waltz.drawing import BACKGROUND
from waltz.drawing.geometry import extent
from waltz.labeling import set_aside

NEAR = 0.025  # of the drawing's longer side: a junction that is read within this is the true one


def has_right_support(picture, truth):
    result = waltz.label(picture, boundary="free")
    if result.verdict != "labeled":
        return False
    at = {junction["id"]: (junction["x"], junction["y"]) for junction in truth["junctions"]}
    true = waltz.Drawing.from_points(
        at, [(line["from"], line["to"]) for line in truth["lines"]], truth["size"]
    )
    bare, near = set_aside(result.drawing), NEAR * extent(at.values())
    names = {
        name: next((k for k in at if dist(at[k], point) < near), None)
        for name, point in bare.drawing.points.items()
    }
    shown = {frozenset(map(names.get, line)): label for line, label in bare.labeling(result.labeling).items()}
    if shown.keys() != set(map(frozenset, true.lines)):
        return False
    for line, (a, b) in zip(truth["lines"], true.lines, strict=True):
        outline = BACKGROUND in (true.faces.right_of[a, b], true.faces.right_of[b, a])
        wanted = "concave" if line.get("on_floor") else line["label"]
        if not shown[frozenset((a, b))].startswith(wanted) and (
            outline or line.get("on_floor") or not line.get("ambiguous")
        ):
            return False
    return True


def milliseconds(image, **options):
    pixels, times = np.asarray(image), []
    for _ in range(3):
        start = time.process_time()
        waltz.label(pixels, **options)
        times.append(time.process_time() - start)
    return 1000 * min(times)


def main(folders):
    for folder in map(Path, folders):
        pictures = [path for path in sorted(folder.iterdir()) if path.suffix != ".json"]
        truths = [json.loads(path.with_suffix(".truth.json").read_text()) for path in pictures]
        right = sum(map(has_right_support, pictures, truths))
        print(f"{folder.name}: support right in {right} of {len(pictures)}")
    for name, scene in (("block", block()), ("yard", yard())):
        patches = tuple(replace(p, light="lit") if p.light == "cast" else p for p in scene.patches)
        plain = replace(scene, drawing=set_aside(scene.drawing).drawing, patches=patches)
        for style in ("tinted", "render", "lines"):
            without = milliseconds(painted(plain, style))
            shaded = milliseconds(painted(scene, style), shadows="lines" if style == "lines" else "auto")
            print(f"{name}, {style}: {without:.0f} ms without shadows, {shaded:.0f} ms with")


if __name__ == "__main__":
    main(sys.argv[1:])
