"""The palette. Its hues are Okabe and Ito's, which color-blind readers can tell apart.

Some are darkened so that white reads on them. No meaning rests on color alone.
"""

from waltz.drawing import Label
from waltz.drawing.labels import TABLE

WHITE = "#ffffff"
INK = "#1f2933"
MUTED = "#66727f"
RULE = "#cbd2d9"
PALE = "#f1f4f7"
HIGHLIGHT = "#f5b800"  # what the eye should go to
FAULT = "#d1341f"  # a conflict, or a candidate struck out

OF_LABEL: dict[Label, str] = {label: row.color for label, row in TABLE.items()}
OF_BODIES = ("#56b4e9", "#e69f00", "#cc79a7", "#f0e442", "#009e73", "#0072b2", "#d55e00")


def gray(color: str) -> float:
    """How light a color looks, from 0 to 255."""
    red, green, blue = bytes.fromhex(color[1:])
    return 0.299 * red + 0.587 * green + 0.114 * blue


def ink_on(paper: str) -> str:
    """The color of text that reads on this paper."""
    return INK if gray(paper) >= 128 else WHITE
