"""Time the waltz command against its targets, and print a Markdown table.

    python benchmarks/speed.py SAMPLES [ROW ...] [--cpu]

SAMPLES is the folder that holds drawings/, real/ and hough.py. Every time is the wall time of a whole
process, the least of a few runs, and is given as a ratio to another from the same run. An "import" is
`python -c "import cv2"`. Memory is the largest resident size seen at 20 looks a second.

On a busy machine, --cpu gives steadier figures: processor time. It leaves out the row for --jobs.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import chdir, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil
from PIL import Image, ImageDraw, ImageFilter

WALTZ = Path(sysconfig.get_path("scripts"), "waltz")
GIB = 2**30

Point = tuple[float, float]
Figure = tuple[Mapping[str, Point], Sequence[tuple[str, str]]]


class Run(NamedTuple):
    seconds: float
    memory: int
    output: str

    @property
    def results(self) -> list[Any]:
        return [json.loads(line) for line in self.output.splitlines()]


class Row(NamedTuple):
    case: str
    target: str
    measured: str
    met: bool


def processor_time() -> float:
    """The seconds used by the processes that have ended. Windows does not keep them."""
    import resource

    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) + time.thread_time()


clock = time.perf_counter


def timed(*command: object, repeats: int = 3) -> Run:
    """The quickest of several runs of a command."""
    return min(_run_once([str(word) for word in command]) for _ in range(repeats))


def _run_once(command: list[str]) -> Run:
    sizes, ended = [0], threading.Event()

    def watch() -> None:
        with suppress(psutil.Error):
            while not ended.wait(0.05):
                sizes.append(process.memory_info().rss)

    start = clock()
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as process:
        threading.Thread(target=watch, daemon=True).start()
        output, errors = process.communicate()
        ended.set()
    if (process.returncode and not output) or '"verdict": "error"' in output:
        sys.exit(f"{' '.join(command)} failed:\n{errors}")
    return Run(clock() - start, max(sizes), output)


@cache
def one_import() -> float:
    return timed(sys.executable, "-c", "import cv2", repeats=9).seconds


def at_most(case: str, run: Run, imports: float, right: bool = True) -> Row:
    """A row whose target is a number of imports."""
    ratio = run.seconds / one_import()
    measured = f"{ratio:.1f} imports ({run.seconds:.2f} s)" + ("" if right else ", wrong answer")
    return Row(case, f"at most {imports} imports", measured, right and ratio <= imports)


def under(case: str, run: Run, gib: int) -> Row:
    return Row(case, f"under {gib} GiB", f"{run.memory / GIB:.2f} GiB", run.memory < gib * GIB)


def cubes(side: int, cell: float) -> Figure:
    """A square grid of cubes, each in a cell of that many pixels."""
    corners = {"A": (0.48, 0.43), "B": (0.16, 0.28), "C": (0.84, 0.3), "D": (0.48, 0.85)}
    corners |= {"E": (0.52, 0.15), "F": (0.84, 0.72), "G": (0.16, 0.7)}
    edges = ["AB", "AC", "AD", "BE", "BG", "CE", "CF", "DF", "DG"]
    points = {
        f"{name}{k}": ((k % side + x) * cell, (k // side + y) * cell)
        for k in range(side**2)
        for name, (x, y) in corners.items()
    }
    return points, [(f"{a}{k}", f"{b}{k}") for k in range(side**2) for a, b in edges]


def staircase(junctions: int) -> Figure:
    """One flight of stairs: a zigzag profile in front, and the same behind."""
    last = junctions // 4 * 2
    front = [((k + 1) // 2 * 60.0, 20 + k // 2 * 45.0) for k in range(last + 1)]
    points = {f"f{k}": point for k, point in enumerate(front)}
    points |= {f"b{k}": (x + 28, y - 18) for k, (x, y) in enumerate(front)}
    points["base"] = (0, front[-1][1])
    lines = [(f"{side}{k}", f"{side}{k + 1}") for side in "fb" for k in range(last)]
    lines += [(f"f{k}", f"b{k}") for k in range(last + 1)]
    return points, [*lines, ("base", "f0"), ("base", f"f{last}")]


def as_graph(figure: Figure, name: str) -> str:
    points, lines = figure
    junctions = [{"id": id, "x": x, "y": y} for id, (x, y) in points.items()]
    graph = {"junctions": junctions, "lines": [{"from": a, "to": b} for a, b in lines]}
    Path(name).write_text(json.dumps(graph), encoding="utf-8")
    return name


def as_image(figure: Figure, size: tuple[int, int], stroke: int) -> Image.Image:
    points, lines = figure
    image = Image.new("L", size, 255)
    for a, b in lines:
        ImageDraw.Draw(image).line([points[a], points[b]], 0, stroke)
    return image.filter(ImageFilter.GaussianBlur(stroke / 5))


def as_photo(megapixels: int) -> str:
    """Four cubes on unevenly lit paper, with a sensor's noise."""
    height = round((megapixels * 1e6 * 3 / 4) ** 0.5)
    width = height * 4 // 3
    ink = np.asarray(as_image(cubes(2, height / 2), (width, height), height // 250), np.float32)
    noise = np.random.default_rng(0).normal(0, 4, ink.shape)
    gray = (50 + 0.7 * ink) * np.linspace(0.7, 1, width) + noise
    Image.fromarray(gray.clip(0, 255).astype(np.uint8)).convert("RGB").save(
        name := f"{megapixels}.jpg", quality=90
    )
    return name


def are_cubes(run: Run, number: int) -> bool:
    labels = Counter(line["label"] for line in run.results[0].get("lines", []))
    return labels == {"convex": 3 * number, "occluding": 6 * number}


def start_up(samples: Path) -> Iterator[Row]:
    yield at_most("`waltz --help`", timed(WALTZ, "--help", repeats=9), 1.5)


def scan(samples: Path) -> Iterator[Row]:
    tower = samples / "real" / "paip-tower-scan.jpg"
    run = timed(WALTZ, "label", tower, "--json")
    yield at_most("a scanned tower, `--json`", run, 3.5, run.results[0]["verdict"] == "labeled")
    yield at_most("the same with its picture", timed(WALTZ, "label", tower), 6)


def batch(samples: Path) -> Iterator[Row]:
    files = sorted((samples / "drawings" / "clean").glob("*.png"))
    ours = timed(WALTZ, "label", *files, "--json", "--jobs", 1, repeats=2).seconds
    ratio = ours / timed(sys.executable, samples / "hough.py", *files, repeats=2).seconds
    measured = f"{ratio:.2f} times ({ours:.1f} s)"
    yield Row(
        f"{len(files)} clean drawings, `--jobs 1`", "no slower than the Hough recipe", measured, ratio <= 1
    )


def jobs(samples: Path) -> Iterator[Row]:
    folders = sorted((samples / "drawings").iterdir())[::2]
    one, two = (timed(WALTZ, "label", *folders, "--json", "--jobs", n, repeats=1) for n in (1, 2))
    ratio = one.seconds / two.seconds
    measured = f"{ratio:.2f} times ({two.seconds:.1f} s)"
    case = f"{len(one.results)} drawings, `--jobs 2`"
    yield Row(
        case, "at least 1.7 times as fast as with 1", measured, ratio >= 1.7 and one.output == two.output
    )


def stairs(samples: Path) -> Iterator[Row]:
    small = timed(WALTZ, "label", as_graph(staircase(10_000), "small.json"), "--json", repeats=2)
    large = timed(WALTZ, "label", as_graph(staircase(100_000), "large.json"), "--json", repeats=1)
    ratio = large.seconds / small.seconds
    yield at_most("a staircase of 100,000 junctions", large, 30, large.results[0]["verdict"] == "labeled")
    yield Row("its growth", "at most 13 times the time for 10,000", f"{ratio:.1f} times", ratio <= 13)
    yield under("its memory", large, 2)


def count(samples: Path) -> Iterator[Row]:
    run = timed(WALTZ, "label", as_graph(cubes(10, 300), "cubes.json"), "--json", "--boundary", "free")
    exact = run.results[0]["count"] == str(4**100)
    yield at_most("the exact count, 4^100, for 100 cubes with a free boundary", run, 10, exact)


def page(samples: Path) -> Iterator[Row]:
    as_image(cubes(10, 300), (3000, 3000), 3).save("page.png")
    run = timed(WALTZ, "label", "page.png", "--json", repeats=2)
    yield at_most("all 900 lines on a 3,000 × 3,000 page of 100 cubes", run, 40, are_cubes(run, 100))


def photo(samples: Path) -> Iterator[Row]:
    small = timed(WALTZ, "label", as_photo(2), "--json")
    large = timed(WALTZ, "label", name := as_photo(20), "--json")
    start = clock()
    with Image.open(name) as image:
        image.load()
    ratio = (large.seconds - (clock() - start)) / small.seconds
    right = are_cubes(small, 4) and are_cubes(large, 4)
    measured = f"{ratio:.1f} times ({large.seconds:.2f} s)" + ("" if right else ", wrong answer")
    yield Row(
        "a 20-megapixel photo", "at most 3 times the time at 2, plus decoding", measured, right and ratio <= 3
    )
    yield under("its memory", large, 1)


CASES = {case.__name__: case for case in (start_up, scan, batch, jobs, stairs, count, page, photo)}


def main() -> None:
    global clock
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("samples", type=Path, metavar="SAMPLES")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(CASES)}; by default all")
    parser.add_argument("--cpu", action="store_true", help="measure processor time, not wall time")
    arguments = parser.parse_args()
    if arguments.cpu:
        clock = processor_time
        del CASES["jobs"]
    if unknown := set(arguments.rows) - set(CASES):
        parser.error(f"no such row: {', '.join(unknown)}")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled once, not in each run
    samples = arguments.samples.resolve()
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()} on {machine}. One import takes {one_import():.3f} s.\n")
    print("| Case | Target | Measured | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for name in arguments.rows or CASES:
            for row in CASES[name](samples):
                print(
                    f"| {row.case} | {row.target} | {row.measured} | {'yes' if row.met else 'NO'} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
