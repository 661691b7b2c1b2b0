"""Letters, measures and words, in the fonts that come with Matplotlib."""

from functools import cache
from random import Random
from typing import Literal

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from csp.paint.fonts import bundled
from training.figures.figure import rotation
from training.luck import Luck
from training.pictures.canvas import Canvas
from waltz.vision.arrays import Array

Kind = Literal["letter", "measure", "word", "sentence"]

FONTS = (
    *(
        "DejaVuSans",
        "DejaVuSans",
        "DejaVuSans-Bold",
        "DejaVuSans-Oblique",
        "DejaVuSerif",
        "DejaVuSerif-Italic",
    ),
    *("STIXGeneral", "STIXGeneralItalic", "STIXGeneralBol", "STIXGeneralBolIta", "cmr10", "cmss10", "cmtt10"),
)
STOCK = 200  # texts of each kind


def write(
    canvas: Canvas, luck: Luck, kind: Kind, at: Array, height: float, color: Array, turn: float = 0
) -> None:
    """Some text, centered on a point."""
    text = _outline(kind, luck.randrange(STOCK))
    canvas.fill(Path(np.asarray(text.vertices) @ rotation(turn).T * height + at, text.codes), color)


@cache
def _outline(kind: Kind, number: int) -> Path:
    rng = Random(f"{kind} {number}")

    def word() -> str:
        letters = "".join(rng.choices("aaeeeiioouttnnrsslhdgpcmfvwbky", k=rng.randint(2, 8)))
        return rng.choice((letters, letters, letters.title(), letters.upper()))

    texts = {
        "letter": rng.choice("AABBCCDDEEFFGHHIKLMNOPQRSTVWXYZabcdhlmrswxyz123456789"),
        "measure": rng.choice(("", "", "h = "))
        + str(rng.randint(1, 40))
        + rng.choice(("", " cm", " m", " in")),
        "word": word(),
        "sentence": " ".join(word() for _ in range(5)),
    }
    font = bundled() / f"{rng.choice(FONTS)}.ttf"
    path = TextPath((0, 0), texts[kind], 1.4, FontProperties(fname=font))
    points = np.asarray(path.vertices) * (1, -1)
    inked = points[np.asarray(path.codes) != Path.CLOSEPOLY]
    return Path(points - (inked.min(axis=0) + inked.max(axis=0)) / 2, path.codes)
