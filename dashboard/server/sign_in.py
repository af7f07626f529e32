"""Signing in and out, as ASGI middleware."""

import asyncio
import math
import secrets
from contextlib import suppress
from pathlib import Path
from string import Template
from urllib.parse import parse_qs

from starlette.requests import ClientDisconnect, HTTPConnection, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.status import WS_1008_POLICY_VIOLATION
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dashboard.server.passwords import WrongTries
from dashboard.server.proxy import PublicUrl

STATUS_PATH = "_signed-in"
"""Answers 204 to a browser that is signed in. DELETE signs it out."""
_HEALTH_PATH = "_stcore/health"
_LONGEST_FORM_BYTES = 4096
_NEVER_CACHED = {"Cache-Control": "no-store"}


class PasswordGate:
    """Serves only a sign-in form until the password is given. A restart signs everyone out."""

    def __init__(
        self, app: ASGIApp, password: str, hours: float, public: PublicUrl | None = None
    ) -> None:
        self._app, self._password, self._hours, self._public = app, password, hours, public
        self._root = f"{public.path}/" if public else "/"
        # Cookies ignore the port, so each server on a machine needs a name of its own.
        self._cookie = f"crewplan_{secrets.token_hex(4)}"
        self._form = Template(Path(__file__).with_suffix(".html").read_text("utf-8"))
        self._wrong_tries = WrongTries()
        self._endings: dict[str, asyncio.Future[None]] = {}
        """For each valid token, a future that is done at sign-out or expiry."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return
        token = HTTPConnection(scope).cookies.get(self._cookie, "")
        if scope["type"] == "http":
            with suppress(ClientDisconnect):
                answer = await self._answer(Request(scope, receive), token)
                await answer(scope, receive, send)
        elif token in self._endings:
            await self._serve_until(self._endings[token], scope, receive, send)
        else:
            await WebSocketClose()(scope, receive, send)

    async def _answer(self, request: Request, token: str) -> ASGIApp:
        path = request.scope["path"].removeprefix(self._root)
        if path == _HEALTH_PATH:
            return self._app
        if token not in self._endings:
            return await self._sign_in(request) if request.method == "POST" else self._ask("")
        if request.method == "POST":
            # A form left open while another tab signed in. Nothing else is ever posted.
            return _same_page(request)
        if path != STATUS_PATH:
            return self._app
        if request.method == "DELETE":
            self._end(token)
        return Response(status_code=204, headers=_NEVER_CACHED)

    async def _sign_in(self, request: Request) -> Response:
        given = await _posted_password(request)
        # Nothing is awaited from here on, so tries sent together are counted one by one.
        address = request.client.host if request.client else ""
        if seconds := math.ceil(self._wrong_tries.seconds_to_wait(address)):
            response = self._ask(f"Too many wrong tries. Try again in {seconds} s.", 429)
            response.headers["Retry-After"] = str(seconds)
            return response
        if not _matches(given, self._password):
            self._wrong_tries.record(address)
            return self._ask("That is not the password.")
        origin = request.headers.get("origin", "")
        is_public = self._public is not None and origin == self._public.origin
        response = _same_page(request)
        response.set_cookie(
            self._cookie,
            self._new_token(),
            path=self._root if is_public else "/",
            httponly=True,
            secure=origin.startswith("https:"),
        )
        return response

    def _ask(self, problem: str, status: int = 401) -> Response:
        return HTMLResponse(self._form.substitute(problem=problem), status, _NEVER_CACHED)

    def _new_token(self) -> str:
        token, loop = secrets.token_urlsafe(32), asyncio.get_running_loop()
        self._endings[token] = loop.create_future()
        loop.call_later(self._hours * 3600, self._end, token)
        return token

    def _end(self, token: str) -> None:
        if ending := self._endings.pop(token, None):
            ending.set_result(None)

    async def _serve_until(
        self, ending: asyncio.Future[None], scope: Scope, receive: Receive, send: Send
    ) -> None:
        """A websocket shows its cookie only once, so it would outlive the sign-in."""
        serving = asyncio.ensure_future(self._app(scope, receive, send))
        try:
            await asyncio.wait([serving, ending], return_when=asyncio.FIRST_COMPLETED)
        finally:
            was_cut_off = serving.cancel()
        with suppress(asyncio.CancelledError):
            await serving
        if was_cut_off:
            # The server raises one of these if the browser has just left.
            with suppress(OSError, RuntimeError):
                await WebSocketClose(WS_1008_POLICY_VIOLATION)(scope, receive, send)


def _same_page(request: Request) -> Response:
    """Relative, so it holds behind any proxy and cannot lead to another site."""
    return RedirectResponse(f"?{request.scope['query_string'].decode('latin-1')}", 303)


async def _posted_password(request: Request) -> str:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LONGEST_FORM_BYTES:
            return ""
    return parse_qs(body.decode(errors="replace")).get("password", [""])[0]


def _matches(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode(errors="replace"))
