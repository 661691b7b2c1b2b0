"""Make images/homework.pdf, and the picture of it going in and coming out labeled."""

import cmath
import io
from pathlib import Path
from string import ascii_uppercase

import matplotlib as mpl
from matplotlib.figure import Figure
from PIL import Image, ImageOps

import waltz
from waltz.drawing import reading_order
from waltz.scenes import Camera, draw
from waltz.scenes.shapes import box

HERE = Path(__file__).resolve().parent
SHEET = HERE.parents[1] / "images/homework.pdf"
WIDTH, HEIGHT = 595, 420  # points: A5 on its side
QUESTION = (
    "Label each line as convex (+), concave (−) or occluding (an arrow), using the Huffman-Clowes catalog.\n"
    "Take the outline of each figure as occluding. If a figure has no labeling, name the junctions at fault."
)


def fork():
    """Two square prongs that become three flat ones."""
    corners = [0, 6, 1 + 1.3j, 2 + 1.3j, 4 + 1.3j, 5 + 1.3j, 6j, 2 + 6j, 4 + 6j, 6 + 6j, 1 + 6.6j, 5 + 6.6j]
    points = {name: (40 * z.real, 40 * z.imag) for name, z in zip("ABCDEFGHIJKL", corners, strict=True)}
    lines = "AB AG BJ CD CK DH EF EI FL GK HK IL JL".split()  # noqa: SIM905
    return waltz.Drawing.from_points(points, [tuple(line) for line in lines], (240, 270))


def lettered(axes, drawing, middle, size):
    """Draw a figure about a point, with a letter in the widest gap at each junction."""
    at = {name: complex(*point) for name, point in drawing.points.items()}
    xs, ys = zip(*drawing.points.values(), strict=True)
    center = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    scale = size / max(max(xs) - min(xs), max(ys) - min(ys))
    at = {name: middle + scale * (z - center) for name, z in at.items()}
    for a, b in drawing.lines:
        axes.plot([at[a].real, at[b].real], [at[a].imag, at[b].imag], "k", lw=1, solid_capstyle="round")
    order = [list(at)[k] for k in reading_order(list(drawing.points.values()))]
    for letter, name in zip(ascii_uppercase, order, strict=False):
        first, last = (cmath.phase(at[drawing.rings[name][k]] - at[name]) for k in (0, -1))
        spot = at[name] + cmath.rect(9, last + (first - last) % cmath.tau / 2)
        axes.text(spot.real, spot.imag, letter, size=11, style="italic", ha="center", va="center_baseline")


def write_sheet():
    mpl.rcParams.update({"font.family": "STIXGeneral", "pdf.fonttype": 42})
    sheet = Figure((WIDTH / 72, HEIGHT / 72))
    axes = sheet.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(HEIGHT, 0))
    axes.set_axis_off()
    axes.text(WIDTH / 2, 52, "Homework 4: Line labeling", size=18, ha="center")
    axes.plot([50, WIDTH - 50], [64, 64], "k", lw=0.5)
    axes.text(50, 82, QUESTION, size=11.5, va="top", linespacing=1.4)
    view, cube = Camera(33, 26), box((0, 1), (0, 1), (0, 1))
    notched = box((0, 2), (0, 2.4), (0, 1.8)) - box((1, 3), (1.2, 3), (0.8, 3))
    figures = [draw([cube], view, 480).drawing, draw([notched], view, 480).drawing, fork()]
    for drawing, x, size, part in zip(figures, (105, 285, 475), (115, 145, 145), "abc", strict=True):
        lettered(axes, drawing, complex(x, 235), size)
        axes.text(x, 365, f"({part})", size=12, ha="center")
    sheet.savefig(SHEET, metadata={"CreationDate": None, "Creator": None, "Producer": None})


def write_picture():
    results = waltz.label(SHEET, split=True, names="printed")
    pages = [
        Image.fromarray(results[0].pixels),
        Image.open(io.BytesIO(waltz.picture(results))).convert("RGB"),
    ]
    framed = [ImageOps.expand(ImageOps.contain(page, (800, 540)), 1, "#999") for page in pages]
    both = Image.new("RGB", (sum(page.width for page in framed) + 24, 542), "white")
    for page, x in zip(framed, (0, framed[0].width + 24), strict=True):
        both.paste(page, (x, (both.height - page.height) // 2))
    both.quantize(128, dither=Image.Dither.NONE).save(HERE / "homework.png", optimize=True)


if __name__ == "__main__":
    write_sheet()
    write_picture()
