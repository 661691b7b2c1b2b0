"""Exact graphs rendered in randomized styles, as people draw, print, scan and photograph them."""

import string
from dataclasses import dataclass
from math import dist

import cv2
import numpy as np

FINE = 3  # subpixels to a pixel
BLACK, WHITE = (0, 0, 0), (255, 255, 255)


@dataclass
class Page:
    """A drawing laid out on paper, and the means to ink it."""

    points: dict
    lines: tuple
    patches: list
    extent: float
    pixels: np.ndarray
    rng: np.random.Generator

    @classmethod
    def of(cls, scene, rng, extent, paper=WHITE, margin=0.12):
        at = np.array(list(scene.drawing.points.values()))
        scale = extent / np.ptp(at, axis=0).max()

        def place(points):
            return (np.array(points) - at.min(axis=0)) * scale + margin * extent

        points = dict(zip(scene.drawing.points, place(at), strict=True))
        patches = [([place(ring) for ring in (p.border, *p.holes)], p.normal, p.body) for p in scene.patches]
        width, height = np.ceil(place(at).max(axis=0) + margin * extent).astype(int)
        pixels = np.full((height * FINE, width * FINE, 3), paper, np.uint8)
        return cls(points, scene.drawing.lines, patches, extent, pixels, rng)

    def ends(self):
        return [(self.points[a], self.points[b]) for a, b in self.lines]

    def stroke(self, path, width, color=BLACK):
        thickness = max(1, round(width * FINE) - 1)
        cv2.polylines(self.pixels, [_fine(path)], False, color, thickness, cv2.LINE_AA, 4)

    def dot(self, point, radius, color=BLACK):
        self.stroke([point, point], 2 * radius, color)

    def text(self, words, center, height, color=BLACK):
        font, weight = cv2.FONT_HERSHEY_SIMPLEX, max(1, round(height * FINE / 12))
        scale = cv2.getFontScaleFromHeight(font, round(height * FINE), weight)
        (width, rise), _ = cv2.getTextSize(words, font, scale, weight)
        corner = np.rint(np.array(center) * FINE + (-width / 2, rise / 2)).astype(int).tolist()
        cv2.putText(self.pixels, words, corner, font, scale, color, weight, cv2.LINE_AA)

    def ruled(self, width, color=BLACK):
        for ends in self.ends():
            self.stroke(ends, width, color)
        return self

    def freehand(self, width, color=BLACK, shake=1.0, passes=1):
        """Strokes that wander, miss their corners, and overshoot or stop short."""
        for a, b in self.ends() * passes:
            along = (b - a) / dist(a, b)
            ends = [end + self.rng.normal(0, 0.002 * shake * self.extent, 2) for end in (a, b)]
            before, after = self.rng.uniform(-0.008, 0.018, 2) * self.extent
            t = np.linspace(0, 1, 40)[:, None]
            sway = sum(self.rng.normal(0, 1 / k**1.5) * np.sin(k * np.pi * t) for k in range(1, 6))
            path = (ends[0] - before * along) * (1 - t) + (ends[1] + after * along) * t
            path += 0.007 * shake * min(dist(a, b), 0.6 * self.extent) * sway * (-along[1], along[0])
            self.stroke(path, width * self.rng.uniform(0.75, 1.25), color)
        return self

    def painted(self):
        """Faces in tones of one color, each at least a little unlike the others."""
        base = self.rng.permutation([self.rng.uniform(*span) for span in ((30, 140), (90, 200), (190, 250))])
        light = [np.dot(normal, (-0.35, 0.8, 0.5)) + 0.1 * body for _, normal, body in self.patches]
        tones = np.linspace(0.45, 1, len(light))[np.argsort(np.argsort(light))]
        for (rings, _, _), tone in zip(self.patches, tones, strict=True):
            cv2.fillPoly(self.pixels, [_fine(ring) for ring in rings], (base * tone).tolist(), cv2.LINE_8, 4)
        return self

    def image(self):
        return cv2.resize(self.pixels, None, fx=1 / FINE, fy=1 / FINE, interpolation=cv2.INTER_AREA)

    def photographed(self, blur, noise, shade, quality=75):
        """Out of focus, unevenly lit, noisy and compressed."""
        image = cv2.GaussianBlur(self.image().astype(np.float32), (0, 0), blur)
        light = self.rng.uniform(1 - shade, 1, (4, 4)).astype(np.float32)
        image *= cv2.resize(light, image.shape[1::-1], interpolation=cv2.INTER_CUBIC)[..., None]
        image += noise * self.rng.standard_normal((*image.shape[:2], 1), np.float32)
        jpeg = cv2.imencode(".jpg", image.clip(0, 255).astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, quality])
        return cv2.imdecode(jpeg[1], cv2.IMREAD_COLOR)


def _fine(points):
    return np.rint((np.array(points) * FINE - 0.5) * 16).astype(np.int32)


def clean(scene, rng):
    page = Page.of(scene, rng, rng.uniform(400, 1000)).ruled(rng.uniform(1.3, 4))
    return page, page.image()


def thin(scene, rng):
    page = Page.of(scene, rng, rng.uniform(190, 300))
    image = page.image()
    for ends in page.ends():
        cv2.line(image, *np.array(ends).astype(int).tolist(), BLACK)
    return page, image


def bold(scene, rng):
    page, width = Page.of(scene, rng, 620), rng.uniform(7, 13)
    page.ruled(width * rng.choice([0.35, 1]))
    for line, label in scene.labeling.items():
        if label.startswith("occluding"):
            page.stroke([page.points[end] for end in line], width)
    return page, page.image()


def lettered(scene, rng):
    page = Page.of(scene, rng, 700, margin=0.2).ruled(rng.uniform(1.5, 3))
    height, dot = rng.uniform(16, 28), rng.choice([0.5, 4, 6])
    for letter, (name, point) in zip(string.ascii_uppercase * 4, page.points.items(), strict=False):
        ring = scene.drawing.rings[name]
        away = -sum((page.points[n] - point) / dist(page.points[n], point) for n in ring) + 0.01
        page.text(letter, point + away / np.hypot(*away) * height * rng.uniform(0.8, 1.2), height)
        page.dot(point, dot)
    page.text("Figure 4.8: A body of blocks", np.array(page.pixels.shape[1::-1]) / FINE * (0.5, 0.96), height)
    return page, page.image()


def scan(scene, rng):
    paper = (240, 232, 212)
    page = Page.of(scene, rng, rng.uniform(600, 1000), paper).ruled(rng.uniform(1.5, 3), (50, 45, 40))
    for a, b in page.ends():
        page.dot(a + (b - a) * rng.uniform(0.1, 0.9), rng.uniform(0, 3), paper)
    for point in rng.uniform(0, 1.3 * page.extent, (150, 2)):
        page.dot(point, rng.uniform(0.3, 1.8), (80, 70, 60))
    return page, page.photographed(0.9, 6, 0.12)


def photocopy(scene, rng):
    page = Page.of(scene, rng, rng.uniform(150, 240), margin=rng.choice([0.005, 0.1])).ruled(
        rng.uniform(2, 3)
    )
    gray = page.photographed(0.7, 28, 0, 95)[..., :1]
    return page, np.repeat(np.where(gray > 140, 255, 0).astype(np.uint8), 3, axis=2)


def dashed(scene, rng):
    page, width, dash = Page.of(scene, rng, 620), rng.uniform(2, 3.5), rng.uniform(7, 14)
    corners = rng.permutation(list(page.points.values()))
    for k in range(0, len(corners) - 2, 4):  # a hidden corner, joined to three that show
        hidden = corners[k : k + 3].mean(axis=0)
        for corner in corners[k : k + 3]:
            along = (hidden - corner) / dist(corner, hidden)
            for start in np.arange(0, dist(corner, hidden), 1.8 * dash):
                page.stroke([corner + start * along, corner + (start + dash) * along], 0.6 * width)
    return page, page.ruled(width).image()


def marked(scene, rng):
    page, width = Page.of(scene, rng, rng.uniform(420, 680)), rng.uniform(1.8, 3)
    size, color = (
        rng.uniform(0.02, 0.03) * page.extent,
        [BLACK, (200, 20, 20), (120, 20, 170)][rng.integers(3)],
    )
    for (a, b), label in zip(page.ends(), map(scene.labeling.get, page.lines), strict=True):
        along, middle = (b - a) / dist(a, b) * size, a + (b - a) * rng.uniform(0.4, 0.6)
        across = np.array([-along[1], along[0]])
        if label.startswith("occluding"):
            page.stroke(
                middle + np.array([0.8 * across - along, along / 2, -0.8 * across - along]), width, color
            )
            continue
        middle += across * rng.choice([0, 1.3])
        for arm in [(size, 0), (0, size)][: 1 + (label == "convex")]:
            page.stroke([middle - 0.8 * np.array(arm), middle + 0.8 * np.array(arm)], width, color)
    return page, page.ruled(width).image()


def sketch(scene, rng):
    page = Page.of(scene, rng, 700, (250, 250, 246)).freehand(rng.uniform(2, 4), (70, 70, 75))
    return page, page.image()


def doubled(scene, rng):
    page = Page.of(scene, rng, 700).freehand(rng.uniform(2, 3), (60, 60, 60), shake=0.8, passes=2)
    return page, page.image()


def marker(scene, rng):
    page = Page.of(scene, rng, extent := rng.uniform(160, 300)).freehand(
        extent * rng.uniform(0.015, 0.03), shake=1.7
    )
    return page, page.image()


def board(scene, rng):
    paper, chalk = [((35, 65, 48), (215, 225, 215)), ((225, 228, 230), (20, 110, 60))][rng.integers(2)]
    page = Page.of(scene, rng, 700, paper).freehand(rng.uniform(3, 6), chalk)
    return page, page.photographed(0.7, 7, 0.3)


def notebook(scene, rng):
    page = Page.of(scene, rng, 900, (228, 226, 215), margin=0.18)
    pitch, tilt, far = rng.uniform(25, 55), rng.uniform(-0.06, 0.06), 2 * page.extent
    ruling = np.array([(175, 190, 215), (150, 170, 205), (170, 170, 170)][rng.integers(3)]).tolist()
    squared = rng.random() < 0.5
    for start in np.arange(-0.2 * far, far, pitch):
        page.stroke([(0, start), (far, start + tilt * far)], 1.6, ruling)
        if squared:
            page.stroke([(start, 0), (start - tilt * far, far)], 1.6, ruling)
    page.freehand(rng.uniform(2.5, 4.5), [(35, 40, 120), (85, 85, 90)][rng.integers(2)])
    return page, page.photographed(1.0, 3, 0.45)


def filled(scene, rng):
    page = Page.of(scene, rng, rng.uniform(450, 800)).painted().ruled(rng.uniform(1.5, 5), (15, 15, 15))
    return page, page.image()


def shaded(scene, rng):
    page = Page.of(scene, rng, 620, [(244, 244, 244), (22, 22, 22)][rng.integers(2)]).painted()
    return page, page.photographed(0.5, 1.5, 0.08, 88)


def photo(scene, rng):
    page = Page.of(scene, rng, extent := rng.uniform(500, 900), (195, 195, 195), margin=0.3)
    shadow = np.zeros(np.array(page.pixels.shape[:2]) // FINE, np.float32)
    for rings, _, _ in page.patches:
        cv2.fillPoly(shadow, [np.int32(rings[0] + np.array([-0.03, 0.04]) * extent)], 0.4)
    shadow = cv2.resize(cv2.GaussianBlur(shadow, (0, 0), 0.02 * extent), page.pixels.shape[1::-1])
    page.pixels = cv2.cvtColor((195 * (1 - shadow)).astype(np.uint8), cv2.COLOR_GRAY2RGB)
    page.painted().freehand(extent * rng.uniform(0.005, 0.011), (40, 35, 35), shake=0.1)
    return page, page.photographed(1.4, 3, 0.15)


STYLES = {
    style.__name__: style
    for style in (
        *(clean, thin, bold, lettered, scan, photocopy, dashed, marked),
        *(sketch, doubled, marker, board, notebook, filled, shaded, photo),
    )
}
