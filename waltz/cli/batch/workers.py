"""A map over worker processes.

The standard pools will not do: when a worker dies, one of them hangs and the other fails every item.
"""

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any, TypeVar

from waltz.cli import prepare_process

Item = TypeVar("Item")
Value = TypeVar("Value")


def map_in_order(
    work: Callable[[Item], Value], items: Sequence[Item], processes: int, lost: Callable[[Item], Value]
) -> Generator[Value, None, None]:
    """Yield each item's value as soon as those before it are out. If its worker dies, yield `lost(item)`.

    Closing the generator stops the workers at once.
    """
    waiting = deque(enumerate(items))
    done: dict[int, Value] = {}
    workers: list[_Worker] = []
    try:
        for due in range(len(items)):
            while due not in done:
                while waiting and len(workers) < processes:
                    workers.append(_Worker(work))
                    workers[-1].give(*waiting.popleft())
                worker = _next_finished(workers)
                try:
                    done[worker.index] = worker.pipe.recv()
                    if waiting:
                        worker.give(*waiting.popleft())
                        continue
                except (EOFError, OSError):
                    done[worker.index] = lost(items[worker.index])
                worker.stop()
                workers.remove(worker)
            yield done.pop(due)
    finally:
        for worker in workers:
            worker.stop()


class _Worker:
    """A process that works on one item at a time."""

    def __init__(self, work: Callable[[Any], object]) -> None:
        context = multiprocessing.get_context("spawn")  # the same on every system
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(work, far_end), daemon=True)
        with _deaf_to_ctrl_c():  # the worker inherits this, and so is quiet even while it starts
            self.process.start()
        far_end.close()

    def give(self, index: int, item: object) -> None:
        self.index = index
        with suppress(OSError):  # a dead worker shows when its answer is read
            self.pipe.send(item)

    def stop(self) -> None:
        import psutil

        with suppress(psutil.Error):
            for renderer in psutil.Process(self.process.pid).children(recursive=True):
                renderer.kill()
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _next_finished(workers: list[_Worker]) -> _Worker:
    ready = wait([worker.pipe for worker in workers])
    return next(worker for worker in workers if worker.pipe in ready)


def _serve(work: Callable[[Any], object], pipe: Any) -> None:
    prepare_process()
    with _deaf_to_ctrl_c(), suppress(EOFError, OSError):  # the parent has gone
        while True:
            pipe.send(work(pipe.recv()))


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
