"""The connected parts of a drawing. No label in one bears on another."""

from waltz.drawing.graph import Drawing


def parts(drawing: Drawing) -> list[list[str]]:
    """The junctions of each connected part, in the drawing's order."""
    found: list[list[str]] = []
    part_of: dict[str, list[str]] = {}
    rings = drawing.rings
    for name in rings:
        if name not in part_of:
            found.append([])
            reached = [name]
            for other in reached:  # which grows as it is read
                if other not in part_of:
                    part_of[other] = found[-1]
                    reached += rings[other]
        part_of[name].append(name)
    return found
