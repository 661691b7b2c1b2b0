"""Rendering within limits.

A few lines of SVG or PDF can ask for any amount of work, and native code cannot be interrupted. So the
renderer is a process of its own, which is stopped when it takes too much time or memory.
"""

import io
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

import psutil

from waltz.errors import InputError
from waltz.files import limits
from waltz.files.raster import Raster
from waltz.files.vector.rendering import Rendering

POLL = 0.03  # seconds between looks at the renderer: it can claim some 50 MB in that time


def render_page(data: bytes, kind: str, page: int) -> Raster:
    """A page of an SVG or PDF file."""
    from PIL import Image

    from waltz.files.bitmap.pixels import to_rgb
    from waltz.files.vector.seams import without_seams

    rendering: Rendering = _watched(data, kind, str(page))
    image: Image.Image = Image.open(io.BytesIO(rendering.bitmap))
    if rendering.crisp:
        image = without_seams(image, Image.open(io.BytesIO(rendering.crisp)))
    return Raster(to_rgb(image), rendering.warnings, rendering.pages, rendering.text)


def count_sheets(data: bytes) -> int:
    """How many pages a PDF file has."""
    return int(_watched(data, "PDF", "count"))


def _watched(data: bytes, kind: str, job: str) -> Any:
    with (
        subprocess.Popen(
            [sys.executable, "-P", "-m", "waltz.files.vector", kind, job],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        ) as renderer,
        ThreadPoolExecutor(1) as thread,
    ):
        try:
            output = thread.submit(renderer.communicate, data)
            while wait([output], POLL).not_done:
                _check_use(renderer.pid, kind)
        finally:
            renderer.kill()
    if renderer.returncode:
        raise InputError(f"the {kind} file is damaged: its renderer stopped")
    outcome = pickle.loads(output.result()[0])
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _check_use(pid: int, kind: str) -> None:
    with suppress(psutil.Error):  # it has just ended
        launcher = psutil.Process(pid)
        for process in (launcher, *launcher.children()):  # on Windows, a venv's python starts the real one
            if process.memory_info().rss > limits.RENDER_BYTES:
                limit = f"{limits.RENDER_BYTES // limits.MB} MB of memory"
            elif sum(process.cpu_times()[:2]) > limits.RENDER_SECONDS:
                limit = f"{limits.RENDER_SECONDS} seconds"
            else:
                continue
            raise InputError(f"the {kind} file is too complex: drawing it passed the limit of {limit}")
