"""Starting and stopping the server."""

import errno
import logging
import os
import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FrameType

import uvicorn

from waltz.errors import InputError
from waltz.studio.routes import Input, Studio
from waltz.studio.workers import stop_workers

USUAL_PORT = 8472  # a browser keeps a page's work by its port, so the same one is tried first
GRACE = 1  # second that a request may take to end, once the server is told to stop


def serve(given: Input | None, port: int | None, announce: Callable[[str], None]) -> None:
    """Serve the studio until Ctrl-C. `announce` gets the page's address, once that can be opened."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the folder is removed then too
    os.environ["PYTHONSAFEPATH"] = "1"  # or a worker would import a queue.py from the current folder
    logging.getLogger("asyncio").setLevel(logging.CRITICAL)  # it reports on killed workers, which is no news
    with (
        suppress(KeyboardInterrupt),
        _listener(port) as listener,
        _quiet_children(),
        TemporaryDirectory(prefix="waltz-", ignore_cleanup_errors=True) as folder,
    ):
        studio = Studio(listener.getsockname()[1], Path(folder), given)
        config = uvicorn.Config(
            studio.app(), ws="none", log_level="critical", timeout_graceful_shutdown=GRACE
        )
        announce(studio.address)
        _Server(config).run([listener])


class _Server(uvicorn.Server):
    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        super().handle_exit(sig, frame)
        stop_workers()


@contextmanager
def _quiet_children() -> Iterator[None]:
    """Keep standard error for this process: a worker that Ctrl-C finds starting prints a traceback."""
    with (
        Path(os.devnull).open("w") as null,
        os.fdopen(os.dup(2), "w", buffering=1) as own,
        redirect_stderr(own),
    ):
        os.dup2(null.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(own.fileno(), 2)


def _listener(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(0)
        cause = "is in use" if error.errno == errno.EADDRINUSE else "cannot be used"
        raise InputError(f"port {port} {cause}: name another, or leave out --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each reply waits 40 ms for its body
    return listener
