"""How soon the studio's labels follow a change, in a real browser: `python -m benchmarks.studio`.

An arrow key moves a junction, and the clock stops when the new labels are in the page. The processor time is
that of the page, the server and its workers together, which a busy machine changes far less.
"""

import json
import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import psutil
from playwright.sync_api import sync_playwright

from tests.studio.driver import DESKTOP, Page
from tests.studio.running import running
from waltz.files import graph_to_dict
from waltz.scenes import Camera, draw
from waltz.scenes.shapes import box

CHANGES = 30
TIME_A_CHANGE = """key => new Promise(resolve => {
    const [panel, start] = [document.getElementById("panel"), performance.now()];
    const observer = new MutationObserver(() => {
        if (panel.ariaBusy === "true") return;
        observer.disconnect();
        document.getElementById("graph").getBBox();  // which lays the new labels out
        resolve(performance.now() - start);
    });
    observer.observe(panel, {attributeFilter: ["aria-busy"]});
    document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
})"""


def graphs():
    stairs = box((0, 12), (0, 6), (0, 1))
    for k in range(1, 12):
        stairs += box((0, 12 - k), (0, 6), (0, k + 1))
    places = [(x, y, z) for x in range(4) for y in range(4 - x) for z in range(4 - x - y)]
    cubes = [box((x, x + 1), (y, y + 1), (z, z + 1)) for x, y, z in places]
    steps, stacked = (
        graph_to_dict(draw(solids, Camera(33, 26), 900).drawing) for solids in ([stairs], cubes)
    )
    pin = "{from}-{to}=concave".format_map(steps["lines"][len(steps["lines"]) // 2])
    yield "stairs", steps
    yield "stairs-free", steps | {"assume": {"boundary": "free"}}
    yield "stairs-pinned", steps | {"assume": {"pins": [pin]}}
    yield "stacked-cubes", stacked


def measure(studio, server):
    """The time of each change, and the mean processor time, in milliseconds."""
    browser = studio.page.context.new_cdp_session(studio.page)
    browser.send("Performance.enable")

    def processor_time():
        metrics = {each["name"]: each["value"] for each in browser.send("Performance.getMetrics")["metrics"]}
        return metrics["ProcessTime"] + sum(
            sum(each.cpu_times()[:2]) for each in (server, *server.children())
        )

    studio.type("n", "ArrowUp", "ArrowDown")
    before = processor_time()
    times = [studio.page.evaluate(TIME_A_CHANGE, ("ArrowUp", "ArrowDown")[k % 2]) for k in range(CHANGES)]
    return times, 1000 * (processor_time() - before) / CHANGES


def main():
    with running() as (server, address), sync_playwright() as playwright, TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(**DESKTOP)
        page.goto(address)
        studio = Page(page).press("Cube").settled()
        print("| Drawing | Junctions | Verdict | Median, ms | Slowest, ms | Processor, ms |")
        print("|---|--:|---|--:|--:|--:|")
        for name, graph in graphs():
            path = Path(folder, f"{name}.json")
            path.write_text(json.dumps(graph))
            times, work = measure(studio.open(path), psutil.Process(server.pid))
            verdict = page.inner_text("#headline h2")
            figures = " | ".join(f"{time:.0f}" for time in (median(times), max(times), work))
            print(f"| {name} | {len(graph['junctions'])} | {verdict} | {figures} |")


if __name__ == "__main__":
    main()
