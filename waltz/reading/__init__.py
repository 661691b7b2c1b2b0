"""From an image to its figures. Vision proposes readings, and the labeler helps to choose among them."""

from waltz.reading.figure import Figure
from waltz.reading.page import read_figures

__all__ = ["Figure", "read_figures"]
