"""The studio's addresses."""

import json
import mimetypes
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from secrets import token_hex, token_urlsafe
from string import Template
from typing import Any

import anyio
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from waltz.drawing.labels import TABLE
from waltz.files.limits import FILE_BYTES, MB
from waltz.studio.guard import Guard
from waltz.studio.limits import MOST_LABELINGS, REQUEST_BYTES, WORKERS
from waltz.studio.workers import Delivery, failure, in_worker

STATIC = Path(__file__).with_name("static")
WARM = 2  # workers that are ready before they are asked: one to read, and one to label meanwhile


@dataclass(frozen=True)
class Input:
    """The file that the command was given, and how to read it."""

    name: str
    content: bytes
    options: Mapping[str, Any]


@dataclass(frozen=True)
class Studio:
    """One run of the server. `folder` is private, and holds a file only while it is read."""

    port: int
    folder: Path
    input: Input | None = None
    token: str = field(default_factory=lambda: token_urlsafe(24))
    nonce: str = field(default_factory=lambda: token_hex(16))

    @property
    def address(self) -> str:
        """Where the page is."""
        return f"http://127.0.0.1:{self.port}/?token={self.token}"

    def app(self) -> ASGIApp:
        """The web application."""
        mimetypes.add_type("text/javascript", ".js")  # Windows may have it as plain text
        inside = [
            Route("/setup", self._setup),
            Route("/input", self._input),
            Route("/open", self._open, methods=["POST"]),
            Route("/ask/{job}", _ask, methods=["POST"]),
            Mount("/", StaticFiles(directory=STATIC)),
        ]
        app = Starlette(
            routes=[Route("/", self._page), Mount(f"/{self.token}", routes=inside)],
            exception_handlers={HTTPException: _refused, ClientDisconnect: _refused},
            lifespan=_lanes,
        )
        return Guard(app, self.port, self.token, self.nonce)

    async def _page(self, _: Request) -> Response:
        page = Template((STATIC / "index.html").read_text("utf-8"))
        return HTMLResponse(page.substitute(token=self.token, nonce=self.nonce))

    async def _setup(self, _: Request) -> Response:
        return JSONResponse(
            {
                "labels": [{"name": name, **asdict(row)} for name, row in TABLE.items()],
                "input": self.input and {"name": self.input.name, "options": self.input.options},
                "fileBytes": FILE_BYTES,
                "labelings": MOST_LABELINGS,
            }
        )

    async def _input(self, _: Request) -> Response:
        return Response(self.input.content if self.input else b"", media_type="application/octet-stream")

    async def _open(self, request: Request) -> Response:
        """This goes on if the page leaves: a renderer's limits are kept by the worker that started it."""
        file, options = self.folder / token_hex(8), request.query_params.get("options", "{}")
        try:
            async with await anyio.open_file(file, "wb") as stream:
                async for chunk in _body(request, FILE_BYTES):
                    await stream.write(chunk)
            return _response(await in_worker(request.state.files, "open", str(file), options))
        finally:
            file.unlink(missing_ok=True)


async def _ask(request: Request) -> Response:
    """A question about a graph. The work on it stops if the page no longer waits."""
    body = b"".join([chunk async for chunk in _body(request, REQUEST_BYTES)])
    outcome = failure(400, "the request was withdrawn")
    async with anyio.create_task_group() as tasks:

        async def stop_when_withdrawn() -> None:
            await request.receive()  # after the body, all that can come is the end of the connection
            tasks.cancel_scope.cancel()

        tasks.start_soon(stop_when_withdrawn)
        outcome = await in_worker(request.state.graphs, request.path_params["job"], body)
        tasks.cancel_scope.cancel()
    return _response(outcome)


async def _body(request: Request, limit: int) -> AsyncIterator[bytes]:
    refusal = HTTPException(413, f"this is too large: the limit is {limit // MB} MB")
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    async for chunk in request.stream():
        if (limit := limit - len(chunk)) < 0:
            raise refusal
        yield chunk


def _response(outcome: Delivery) -> Response:
    return Response(outcome.content, outcome.status, media_type=outcome.kind)


async def _refused(_: Request, error: Exception) -> Response:
    status, text = (
        (error.status_code, error.detail) if isinstance(error, HTTPException) else (400, "cut short")
    )
    return _response(failure(status, text))


@asynccontextmanager
async def _lanes(_: Starlette) -> AsyncIterator[dict[str, anyio.CapacityLimiter]]:
    """A lane of workers for files and one for graphs, warmed up by labeling a sample."""
    lanes = {name: anyio.CapacityLimiter(WORKERS) for name in ("files", "graphs")}
    sample = json.loads((STATIC / "samples.json").read_text("utf-8"))[0]
    async with anyio.create_task_group() as tasks:
        for _worker in range(WARM):
            tasks.start_soon(in_worker, lanes["graphs"], "label", json.dumps(sample).encode())
        yield lanes
        tasks.cancel_scope.cancel()
