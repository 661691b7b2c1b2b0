"""One figure: confirmed at a glance if it is clean, and otherwise chosen among readings and judged."""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import dist

import numpy as np

from waltz.drawing import Box, Doubt, Drawing
from waltz.drawing.directions import length
from waltz.figures import bounds
from waltz.labeling import appraise, flat
from waltz.labeling.shadows.flaps import without_flaps
from waltz.reading.choice import ELSEWHERE, Reading, rank
from waltz.reading.figure import Figure, apart
from waltz.reading.trust import WEAK, doubted, flaws, is_sure, vouched, without_clutter
from waltz.vision.arrays import Array, at, grow
from waltz.vision.boxes import grown, overlap
from waltz.vision.candidates import Candidate, draft_of, map_site, propose, zoom_for
from waltz.vision.drafts.draft import Draft, distances
from waltz.vision.drafts.edits import without
from waltz.vision.drafts.fit import GRIP, UNIT, Match
from waltz.vision.drafts.inking import inkings
from waltz.vision.edges.edge_map import extent, map_edges
from waltz.vision.shadows import dim_regions

GLANCE = 128  # pixels: the size of the map that confirms a plain figure
CONVINCING = 0.55  # the least support of each line, if that map is to settle it
SOLIDITY = (
    0.1,
    0.35,
    0.55,
)  # the least for a direct reading, for a plain one from the map, and for any other
ORDINARY, STRAINED = 1, 7  # in the catalog's cost: the most for a plain solid, and for any reading of the map
ROOM = 0.05  # of a solid's size: what is mapped around it
SMALL = 0.8  # of its site's size: a smaller solid is mapped again
BRIDGE = 0.15  # of the figure's size: so short a line is no faint edge, but the gap between two prongs
SHARED = 0.5  # of a sure direct reading: what overrules it must have so much in common with it
HOPELESS = 0.2  # of a reading's length: with more left unexplained, it is no reading
SECOND_BEST = 0.25  # in cost: a labeled reading this near takes the place of an impossible one in doubt
NEAR = 0.2  # of the figure's size: a doubt this near a conflict may be its cause

FLAT = "it looks like a flat diagram. To label it anyway, use --catalog extended"
UNCLEAR = "too few of its edges are clear, straight lines"


def confirmed(page: Array, drawing: Drawing) -> Figure | None:
    """A direct reading as it is, or less its shadows, if it is sure of its shape and one small map agrees."""
    box = bounds(drawing)
    sure = (each for each in _with_and_without_shadows(page, drawing) if is_sure(each))
    if not box.width or not box.height or not (first := next(sure, None)):
        return None
    zoom = zoom_for(sum(length(drawing, line) for line in drawing.lines) / extent(box))
    edge_map = map_edges(page, box, GLANCE * zoom)
    for each in chain([first], sure):
        reading = Reading(Candidate(Match(draft_of(each, edge_map), edge_map), each), drawing.size)
        if not flaws(reading, CONVINCING) and _needs_no_second_look(page, reading):
            return Figure.of(without_clutter(each, reading.match))
    return None


def _with_and_without_shadows(page: Array, drawing: Drawing) -> Iterator[Drawing]:
    yield drawing
    if (bare := without_flaps(drawing, dim_regions(page, drawing))).lines != drawing.lines and bare.lines:
        yield bare.noted(doubts=tuple(each for each in drawing.doubts if _is_about(each, bare)))


def _is_about(doubt: Doubt, drawing: Drawing) -> bool:
    """Whether a doubt is at one of a drawing's junctions or lines, and not at what was taken from it."""
    ends = np.array([[drawing.points[name] for name in line] for line in drawing.lines])
    places = ends.reshape(-1, 2) if doubt.kind in ("corner", "straight", "crowded") else ends.mean(axis=1)
    return doubt.kind in ELSEWHERE or bool(np.hypot(*(places - (doubt.x, doubt.y)).T).min() < 1)


def as_read(drawing: Drawing) -> Figure:
    """A direct reading with no second opinion. It has no right to accuse a place where it has doubts."""
    if drawing.doubts and appraise(drawing).verdict == "impossible":
        return Figure.of(drawing, UNCLEAR)
    return Figure.of(drawing)


def _needs_no_second_look(page: Array, reading: Reading) -> bool:
    """Whether a reading is labeled with no stretch, or else is drawn in nothing but plain strokes."""
    found, drawing, match = reading.appraisal, reading.drawing, reading.match
    stretched = len(found.drawing.doubts) > len(drawing.doubts) or "accident" in found.unusual.values()
    if found.verdict == "labeled" and not stretched:
        return True
    judged = found.verdict in ("labeled", "impossible") and not drawing.doubts
    return judged and bool((inkings(page, match.draft, match.edge_map) == "stroke").all())


def weighed(page: Array, site: Box, directs: Sequence[Drawing]) -> list[Reading]:
    """The readings of a site, the best first. A solid that fills little of it gets a closer look."""
    directs = [each for drawing in directs for each in _with_and_without_shadows(page, drawing)]
    sure = [each for each in directs if is_sure(each) and not flat.refusal(each)]
    size = page.shape[1], page.shape[0]
    ranked = rank(propose(map_site(page, site, sure), directs), size)
    if ranked and not (best := _chosen(ranked)).candidate.direct and best.verdict != "flat":
        box = grown(bounds(best.drawing), ROOM * extent(bounds(best.drawing)))
        if extent(box) < SMALL * extent(site):
            inside = [each for each in directs if overlap(bounds(each), box) > SMALL]
            return rank(propose(map_site(page, box, sure), inside), size) or ranked
    return ranked


def read_site(page: Array, site: Box, directs: Sequence[Drawing]) -> list[Figure]:
    """The figures at a site, given its direct readings."""
    if not (ranked := weighed(page, site, directs)):
        return []
    best = _chosen(ranked)
    if not _is_solid(best):
        shown = next((each for each in ranked if each.candidate.direct), best)  # it has all the lines
        return [Figure.of(shown.drawing, None if shown.verdict == "flat" else FLAT, flat=True)]
    drawing = doubted(best, ranked)
    if _is_hopeless(best):
        return [Figure.of(drawing, UNCLEAR)]
    if _is_clear(best):
        return list(map(Figure.of, apart(drawing)))
    return [_earned(Reading(Candidate(best.match, part), best.size)) for part in apart(drawing)]


def _chosen(ranked: Sequence[Reading]) -> Reading:
    """The cheapest reading, unless it would throw away a sure one, or accuse the drawing while in doubt."""
    best = ranked[0]
    for sure in (each for each in ranked if each.candidate.direct and is_sure(each.drawing)):
        unlike = _shared(sure.match.draft, best.match.draft) < SHARED or best.verdict != "labeled"
        if unlike and sure.verdict != "flat" and (_is_plain(sure) or _is_clear(sure)):
            return sure
        if sure.verdict in ("impossible", "unrealizable") and _is_mended(sure, best):
            return sure
    for direct in (each for each in ranked if each.candidate.direct and each.verdict == "labeled"):
        fuller = len(direct.drawing.lines) > len(best.drawing.lines) + 2
        if fuller and vouched(direct, CONVINCING).any() and not flaws(direct, CONVINCING):
            return direct
    if best.verdict == "labeled" and (unmended := next(_unmended(best, ranked), None)):
        return unmended
    if best.verdict != "flat" and not _is_clear(best) and _undermining(best, doubted(best, ranked)):
        near = (each for each in ranked if each.cost < best.cost + SECOND_BEST)
        return next((each for each in near if each.verdict == "labeled" and not _is_hopeless(each)), best)
    return best


def _is_mended(sure: Reading, other: Reading) -> bool:
    """Whether another reading departs from a sure one without the full backing of the map."""
    objections = [each for each in flaws(sure) if each.kind == "unsure"]
    return bool(flaws(other)) and (not objections or _is_clear(sure))


def _unmended(best: Reading, ranked: Sequence[Reading]) -> Iterator[Reading]:
    """The impossible readings that the best one mends with a short line that is hardly there."""
    draft = best.match.draft
    weak = best.match.support < WEAK
    if weak.any() and draft.lengths[weak].sum() < BRIDGE * UNIT:
        rest = without(draft, weak)
        alike = (each for each in ranked if each.verdict == "impossible" and each.match.draft.is_like(rest))
        yield from (each for each in alike if each.match.support.min() > WEAK)


def _shared(draft: Draft, other: Draft) -> float:
    """The share of another draft's lines that lie on a draft's."""
    on = distances(other.ends.mean(axis=1), draft.ends)[0].min(axis=1) < GRIP
    return float(np.average(on, weights=other.lengths))


def _is_clear(reading: Reading) -> bool:
    """Whether a reading is all of the ink and nothing else. Its verdict stands, whatever the map says."""
    return bool(reading.candidate.direct) and not reading.drawing.doubts


def _is_plain(reading: Reading) -> bool:
    """Whether a reading's graph alone speaks for a solid: an ordinary labeling, with a corner's arrow."""
    arrows = any(junction.type == "arrow" for junction in reading.drawing.junctions)
    return arrows and reading.verdict == "labeled" and reading.strain <= ORDINARY


def _is_solid(reading: Reading) -> bool:
    if reading.verdict == "flat" or all(junction.type == "L" for junction in reading.drawing.junctions):
        return False
    if reading.candidate.direct:
        return _is_plain(reading) or reading.match.solidity > SOLIDITY[0]
    return reading.match.solidity > SOLIDITY[1 if _is_plain(reading) else 2]


def _is_hopeless(reading: Reading) -> bool:
    """Whether a reading from the map is too poor to show."""
    match = reading.match
    within = at(grow(match.inside, GRIP), match.edge_map.ridge[0])
    unexplained = match.unexplained[within].sum() * UNIT / match.draft.lengths.sum()
    poor = unexplained > HOPELESS or reading.strain > STRAINED or reading.crossings > 1
    return not reading.candidate.direct and bool(poor)


def _undermining(reading: Reading, drawing: Drawing) -> Doubt | None:
    """A doubt at the place that a reading's verdict accuses, if it accuses any."""
    if reading.verdict == "labeled":
        return None
    reach = NEAR * extent(bounds(drawing))
    accused = [drawing.points[name] for name in reading.appraisal.conflict or drawing.points]
    doubts = (each for each in drawing.doubts if each.kind not in ELSEWHERE)
    near = (each for each in doubts if any(dist(p, (each.x, each.y)) < reach for p in accused))
    return next(near, None)


def _earned(reading: Reading) -> Figure:
    """A figure, which is refused if its verdict would accuse a place where the reading is in doubt."""
    if reading.verdict != "flat" and (doubt := _undermining(reading, reading.drawing)):
        where = f"({doubt.x:.0f}, {doubt.y:.0f})"
        return Figure.of(reading.drawing, f"it could not be read near {where}. Mend it in waltz studio")
    return Figure.of(reading.drawing, flat=reading.verdict == "flat")
