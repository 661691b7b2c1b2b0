"""Make the pictures of docs/solids.md that show whole solids: `python -m docs.pictures.solids`."""

from io import BytesIO
from pathlib import Path

from PIL import Image

import waltz
from tests.solid.truth import EXTENT, dashed_picture
from waltz.scenes import Camera, draw
from waltz.scenes.shapes import box

HERE = Path(__file__).resolve().parent
HEIGHT = 520  # pixels


def keep(name, *images):
    """Side by side, and small."""
    images = [
        image.convert("RGB").resize((HEIGHT * image.width // image.height, HEIGHT), Image.LANCZOS)
        for image in images
    ]
    sheet, left = Image.new("RGB", (sum(image.width for image in images), HEIGHT)), 0
    for image in images:
        sheet.paste(image, (left, 0))
        left += image.width
    sheet.quantize(128, dither=Image.Dither.NONE).save(HERE / name, optimize=True)


def views(source):
    return Image.open(BytesIO(waltz.picture(waltz.model(source, whole=True), "png")))


if __name__ == "__main__":
    keep("solid-inferred.png", views(HERE.parents[1] / "images" / "notched-block.png"))
    solid, camera = box((0, 3), (0, 4), (0, 2.6)) - box((-1, 1.1), (2.2, 5), (-1, 1.2)), Camera(30, 22)
    drawn = Image.fromarray(dashed_picture(solid, camera, draw([solid], camera, EXTENT)))
    keep("solid-dashed.png", drawn, views(drawn))
