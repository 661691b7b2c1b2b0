"""The connected parts of a drawing. No label in one bears on another."""

from waltz.drawing import Drawing


def parts(drawing: Drawing) -> list[list[str]]:
    """The junctions of each connected part, the nearest to its first one first."""
    seen: set[str] = set()
    found = []
    for start in drawing.rings:
        if start not in seen:
            found.append(around(drawing, start))
            seen.update(found[-1])
    return found


def around(drawing: Drawing, start: str) -> list[str]:
    """The junctions that lines lead to from one of them, breadth first."""
    reached, seen = [start], {start}
    for junction in reached:
        fresh = [other for other in drawing.rings[junction] if other not in seen]
        seen.update(fresh)
        reached += fresh
    return reached
