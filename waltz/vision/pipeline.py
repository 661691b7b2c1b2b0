"""The steps, in order."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

from waltz.drawing import Box, Drawing, Junction, reading_order
from waltz.drawing.geometry import turn
from waltz.errors import NotADrawing
from waltz.vision.arrays import Array, depth
from waltz.vision.borders import Border
from waltz.vision.canvas import Canvas, prepare
from waltz.vision.clutter import drop_clutter
from waltz.vision.faces import find_faces
from waltz.vision.hand import Hand, measure_hand
from waltz.vision.ink import Ink, find_ink
from waltz.vision.junctions import find_junctions
from waltz.vision.network import Network
from waltz.vision.regions import find_regions
from waltz.vision.segments import centered, split


@dataclass(frozen=True)
class Reading:
    """One image's way through the pipeline. Each step runs when it is first asked for."""

    pixels: Array
    crop: Box | None = None

    @cached_property
    def canvas(self) -> Canvas:
        return prepare(self.pixels, self.crop)

    @cached_property
    def ink(self) -> Ink:
        return find_ink(self.canvas)

    @cached_property
    def faces(self) -> tuple[Array, list[Border]]:
        return find_faces(find_regions(self.ink), self.ink)

    @cached_property
    def paths(self) -> list[Array]:
        if not self.faces[1]:
            raise NotADrawing("no lines enclose a face")
        return [centered(border.points, self.ink) for border in self.faces[1]]

    @cached_property
    def hand(self) -> Hand:
        return measure_hand(self.paths, self.ink)

    @cached_property
    def network(self) -> Network:
        w = self.ink.width
        network = Network(s for path in self.paths for s in split(path, 0.7 + 0.15 * w, 1.5 * w))
        find_junctions(network, self.hand, depth(self.ink.mask))
        drop_clutter(network, self.hand)
        return network

    @cached_property
    def drawing(self) -> Drawing:
        net = self.network
        if not net.at:
            raise NotADrawing("no lines enclose a face")
        nodes = list(net.at)
        points = [tuple(self.canvas.to_image(net.at[n]).round(2).tolist()) for n in nodes]
        names = {nodes[k]: str(i + 1) for i, k in enumerate(reading_order(points))}
        at = {names[nodes[k]]: points[k] for k in reading_order(points)}
        lines = sorted(tuple(sorted((names[a], names[b]), key=int)) for a, b, _ in net.edges())
        noise = max(0.3, 2 * self.hand.wobble / self.canvas.scale.mean())
        d = Drawing.from_points(at, lines, self.pixels.shape[1::-1], noise)
        js = []
        for j in d.junctions:
            r = d.rings[j.id]
            if len(r) == 3:
                b = turn(at[j.id], at[r[-1]], at[r[0]]) - pi
                if abs(b) < self.hand.bend:
                    j = replace(j, type="T")
                else:
                    j = replace(j, type="arrow" if b > 0 else "Y")
            js.append(j)
        return replace(d, junctions=tuple(js))


def detect(pixels: Array, crop: Box | None = None) -> Drawing:
    return Reading(pixels, crop).drawing
