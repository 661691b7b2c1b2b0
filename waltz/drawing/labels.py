"""The one table of labels: each one's name, mark, reverse, spellings and look."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

# Going from a line's first junction to its second, `occluding` has the surface on the right, and `shadow`
# the shadow.
Label = Literal["convex", "concave", "occluding", "occluding-reversed", "crack", "shadow", "shadow-reversed"]


@dataclass(frozen=True)
class Row:
    """All that is known of a label."""

    mark: str  # as the junction at the line's start sees it
    reverse: Label  # the same label, for a line that is named from its other end
    color: str  # Okabe and Ito's hues, darkened so that white reads on them
    meaning: str  # in a legend, which leaves out the reversed labels
    spellings: tuple[str, ...]  # that people type, besides its name and its mark


TABLE: Mapping[Label, Row] = {
    "convex": Row("+", "convex", "#0072b2", "convex", ("plus",)),
    "concave": Row("-", "concave", "#d55e00", "concave", ("minus",)),
    "occluding": Row(
        "o",
        "occluding-reversed",
        "#00875f",
        "occluding (surface on its right)",
        (">", "->", "occlude", "occludes", "occlusion", "arrow", "boundary"),
    ),
    "occluding-reversed": Row("i", "occluding", "#00875f", "", ("occluding reversed", "reversed", "<", "<-")),
    "crack": Row("c", "crack", "#a8478a", "crack", ()),
    "shadow": Row("r", "shadow-reversed", "#8a6d00", "shadow (arrow points into it)", ("s", "shadow right")),
    "shadow-reversed": Row("l", "shadow", "#8a6d00", "", ("shadow reversed", "shadow left")),
}
