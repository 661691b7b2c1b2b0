"""The steps from pixels to a Drawing, in order."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from waltz.drawing import Box, Drawing, Junction, Point, reading_order
from waltz.errors import NotADrawing
from waltz.vision.arrays import Array
from waltz.vision.checks.clutter import drop_clutter, refuse_poor_fit
from waltz.vision.checks.doubts import Qualm, find_doubts
from waltz.vision.faces.bridges import add_bridges
from waltz.vision.faces.joining import FaceMap, find_faces
from waltz.vision.faces.regions import find_regions
from waltz.vision.graph.angles import types_of
from waltz.vision.graph.curves import sharpen
from waltz.vision.graph.junctions import find_junctions
from waltz.vision.graph.segment_graph import SegmentGraph
from waltz.vision.graph.tangles import untangle
from waltz.vision.ink.canvas import Canvas, prepare
from waltz.vision.ink.strokes import Ink, find_ink
from waltz.vision.lines.hand import Hand, measure_hand
from waltz.vision.lines.segments import Segment, centered, split

JAGGED = (0.7, 0.15)  # pixels, and stroke widths more: how far a straight border strays from its line
BENT_ENDS = 1.5  # stroke widths from a junction, within which its lines run together
LEAST_NOISE = 0.3  # pixels of the image
MOST_PLACES = 5  # that one warning lists


def detect(pixels: Array, crop: Box | None = None) -> Drawing:
    """The drawing in an RGB image, or in a part of it. Raises NotADrawing, with the reason."""
    return Pipeline(pixels, crop).drawing


@dataclass(frozen=True)
class Pipeline:
    """One image's way through the steps. Each runs when it is first asked for."""

    pixels: Array
    crop: Box | None = None

    @cached_property
    def canvas(self) -> Canvas:
        return prepare(self.pixels, self.crop)

    @cached_property
    def ink(self) -> Ink:
        return find_ink(self.canvas)

    @cached_property
    def regions(self) -> Array:
        return find_regions(self.ink.lines, self.ink.width, self.ink.size)

    @cached_property
    def faces(self) -> FaceMap:
        return find_faces(self.regions, self.ink)

    @cached_property
    def paths(self) -> list[Array]:
        paths = [border.points for border in self.faces.borders]
        if not paths:
            raise NotADrawing("no lines enclose a face")
        return [centered(path, self.faces.ink) for path in add_bridges(paths, self.faces.ink)]

    @cached_property
    def hand(self) -> Hand:
        return measure_hand(self.paths, self.faces.ink)

    @cached_property
    def segments(self) -> list[Segment]:
        width = self.faces.ink.width
        jagged = JAGGED[0] + JAGGED[1] * width
        return [segment for path in self.paths for segment in split(path, jagged, BENT_ENDS * width)]

    @cached_property
    def graph(self) -> SegmentGraph:
        hand, ink = self.hand, self.faces.ink
        graph = drop_clutter(find_junctions(SegmentGraph(self.segments), hand, ink), hand)
        if len((sharp := sharpen(graph, hand)).at) < len(graph.at):  # its new corners need placing too
            graph = drop_clutter(find_junctions(sharp, hand, ink), hand)
        refuse_poor_fit(graph, ink, hand)
        return untangle(graph, hand)

    @cached_property
    def doubts(self) -> list[Qualm]:
        return find_doubts(self.graph, self.faces, self.hand)

    @cached_property
    def drawing(self) -> Drawing:
        graph, warnings = self.graph, tuple(self._warnings())
        places = {node: self._place(point) for node, point in graph.at.items()}
        found = list(places)
        numbers = {found[k]: n for n, k in enumerate(reading_order(list(places.values())), start=1)}
        junctions = []
        for node, number in numbers.items():
            likeliest, *others = types_of(graph, node, self.hand)
            junctions.append(Junction(str(number), *places[node], likeliest, tuple(others)))
        pairs = sorted(sorted((numbers[a], numbers[b])) for a, b, _ in graph.edges())
        lines = tuple((str(a), str(b)) for a, b in pairs)
        height, width = self.pixels.shape[:2]
        noise = max(LEAST_NOISE, round(self.hand.noise / float(self.canvas.scale.mean()), 2))
        return Drawing(tuple(junctions), lines, (width, height), noise, warnings)

    def _place(self, point: Array) -> Point:
        x, y = self.canvas.to_image(point).round(2).tolist()
        return x, y

    def _warnings(self) -> Iterator[str]:
        """A sentence for each kind of doubt, with its places."""
        for words, doubts in groupby(sorted(self.doubts, key=lambda d: d.words), key=lambda d: d.words):
            first, *rest = ("({:.0f}, {:.0f})".format(*self._place(doubt.point)) for doubt in doubts)
            listed = rest if len(rest) < MOST_PLACES else [*rest[: MOST_PLACES - 1], "and elsewhere"]
            yield words.format(first) + (f" Likewise at {', '.join(listed)}." if rest else "")
