"""Make the studio's samples from those in images/, which a wheel does not have."""

import json
import shutil
from pathlib import Path

import waltz
from waltz.files import graph_to_dict

ROOT = Path(__file__).parents[2]
STATIC = ROOT / "waltz" / "studio" / "static"
GRAPHS = {
    "cube": "Cube",
    "steps": "Steps",
    "notched-block": "Notched block",
    "shadow": "Cast shadow",
    "ambiguous": "Ambiguous",
    "stacked": "Stacked cubes",
    "pyramid": "Pyramid",
    "impossible": "Impossible fork",
    "penrose": "Penrose triangle",
}


def main():
    samples = [
        {"name": name, "title": title, "graph": graph_to_dict(waltz.detect(ROOT / "images" / f"{name}.png"))}
        for name, title in GRAPHS.items()
    ]
    samples.append({"name": "sketch", "title": "Pencil sketch", "file": "sketch.jpg"})
    shutil.copyfile(ROOT / "images" / "sketch.jpg", STATIC / "sketch.jpg")
    rows = ",\n".join(json.dumps(sample, separators=(",", ":")) for sample in samples)
    (STATIC / "samples.json").write_text(f"[\n{rows}\n]\n", "utf-8")


if __name__ == "__main__":
    main()
