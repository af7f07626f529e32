"""The address at which a proxy offers the dashboard."""

import re
from dataclasses import dataclass
from typing import Self
from urllib.parse import urlsplit

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from solver.model import InputError

_DEFAULT_PORTS = {"http": 80, "https": 443}
_PLAIN_URL = re.compile(
    r"https?://([\w.-]+|\[[\da-f:]+\])(:\d+)?(/[\w~-][\w~.-]*)*/?", re.ASCII | re.IGNORECASE
)


@dataclass(frozen=True)
class PublicUrl:
    origin: str
    """Like https://example.org, as a browser writes it: lower case, and no default port."""
    path: str
    """Like /crews, with no closing slash. Empty at the root."""

    @classmethod
    def parse(cls, text: str) -> Self:
        problem = InputError(
            f"--public-url must look like https://example.com/crew, in plain ASCII, not {text!r}."
        )
        if not _PLAIN_URL.fullmatch(text):
            raise problem
        try:
            url = urlsplit(text)
            is_default_port = url.port == _DEFAULT_PORTS[url.scheme]
        except ValueError:
            raise problem from None
        host = url.netloc.rpartition(":")[0] if is_default_port else url.netloc
        return cls(f"{url.scheme}://{host.lower()}", url.path.rstrip("/"))

    def __str__(self) -> str:
        return f"{self.origin}{self.path}/"


class SubPath:
    """ASGI middleware that puts the public path back if the proxy has stripped it."""

    def __init__(self, app: ASGIApp, path: str) -> None:
        self._app, self._path = app, path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"] == self._path:
            # The page names its scripts relative to the closing slash.
            location = f"{self._path}/?{scope['query_string'].decode('latin-1')}"
            await RedirectResponse(location.removesuffix("?"))(scope, receive, send)
            return
        if scope["type"] != "lifespan" and not scope["path"].startswith(f"{self._path}/"):
            scope = {
                **scope,
                "path": self._path + scope["path"],
                "raw_path": self._path.encode() + scope["raw_path"],
            }
        await self._app(scope, receive, send)
