"""A trace as slides, one for each step that changes something: an animated GIF, or the pages of a PDF."""

from collections.abc import Iterator, Sequence
from functools import cache
from io import BytesIO

from PIL import Image

from csp.paint.encoding import booklet, rasterize
from csp.paint.shapes import Group, Item, Shape, Sheet, Text, rectangle, shorten, text_width
from waltz.render import colors
from waltz.render.figure.legend import key_row, label_keys
from waltz.tracing import board
from waltz.tracing.run import Trace
from waltz.tracing.steps import Moment
from waltz.tracing.transcript import agenda, caption, summary

WIDTH, HEIGHT, MARGIN, TOP = 1600, 900, 20, 112  # pixels. The board starts at TOP.
MOST_SLIDES = 150  # about three minutes of animation. The last then says what was left out.
GIF_SCALE = 0.8  # 1280 × 720
GIF_COLORS = 255  # and one more that stands for "as in the frame before"
SLIDE_MS, PAUSE_MS = 1100, 3000  # how long a step shows, and how long the start and an outcome do


def handout(trace: Trace) -> bytes:
    """A PDF with a page a step."""
    return booklet(sheet for _, sheet in slides(trace))


def animation(trace: Trace) -> bytes:
    """A GIF that loops."""
    moments, sheets = zip(*slides(trace), strict=True)
    size = round(WIDTH * GIF_SCALE), round(HEIGHT * GIF_SCALE)

    def frame(sheet: Sheet) -> Image.Image:
        return rasterize(Sheet([Group(sheet.items, scale=GIF_SCALE)], *size, sheet.paper))

    # One palette for all frames keeps colors from flickering, and lets a frame store only what changed.
    samples = [frame(sheet) for sheet in sheets[:: 1 + len(sheets) // 6] + sheets[-1:]]
    strip = Image.new("RGB", (size[0], size[1] * len(samples)))
    for index, sample in enumerate(samples):
        strip.paste(sample, (0, index * size[1]))
    palette = strip.quantize(GIF_COLORS, Image.Quantize.MEDIANCUT)
    first, *rest = (_indexed(frame(sheet), palette) for sheet in sheets)
    times = [PAUSE_MS if m.step.kind in ("start", "solution", "failure") else SLIDE_MS for m in moments]
    file = BytesIO()
    first.save(file, "GIF", save_all=True, append_images=rest, duration=times, loop=0)
    return file.getvalue()


def _indexed(image: Image.Image, palette: Image.Image) -> Image.Image:
    """The image in a palette's colors. Pillow looks them up by six bits, which would turn white gray."""
    indexed = image.quantize(palette=palette, dither=Image.Dither.NONE)
    indexed.putpalette([255 if level >= 252 else level for level in palette.getpalette() or ()])
    return indexed


def slides(trace: Trace) -> Iterator[tuple[Moment, Sheet]]:
    """The slides of a trace. The last one has the counts."""
    layout = board.Board(trace)
    paint = cache(layout.paint)
    *busy, last = (m for m in trace.moments() if not m.step.idle or m.number == len(trace) - 1)
    legend = Group(key_row(label_keys(trace.labels), 0, 0, colors.MUTED), (MARGIN + 8, HEIGHT - 22), 18)
    for moment in [*busy[: MOST_SLIDES - 1], last]:
        count = f"step {moment.number} of {len(trace) - 1}"
        if moment is last and len(busy) >= MOST_SLIDES:
            count += f", skipping from {busy[MOST_SLIDES - 2].number}"
        picture = Group([item for layer in layout.layers(moment) for item in paint(layer)], (MARGIN, TOP))
        footer = [_line(summary(trace), HEIGHT - 66, 22, colors.INK)] if moment is last else _agenda(moment)
        items = [picture, *_header(moment, count, moment.number / max(1, len(trace) - 1)), *footer, legend]
        yield moment, Sheet(items, WIDTH, HEIGHT, colors.WHITE)


def _header(moment: Moment, count: str, progress: float) -> list[Item]:
    action, reason = caption(moment.step)
    color = colors.FAULT if moment.step.kind == "failure" else colors.INK
    return [
        Shape(rectangle(0, 0, WIDTH, 6), colors.PALE),
        Shape(rectangle(0, 0, WIDTH * progress, 6), colors.HIGHLIGHT),
        _line(action, 42, 32, color, bold=True),
        _line(reason, 84, 25, colors.INK),
        Text(count, (WIDTH - MARGIN - 8, HEIGHT - 22), 18, colors.MUTED, anchor=1),
    ]


def _line(words: str, y: float, size: float, color: str, bold: bool = False) -> Text:
    """A centered line of text, smaller if it must be."""
    room = WIDTH - 2 * MARGIN
    size = max(0.6 * size, min(size, room / text_width(words, 1, bold)))
    return Text(shorten(words, size, room + 1, bold), (WIDTH / 2, y), size, color, anchor=0.5, bold=bold)


def _agenda(moment: Moment) -> list[Item]:
    """The queue on the left, and the search's choices on the right."""
    queue, choices = agenda(moment)
    split = 0.62 * WIDTH if choices else WIDTH
    return [
        *_chips("Queue", queue, moment.step.waiting, MARGIN + 8, split - MARGIN),
        *(_chips("Choices", choices, len(choices), split, WIDTH - MARGIN) if choices else ()),
    ]


def _chips(title: str, chips: Sequence[str], total: int, x: float, end: float) -> Iterator[Item]:
    size, y, pad = 20, HEIGHT - 66, 10
    yield Text(title, (x, y), size, colors.MUTED, bold=True)
    x += text_width(title, size, bold=True) + 1.5 * pad
    shown = 0
    for chip in chips:
        width = text_width(chip, size) + 2 * pad
        if x + width > end - text_width("+000 more", size):
            break
        yield Shape(rectangle(x, y - 17, width, 34, 9), colors.PALE)
        yield Text(chip, (x + pad, y), size, colors.INK)
        x, shown = x + width + pad / 2, shown + 1
    if total > shown or not total:
        yield Text(f"+{total - shown} more" if total else "empty", (x + pad / 2, y), size, colors.MUTED)
