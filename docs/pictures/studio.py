"""Make studio.png in a real browser: `python -m docs.pictures.studio`."""

import io
import shutil
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.studio.driver import Page
from tests.studio.running import running


def main():
    with running() as (_, address), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1180, "height": 760}, device_scale_factor=1.25)
        page.goto(address)
        studio = Page(page).press("Pencil sketch").says("sketch", "#name").says("Labeled")
        studio.click(next(line for line, label in studio.labels().items() if label == "concave"))
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(
        Path(__file__).with_suffix(".png"), optimize=True
    )


if __name__ == "__main__":
    main()
