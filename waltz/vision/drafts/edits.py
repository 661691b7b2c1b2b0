"""Small changes to a draft: those that are sure enough to make, and those that are worth a try."""

from collections.abc import Iterator

import numpy as np

from waltz.vision.arrays import Array
from waltz.vision.drafts.additions import additions
from waltz.vision.drafts.draft import Draft, distances
from waltz.vision.drafts.fit import Match

STEADY = 20  # pixels: a shorter line has less say in where a junction is
PULL = 0.004  # of a line's say: how much the middle of a contracted line counts
TRIED = 7.0  # pixels: the most that a tried edit may bend a line or move its end
LONGEST_STUB = 70  # pixels: the most that two lines may run together at a sharp tip
SHAKY = 0.75  # a line with less support may be none
MOST_TRIES = 5  # of each kind of edit
STUB = 4  # tolerances: the longest line that is contracted without a try
STRAIGHT = 1.5  # pixels: the height of a corner that a lost line leaves in a straight edge


def simplified(draft: Draft, tolerance: float) -> Draft:
    """The draft without the corners and the short lines that change it by less than the tolerance."""
    while draft.lines:
        heights = _heights(draft)
        if heights.min() < tolerance:
            draft = _without_corners(draft, _apart(draft, heights, tolerance))
            continue
        places, misses = _contractions(draft)
        misses[draft.lengths > STUB * tolerance] = np.inf
        misses = np.minimum(misses, draft.lengths / 2)
        if misses.min() >= tolerance:
            break
        draft = _contracted(draft, int(misses.argmin()), places[misses.argmin()])
    return draft


def variations(match: Match) -> Iterator[Draft]:
    """The drafts that one edit makes: a corner or a line less, two junctions made one, or something more."""
    draft = match.draft
    for point in _least(_heights(draft), TRIED):
        yield _without_corners(draft, [point])
    places, misses = _contractions(draft)
    for line in _least(
        np.where(draft.lengths < LONGEST_STUB, misses + draft.lengths / STEADY, np.inf), TRIED
    ):
        yield _contracted(draft, line, places[line])
    for line in _least(match.support, SHAKY):
        yield without(draft, np.arange(len(draft.lines)) == line)
    yield from additions(match)


def without(draft: Draft, gone: Array) -> Draft:
    """The draft without some lines, or the junctions that only they made."""
    rest = Draft.of(draft.points, draft.index[~gone].tolist())
    while rest.lines and (heights := _heights(rest)).min() < STRAIGHT:
        rest = _without_corners(rest, _apart(rest, heights, STRAIGHT))
    return rest


def _least(values: Array, limit: float) -> list[int]:
    return [k for k in values.argsort()[:MOST_TRIES].tolist() if values[k] < limit]


def _heights(draft: Draft) -> Array:
    """How far each corner of two lines is from the line between its neighbors."""
    heights = np.full(len(draft.points), np.inf)
    if corners := [point for point, others in draft.around.items() if len(others) == 2]:
        chords = draft.points[[draft.around[point] for point in corners]]
        heights[corners] = distances(draft.points[corners], chords)[0].diagonal()
    return heights


def _apart(draft: Draft, heights: Array, tolerance: float) -> list[int]:
    """The lowest corners, no two of which are neighbors."""
    chosen: list[int] = []
    for point in heights.argsort()[: np.count_nonzero(heights < tolerance)].tolist():
        if not any(other in chosen for other in draft.around[point]):
            chosen.append(point)
    return chosen


def _without_corners(draft: Draft, corners: list[int]) -> Draft:
    kept = [line for line in draft.lines if line[0] not in corners and line[1] not in corners]
    return Draft.of(draft.points, [*kept, *(draft.around[point] for point in corners)])


def _contractions(draft: Draft) -> tuple[Array, Array]:
    """For each line, where the other lines at its ends meet, and by how much they miss that point.

    These are Garland and Heckbert's error quadrics, in the plane.
    """
    equations = np.column_stack([draft.normals, -(draft.normals * draft.ends[:, 0]).sum(axis=1)])
    equations *= np.minimum(draft.lengths / STEADY, 1)[:, None]
    quadrics = equations[:, :, None] * equations[:, None]
    at_points = np.zeros((len(draft.points), 3, 3))
    np.add.at(at_points, draft.index, quadrics[:, None])
    others, middles = at_points[draft.index].sum(axis=1) - 2 * quadrics, draft.ends.mean(axis=1)
    places = np.linalg.solve(
        others[:, :2, :2] + PULL * np.eye(2), (PULL * middles - others[:, :2, 2])[..., None]
    )[..., 0]
    whole = np.column_stack([places, np.ones(len(places))])
    misses = np.sqrt(np.abs(np.einsum("ki,kij,kj->k", whole, others, whole)))
    astray = np.hypot(*(places - middles).T) > draft.lengths + TRIED
    return np.where(astray[:, None], middles, places), np.where(astray, np.inf, misses)


def _contracted(draft: Draft, line: int, place: Array) -> Draft:
    kept, gone = draft.lines[line]
    points = draft.points.copy()
    points[kept] = place
    return Draft.of(points, np.where(draft.index == gone, kept, draft.index).tolist())
