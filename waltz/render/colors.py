"""The palette. Its hues are Okabe and Ito's, which color-blind readers can tell apart.

Some are darkened so that white reads on them. No meaning rests on color alone.
"""

from csp.paint.colors import FAULT, HIGHLIGHT, INK, MUTED, PALE, RULE, WHITE, gray
from waltz.drawing import Label
from waltz.drawing.labels import TABLE

__all__ = ["FAULT", "HIGHLIGHT", "INK", "MUTED", "PALE", "RULE", "WHITE", "gray", "ink_on"]

DOUBT = "#b36b00"

OF_LABEL: dict[Label, str] = {label: row.color for label, row in TABLE.items()}
OF_BODIES = ("#56b4e9", "#e69f00", "#cc79a7", "#f0e442", "#009e73", "#0072b2", "#d55e00")


def ink_on(paper: str) -> str:
    """The color of text that reads on this paper."""
    return INK if gray(paper) >= 128 else WHITE
