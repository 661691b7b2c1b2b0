"""Depth from labels: whether a solid exists, how many there are, and what they look like."""

from waltz.drawing import Drawing, Labeling
from waltz.solid.grouping import bodies
from waltz.solid.mesh import Facet, Mesh
from waltz.solid.realize import realizable, unclosed_ring

__all__ = ["Facet", "Mesh", "bodies", "lift", "realizable", "unclosed_ring"]


def lift(drawing: Drawing, labeling: Labeling) -> Mesh:
    """The visible faces in space, with their corners as near to square as the drawing allows."""
    from waltz.solid.lifting import build_mesh  # SciPy is slow to import, and only this needs it

    return build_mesh(drawing, labeling)
