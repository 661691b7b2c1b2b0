"""Drawings in their surroundings: on a slide, a page or a desk, and with shaded or hatched faces."""

import cv2
import numpy as np
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from tests.vision.styles import BLACK, FINE, WHITE, Page

PROSE = "Each line of a drawing bounds one or two faces, and a junction allows but 18 of 208 labelings. "


def write(image, words, corner, height, color=BLACK, font="DejaVu Sans"):
    sheet = Image.fromarray(image)
    ImageDraw.Draw(sheet).text(corner, words, color, ImageFont.truetype(findfont(font), height))
    image[:] = sheet


def paste(page, image, corner):
    """Put a page's picture into a larger image, and move its junctions along."""
    picture, (x, y) = page.image(), corner
    image[y : y + picture.shape[0], x : x + picture.shape[1]] = picture
    page.points = {name: point + corner for name, point in page.points.items()}
    return page, image


def slide(scene, rng):
    """A bold title, perhaps on a banner, and bullet points beside a lighter figure."""
    paper, ink = [(WHITE, BLACK), (WHITE, (70, 110, 190)), ((16, 24, 96), (255, 255, 120))][rng.integers(3)]
    image, words = np.full((720, 1280, 3), paper, np.uint8), tuple(255 - level for level in paper)
    if banner := rng.random() < 0.5:
        image[:110] = (150, 30, 40)
    write(image, "Labeling by Propagation", (50, 25), 54, WHITE if banner else words, "DejaVu Sans:bold")
    for row in range(6):
        write(image, "• " + PROSE[9 * row :][:32], (50, 180 + 70 * row), 32, words)
    page = Page.of(scene, rng, rng.uniform(300, 450), paper).ruled(rng.uniform(1, 3), ink)
    return paste(page, image, (700, 140))


def book(scene, rng):
    """A page of print with a rule under its head, a figure and a caption."""
    image = np.full((1500, 1100, 3), 255, np.uint8)
    image[88:90, 80:1020] = 0
    for y in (*range(110, 420, 30), *range(1130, 1420, 30)):
        write(image, (PROSE * 2)[y % 50 :][:88], (80, y), 20, font="DejaVu Serif")
    write(image, "Figure 12.3  A body of blocks", (380, 1060), 20, font="DejaVu Serif:bold")
    gray = int(rng.choice([0, 60, 130]))
    page = Page.of(scene, rng, rng.uniform(300, 480)).ruled(rng.uniform(1, 2.5), (gray,) * 3)
    return paste(page, image, (300, 440))


def framed(scene, rng):
    """A screenshot, with a frame or a window's border around it."""
    page = Page.of(scene, rng, rng.uniform(300, 600)).ruled(rng.uniform(1.3, 3))
    border, tone = int(rng.choice([1, 3, 12, 40])), int(rng.choice([0, 60, 200]))
    inset = border + rng.choice([0, 10])
    image = np.full((*(np.array(page.pixels.shape[:2]) // FINE + 2 * inset), 3), 255, np.uint8)
    gap = inset - border
    image[gap : len(image) - gap, gap : image.shape[1] - gap] = tone
    return paste(page, image, (inset, inset))


def desk(scene, rng):
    """A sketch on a sheet that lies askew on a dark, grainy desk."""
    page = Page.of(scene, rng, 560, (225, 222, 212), margin=0.25).freehand(rng.uniform(2, 3.5), (75, 75, 85))
    sheet = page.photographed(0.8, 3, 0.3)
    corners = np.float32([(0, 0), (1, 0), (1, 1), (0, 1)]) * np.float32(sheet.shape[1::-1])
    view = cv2.getPerspectiveTransform(corners, np.float32(corners + rng.uniform(20, 130, (4, 2))))
    size = sheet.shape[1] + rng.choice([60, 160]), sheet.shape[0] + 160
    grain = cv2.resize(rng.normal(1, 0.12, (150, 6)), size, interpolation=cv2.INTER_CUBIC)
    image = (grain[..., None] * (110, 75, 45)).astype(np.uint8)
    cv2.warpPerspective(sheet, view, size, image, borderMode=cv2.BORDER_TRANSPARENT)
    moved = cv2.perspectiveTransform(np.array([list(page.points.values())]), view)[0]
    page.points = dict(zip(page.points, moved, strict=True))
    return page, image


def dots(scene, rng):
    """Isometric dot paper."""
    page, pitch = Page.of(scene, rng, 620), rng.uniform(22, 50)
    tone, radius = (int(rng.choice([0, 120])),) * 3, rng.uniform(1, 2.5)
    for row, column in np.ndindex(45, 40):
        page.dot(np.array([column + row % 2 / 2, row * 0.866]) * pitch, radius, tone)
    return page, page.ruled(rng.uniform(1.5, 3)).image()


def hatched(scene, rng):
    """One face in three is shaded with fine strokes or a printer's screen."""
    page, pitch, screen = Page.of(scene, rng, 620), rng.integers(6, 12) * FINE, rng.random() < 0.4
    y, x = np.indices(page.pixels.shape[:2], np.int32, sparse=True)
    pattern = (x % pitch < 6) & (y % pitch < 6) if screen else (x + y) % (pitch * 3 // 2) < 4
    shade = np.zeros(pattern.shape, np.uint8)
    for rings, _, _ in page.patches[::3]:
        cv2.fillPoly(shade, [np.int32(np.array(ring) * FINE) for ring in rings], 1)
    page.pixels[pattern & (shade > 0)] = 0
    return page, page.ruled(rng.uniform(2, 3.5)).image()


def grays(scene, rng):
    """A test booklet's figure, whose faces are white, gray and nearly black."""
    page = Page.of(scene, rng, rng.uniform(200, 500))
    tones = rng.permutation([255, 170, rng.choice([40, 90])]).tolist()
    for rings, normal, _ in page.patches:
        polygons = [np.int32(np.array(ring) * FINE) for ring in rings]
        cv2.fillPoly(page.pixels, polygons, (tones[0 if normal[1] > 0.6 else 1 + (normal[0] > 0)],) * 3)
    return page, page.ruled(rng.uniform(1, 2)).photographed(0.4, 0, 0, 80)


def grouted(scene, rng):
    """Colored faces with lines of the paper's own color between them."""
    page = Page.of(scene, rng, 620).painted().ruled(rng.uniform(2, 8), WHITE)
    return page, page.image()


def card(scene, rng):
    """A photograph of blocks with no outlines, which cast a soft shadow on a textured table."""
    page = Page.of(scene, rng, extent := rng.uniform(500, 800), margin=0.25)
    height, width = np.array(page.pixels.shape[:2]) // FINE
    shadow = np.zeros((height, width), np.float32)
    for rings, _, _ in page.patches:
        cv2.fillPoly(shadow, [np.int32(rings[0] + np.array([0.05, 0.03]) * extent)], 0.35)
    grain = cv2.resize(rng.normal(1, 0.025, (height // 4, width // 4)), (width, height))
    table = (1 - cv2.GaussianBlur(shadow, (0, 0), 0.015 * extent)) * grain
    tone = [(70, 60, 55), (215, 200, 175)][rng.integers(2)]
    page.pixels = cv2.resize((table[..., None] * tone).astype(np.uint8), page.pixels.shape[1::-1])
    return page, page.painted().photographed(rng.uniform(0.8, 1.8), 3, 0.2)


SETTINGS = {
    setting.__name__: setting for setting in (slide, book, framed, desk, dots, hatched, grays, grouted, card)
}
