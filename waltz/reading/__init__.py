"""From an image to its figures. Vision proposes readings, and the labeler helps to choose among them."""

from waltz.reading.page import Figure, read_figures

__all__ = ["Figure", "read_figures"]
