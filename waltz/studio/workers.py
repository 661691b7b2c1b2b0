"""Each request is answered in a worker process, so a slow or crashing one holds up no other."""

import json
import signal
from contextlib import suppress
from typing import NamedTuple

import psutil
from anyio import BrokenWorkerProcess, CapacityLimiter, fail_after, to_process

from waltz.errors import InputError, NotPlane
from waltz.studio.limits import SECONDS
from waltz.studio.words import without_flags


class Delivery(NamedTuple):
    """The parts of an HTTP response."""

    content: bytes
    status: int = 200
    kind: str = "application/json"


def failure(status: int, message: str, junctions: tuple[str, ...] = ()) -> Delivery:
    """An error as the page takes it."""
    return Delivery(json.dumps({"error": message, "junctions": junctions}).encode(), status)


async def in_worker(lane: CapacityLimiter, job: str, *arguments: str | bytes) -> Delivery:
    """Do a job when its lane has room. Canceling this stops its process."""
    try:
        with fail_after(SECONDS):
            return await to_process.run_sync(_work, job, *arguments, cancellable=True, limiter=lane)
    except TimeoutError:
        return failure(503, f"this took over {SECONDS} seconds, and was stopped")
    except BrokenWorkerProcess:
        return failure(503, "the process that was doing this ended, perhaps for lack of memory")


def stop_workers() -> None:
    """End every process that this one started, and theirs."""
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.kill()


def _work(job: str, *arguments: str | bytes) -> Delivery:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server ends its workers itself
    try:
        reply = _reply(job, *arguments)
    except InputError as error:
        return failure(400, without_flags(str(error)), error.junctions if isinstance(error, NotPlane) else ())
    except Exception as error:
        return failure(500, f"a fault in waltz itself: {type(error).__name__}: {error}")
    if isinstance(reply, bytes):
        return Delivery(reply, kind="application/octet-stream")
    return Delivery(json.dumps(reply).encode())


def _reply(job: str, *arguments: str | bytes) -> object:
    from waltz.files import parse_json
    from waltz.studio.opening import open_file
    from waltz.studio.replies import REPLIES

    match job, arguments:
        case "open", (str(path), str(query)):
            return open_file(path, query)
        case _, (bytes(body),) if job in REPLIES:
            if isinstance(request := parse_json(body.decode(errors="replace")), dict):
                return REPLIES[job](request)
    raise InputError("the studio knows no such request")
