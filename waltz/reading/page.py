"""The figures on a page. A clean one is read from its ink, and any other by a choice among readings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from waltz.drawing import Box, Drawing, reading_order
from waltz.errors import NotADrawing
from waltz.figures import bounds, center
from waltz.reading.crop import uncropped
from waltz.reading.figure import Figure, apart, together
from waltz.reading.site import as_read, confirmed, read_site
from waltz.reading.trust import is_sure
from waltz.vision.arrays import Array
from waltz.vision.boxes import around, common, cut, grown, holds, overlap
from waltz.vision.edges.edge_map import extent
from waltz.vision.edges.sites import entwined, find_sites
from waltz.vision.figures import Layout, lay_out
from waltz.vision.pipeline import Pipeline

MOSTLY = 0.6  # share of one box in another, above which it counts as lying there
MARGIN = 0.12  # of a figure's size: room for its letters, and for the far side of a bold stroke
NEARLY = 3  # doubts: so few may come of crowding, which a finer look mends. More come of clutter
MOST_SITES = 12  # that get a choice among readings, the largest first. The rest keep their direct ones
MOST_FRUITLESS = 3  # of the sites that only the map saw: a busy photograph has no end of them


@dataclass(frozen=True)
class Direct:
    """What the ink in an area gives: figures, or the reason why there are none."""

    box: Box
    figures: tuple[Drawing, ...] = ()
    refusal: str | None = None


def read_figures(pixels: Array, crop: Box | None = None, *, every_line: bool = False) -> tuple[Figure, ...]:
    """The figures in an RGB image, in reading order. Raises NotADrawing if there are none.

    With `every_line`, the outlines of shadows are kept as lines.
    """
    read = _as_drawn if every_line else _solids
    figures = uncropped(pixels, crop, lambda: read(cut(pixels, crop))) if crop else read(pixels)
    return tuple(figures[k] for k in reading_order([figure.box[:2] for figure in figures]))


def read_directly(steps: Pipeline, box: Box) -> Direct:
    """The figures whose middles are in a box, from the ink in a wider area."""
    try:
        drawings = apart(steps.drawing)
    except NotADrawing as refusal:
        return Direct(box, refusal=str(refusal))
    return Direct(box, tuple(each for each in drawings if holds(box, *center(bounds(each)))))


def _solids(page: Array) -> list[Figure]:
    layout = lay_out(page)
    directs = [read_directly(Pipeline(page, area), box) for box, area in layout.areas]
    drawn = [(drawing, confirmed(page, drawing)) for direct in directs for drawing in direct.figures]
    figures = [figure for _, figure in drawn if figure]
    doubtful = [drawing for drawing, figure in drawn if not figure]
    unread = [direct.box for direct in directs if not direct.figures]
    if doubtful or unread or _shows_more(layout, figures):
        sites = find_sites(page, [*map(bounds, doubtful), *unread], [figure.box for figure in figures])
        figures = _with_sites(page, _with_drawn(sites, doubtful), figures, doubtful, directs)
    return _worth_keeping(figures, directs)


def _with_sites(
    page: Array, sites: list[Box], figures: list[Figure], doubtful: list[Drawing], directs: list[Direct]
) -> list[Figure]:
    """The confirmed figures, and those that the choice finds at each site."""
    fruitless = 0
    for k, site in enumerate(sites):
        in_ink = any(_meet(bounds(each), site) for each in doubtful)
        if k >= MOST_SITES or (fruitless >= MOST_FRUITLESS and not in_ink):
            figures = figures + [as_read(each) for each in doubtful if overlap(bounds(each), site) > MOSTLY]
        elif not any(overlap(site, figure.box) > MOSTLY for figure in figures):
            found = read_site(page, site, list(_drawn_at(page, site, directs)))
            fruitless += not (in_ink or any(each.is_solid for each in found))
            found = [each for each in found if not any(_is_same(each, other) for other in figures)]
            figures = [*(each for each in figures if not _gives_way(each, found)), *found]
    return figures


def _with_drawn(sites: list[Box], doubtful: list[Drawing]) -> list[Box]:
    """The sites, the largest first, with the direct readings that are sure or that the map did not see."""
    drawn = [
        bounds(each) for each in doubtful if is_sure(each) or not any(_meet(bounds(each), s) for s in sites)
    ]
    return sorted(entwined([*sites, *drawn]), key=extent, reverse=True)


def _as_drawn(page: Array) -> list[Figure]:
    """Every line in the ink, with bare outlines too, which may be shadows."""
    layout = lay_out(page)
    drawings = apart(
        Pipeline(page, around([area for _, area in layout.areas] + layout.shapes), every_line=True).drawing
    )
    return list(map(Figure.of, drawings))


def _shows_more(layout: Layout, figures: Sequence[Figure]) -> bool:
    """Whether a page has a bulky shape that is none of these figures."""
    boxes = [grown(figure.box, MARGIN * extent(figure.box)) for figure in figures]
    return not figures or any(all(overlap(shape, box) < MOSTLY for box in boxes) for shape in layout.shapes)


def _meet(one: Box, other: Box) -> bool:
    return max(overlap(one, other), overlap(other, one)) > MOSTLY


def _is_same(figure: Figure, other: Figure) -> bool:
    return other.is_solid and overlap(figure.box, other.box) > MOSTLY


def _gives_way(figure: Figure, found: Sequence[Figure]) -> bool:
    """Whether a figure turns out to be a part of another."""
    return any(each.is_solid and overlap(figure.box, each.box) > MOSTLY for each in found)


def _drawn_at(page: Array, site: Box, directs: Sequence[Direct]) -> Iterator[Drawing]:
    """The direct readings of a site: as the glance framed it, and on its own if that may do better."""
    whole, near = Box(0, 0, page.shape[1], page.shape[0]), grown(site, MARGIN * extent(site))
    framed = any(frames(each.box, site, near) for each in directs)
    first = joined_at(site, directs)
    if not framed or any(not is_sure(each) and len(each.doubts) <= NEARLY for each in first):
        yield from joined_at(site, [read_directly(Pipeline(page, common(near, whole), fine=framed), near)])
    yield from first


def frames(box: Box, site: Box, near: Box) -> bool:
    """Whether a box holds a site, and little that is not near it."""
    return min(overlap(box, near), overlap(site, box)) > MOSTLY


def joined_at(site: Box, directs: Sequence[Direct]) -> list[Drawing]:
    """The direct readings that lie at a site, as one drawing or none."""
    here = [each for direct in directs for each in direct.figures if _meet(bounds(each), site)]
    return [together(here)] if here else []


def _worth_keeping(figures: list[Figure], directs: Sequence[Direct]) -> list[Figure]:
    """Flat things are reported only where there is no solid. The ink then tells best why there is none."""
    if any(figure.is_solid for figure in figures):
        return [figure for figure in figures if not figure.flat]
    if figures and (any(each.figures for each in directs) or not all(each.flat for each in figures)):
        return figures
    reasons = [each.refusal for each in directs] + [each.refusal for each in figures]
    raise NotADrawing(next(filter(None, reasons), "nothing in it has the edges of a solid"))
