"""`waltz label` over its inputs: results in order as they come, with progress and a tally."""

import io
import os
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from functools import partial
from typing import get_args

from waltz.cli.console import FAILED, NO, complain, say
from waltz.cli.job import Job, Report, Settings, failure, work
from waltz.cli.options import refuse_overwrite
from waltz.cli.plan import expand, picture_paths
from waltz.errors import InputError
from waltz.files import write_atomically
from waltz.render import format_of
from waltz.result import Verdict

STATUS = {"labeled": 0, "impossible": NO, "unrealizable": NO}
WORTH_A_WORKER = 8  # inputs: starting a worker takes about as long as labeling this many
MOST_WORKERS = 8  # unless more are asked for: each may hold a large photo


def run(inputs: Sequence[str], output: str | None, settings: Settings, processes: int | None) -> int:
    """Label every input, and return the exit status."""
    jobs = _plan(inputs, output, settings)
    tally: Counter[Verdict] = Counter()
    with closing(_reports(jobs, processes)) as reports, _progress(len(jobs)) as advance:
        for job, report in zip(jobs, reports, strict=True):
            with advance():
                tally[_deliver(job, report)] += 1
    if len(jobs) > 1:
        counts = ", ".join(f"{tally[verdict]:,} {verdict}" for verdict in get_args(Verdict) if tally[verdict])
        print(f"{len(jobs):,} inputs: {counts}", file=sys.stderr if settings.json else sys.stdout, flush=True)
    return max(STATUS.get(verdict, FAILED) for verdict in tally)


def _plan(inputs: Sequence[str], output: str | None, settings: Settings) -> list[Job]:
    """The jobs, once the options are known to make sense together."""
    sources = expand(inputs)
    if settings.all and settings.blank:
        raise InputError("--all draws every labeling and --blank draws none: choose one")
    if settings.stages:
        if len(sources) > 1:
            raise InputError("--stages draws the reading of one image: give one input")
        format_of(settings.stages)
        refuse_overwrite(settings.stages, sources)
    if output is None and settings.json:
        return [Job(source, None, settings) for source in sources]
    pictures = picture_paths(sources, output or os.curdir, [settings.stages] if settings.stages else [])
    return [Job(source, picture, settings) for source, picture in zip(sources, pictures, strict=True)]


def _reports(jobs: list[Job], processes: int | None) -> Generator[Report, None, None]:
    if processes is None:
        processes = max(1, min(os.cpu_count() or 1, MOST_WORKERS, len(jobs) // WORTH_A_WORKER))
    if processes < 1:
        raise InputError(f"--jobs must be 1 or more, not {processes}")
    if min(processes, len(jobs)) == 1:
        yield from map(work, jobs)
    else:
        from waltz.cli.workers import map_in_order

        died = partial(failure, reason="the process that was labeling it died, perhaps for lack of memory")
        yield from map_in_order(work, jobs, processes, died)


def _deliver(job: Job, report: Report) -> Verdict:
    """Write a job's files and print its lines. Returns its verdict, which a failed write makes `error`."""
    try:
        for path, data in report.files.items():
            write_atomically(path, data)
    except InputError as error:
        report = failure(job, str(error), report.drawing)
    written = [] if job.settings.json else [f"  wrote {path}" for path in report.files]
    if report.complaint:
        complain(report.complaint)
    if report.lines or written:
        say(*report.lines, *written)
    if report.shown:
        _show(report.shown, job.source)
    return report.verdict


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], AbstractContextManager[None]]]:
    """A bar on a terminal. What it gives counts one input, and hides the bar while that is printed."""
    if total == 1 or not sys.stderr.isatty():
        yield nullcontext
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("", total=total)

        @contextmanager
        def advance() -> Iterator[None]:
            bar.stop()
            yield
            bar.advance(task)
            bar.start()

        yield advance


def _show(png: bytes, title: str) -> None:
    """Open a picture in a window, and wait until that is closed."""
    from matplotlib import pyplot

    figure = pyplot.figure(title, figsize=(8, 8))
    if figure.canvas.required_interactive_framework is None:
        complain("--show cannot open a window: there is no display, or Python has no Tk or Qt")
    else:
        axes = figure.add_axes((0, 0, 1, 1))
        axes.imshow(pyplot.imread(io.BytesIO(png)))
        axes.set_axis_off()
        pyplot.show()
    pyplot.close(figure)
