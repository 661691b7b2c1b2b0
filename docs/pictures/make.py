"""Make the docs' pictures with the product: `python docs/pictures/make.py`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
IMAGES = HERE.parents[1] / "images"
WIDEST = 1400  # pixels

COMMANDS = {
    "sketch.png": "label sketch.jpg -o",
    "stages.png": "label shadow-render.png --json --stages",
    "catalog.png": "catalog -o",
    "cube-blank.png": "label cube.png --blank -o",
    "cube-labeled.png": "label cube.png -o",
    "cube-all.png": "label cube.png --boundary free --all -o",
    "trace.gif": "trace cube.png --boundary free --pin 6-7=concave -o",
    "impossible.png": "label impossible.png --boundary free -o",
    "pyramid.png": "label pyramid.png -o",
    "stacked.png": "label stacked.png -o",
    "unrealizable.png": "label penrose.png -o",
    "bodies.png": "label hidden.png --bodies -o",
    "views.png": "model notched-block.png -o",
}


def keep(made):
    """Copy a picture here, small enough for a repository."""
    if made.suffix == ".gif":
        (HERE / made.name).write_bytes(made.read_bytes())
        return
    with Image.open(made) as image:
        image.thumbnail((WIDEST, WIDEST) if image.width > 1.3 * image.height else (800, 800))
        if made.stem in ("sketch", "stages"):  # grainy paper
            image.convert("RGB").save(HERE / f"{made.stem}.jpg", quality=88, subsampling=0)
        else:
            image.convert("RGB").save(HERE / made.name, optimize=True)


def main():
    with tempfile.TemporaryDirectory() as scratch:
        for name, command in COMMANDS.items():
            made = Path(scratch, name)
            subprocess.run([sys.executable, "-m", "waltz", *command.split(), made], cwd=IMAGES, check=False)
            keep(made)


if __name__ == "__main__":
    main()
