"""Which sites may reach the dashboard, and what its pages may reach."""

import ipaddress
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dashboard.server.proxy import PublicUrl

_OWN_CONTENT_ONLY = (
    "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'"
)
_REFUSAL = "Unknown host or origin. Behind a proxy, start the dashboard with --public-url."


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Confinement:
    """ASGI middleware that turns away other websites, and lets pages load nothing from them.

    Streamlit would look up this machine's public address on meeting a foreign origin.
    """

    def __init__(self, app: ASGIApp, any_host: bool, public: PublicUrl | None = None) -> None:
        self._app, self._any_host, self._public = app, any_host, public

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["Content-Security-Policy"] = _OWN_CONTENT_ONLY
            await send(message)

        if scope["type"] == "lifespan" or self._is_welcome(HTTPConnection(scope)):
            await self._app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)

    def _is_welcome(self, connection: HTTPConnection) -> bool:
        host, origin = connection.headers.get("host", ""), connection.headers.get("origin")
        if self._public and origin == self._public.origin:
            return True
        try:
            is_own_origin = origin is None or urlsplit(origin).netloc == host
            is_own_host = self._any_host or is_loopback(urlsplit(f"//{host}").hostname or "")
        except ValueError:
            return False
        return is_own_origin and is_own_host
