"""Remake sheet.png: the top of a generated sheet, beside the top of its key."""

from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import waltz

SHOWN, WIDTH, COLORS = 0.535, 1300, 48  # of each page's height; in pixels; in the palette

with TemporaryDirectory() as folder:
    sheet = waltz.worksheet(1, 8, include="impossible,ambiguous")
    pages = [Image.open(path).copy() for path in sheet.save(f"{folder}/hw.png", title="Homework 3")[:2]]
width, height = pages[0].size
both = Image.new("RGB", (2 * width, round(SHOWN * height)))
for k, page in enumerate(pages):
    both.paste(page, (k * width, 0))
both.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
both.quantize(COLORS, Image.Quantize.FASTOCTREE).save(Path(__file__).with_suffix(".png"), optimize=True)
