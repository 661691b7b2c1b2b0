"""Whether flat faces can have a drawing's labels, and if not, which faces are to blame."""

from collections.abc import Callable

from waltz.drawing import BACKGROUND, Drawing, Labeling
from waltz.solid.edges import Edge, components, edges_of
from waltz.solid.planes import Frame, planes_exist

MOST_LINES = 2_000  # in one connected part: its program takes about a second
MOST_LINES_IN_ALL = 20_000  # some seconds


def realizable(drawing: Drawing, labeling: Labeling) -> bool | None:
    """Whether some solid has these labels, within the drawing's noise. None if it is too large to test.

    Connected parts are tested apart. They share at most the face that one lies in, and since adding one
    plane to all of a part's planes changes nothing, each part can be fitted to that face.
    """
    if len(labeling) > MOST_LINES_IN_ALL:
        return None
    parts = components(edges_of(drawing, labeling))
    if _unclosed(parts, Frame.of(drawing)):
        return False
    return True if all(len(part) <= MOST_LINES for part in parts) else None


def unclosed_ring(drawing: Drawing, labeling: Labeling) -> tuple[int, ...]:
    """Faces that cannot all be flat and meet as labeled, though any fewer can. Empty if there are none.

    The background may take part, as the ground, but it is never listed.
    """
    frame = Frame.of(drawing)
    edges = _unclosed(components(edges_of(drawing, labeling)), frame)

    def fails(faces: list[int]) -> bool:
        kept = {BACKGROUND, *faces}
        return not planes_exist([edge for edge in edges if edge.left in kept and edge.right in kept], frame)

    faces = {face for edge in edges for face in (edge.left, edge.right)} - {BACKGROUND}
    return tuple(_minimal(sorted(faces), fails))


def _unclosed(parts: list[list[Edge]], frame: Frame) -> list[Edge]:
    """The edges of the first part that no solid has, if any."""
    return next((part for part in parts if len(part) <= MOST_LINES and not planes_exist(part, frame)), [])


def _minimal(faces: list[int], fails: Callable[[list[int]], bool]) -> list[int]:
    """Drop every face that the failure does not need: in long runs first, since most are innocent."""
    run = len(faces)
    while run := run // 2:
        for start in reversed(range(0, len(faces), run)):
            if fails(rest := faces[:start] + faces[start + run :]):
                faces = rest
    return faces
