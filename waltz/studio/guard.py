"""Who is let in: only a page of this server that knows its token."""

from dataclasses import dataclass
from secrets import compare_digest

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOSTS = ("127.0.0.1", "localhost")  # any other name that leads here is a stranger's
HTTP_PORT = 80  # which browsers leave out of a host

# The stepper is inline script and style in a frame, which inherits this policy.
POLICY = (
    "default-src 'self'; script-src 'self' 'nonce-{nonce}'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; font-src data:; object-src 'none'; base-uri 'self'; form-action 'none'; "
    "frame-ancestors 'none'"
)
HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True)
class Guard:
    """Middleware. The page's address has the token as a query, and every other as its first folder."""

    app: ASGIApp
    port: int
    token: str
    nonce: str

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                policy = {"Content-Security-Policy": POLICY.format(nonce=self.nonce)}
                MutableHeaders(scope=message).update(HEADERS | policy)
            await send(message)

        refusal = self._refusal(HTTPConnection(scope)) if scope["type"] != "lifespan" else None
        await (PlainTextResponse(refusal, 403) if refusal else self.app)(scope, receive, with_headers)

    def _refusal(self, request: HTTPConnection) -> str | None:
        host, path = request.headers.get("host", ""), request.scope["path"]
        if host not in [name if self.port == HTTP_PORT else f"{name}:{self.port}" for name in HOSTS]:
            return "The studio answers only at 127.0.0.1."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The studio answers only its own page."
        given = request.query_params.get("token", "") if path == "/" else path[1:].partition("/")[0]
        if not compare_digest(given.encode(), self.token.encode()):
            return "Open the whole address that `waltz studio` printed. It changes at each start."
        return None
