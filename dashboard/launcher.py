"""The `crewplan-dashboard` command."""

import errno
import ipaddress
import os
import signal
import socket
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import streamlit as st
import typer
from starlette.middleware import Middleware
from starlette.responses import FileResponse
from starlette.routing import Route

from dashboard.parts.common.chart import LIBRARY_FILE, LIBRARY_PATH
from dashboard.server.access import Confinement, is_loopback
from dashboard.server.passwords import (
    PASSWORD_VARIABLE,
    WEAK_PASSWORD_ADVICE,
    configured_password,
    is_weak,
)
from dashboard.server.proxy import PublicUrl, SubPath
from dashboard.server.sign_in import PasswordGate
from dashboard.state.services import WORKSPACE_VARIABLE, services
from solver.cli.version import VersionFlag
from solver.engine import compile_kernels
from solver.model import InputError

_FOLDER = Path(__file__).parent
_USUAL_PORTS = range(8501, 8601)
_THIS_MACHINE = ["127.0.0.1", "::1"]
# SIGBREAK is Ctrl-Break, which only Windows has.
_QUIT_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGBREAK")]

command = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@dataclass(frozen=True)
class _Hosting:
    host: str
    port: int
    password: str
    sign_in_hours: int
    public: PublicUrl | None
    proxies: list[str]

    @property
    def path(self) -> str:
        return self.public.path if self.public else ""

    @property
    def local_url(self) -> str:
        name = "localhost" if self.host in ("0.0.0.0", "::") else self.host
        return f"http://[{name}]:{self.port}" if ":" in name else f"http://{name}:{self.port}"


@command.command()
def launch(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help="By default, the first free port from 8501."),
    ] = None,
    host: Annotated[
        str, typer.Option(help=f"Any address but loopback needs {PASSWORD_VARIABLE}.")
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    workspace: Annotated[
        Path | None,
        typer.Option(file_okay=False, help="Where work is kept. By default, your data folder."),
    ] = None,
    public_url: Annotated[
        str | None,
        typer.Option(help=f"The address that a proxy offers. Needs {PASSWORD_VARIABLE}."),
    ] = None,
    proxy: Annotated[
        list[str] | None,
        typer.Option(help="The proxy's IP address or network, if it is not on this machine."),
    ] = None,
    sign_in_hours: Annotated[
        int, typer.Option(min=1, max=8760, help="How long a sign-in lasts.")
    ] = 12,
    version: VersionFlag = False,
) -> None:
    """Open the Cargo Crew Planner dashboard."""
    password = configured_password()
    try:
        public = None if public_url is None else PublicUrl.parse(public_url)
        _check_exposure(host, public, password)
        proxies = _trusted_proxies(proxy or [], public)
        hosting = _Hosting(host, _free_port(host, port), password, sign_in_hours, public, proxies)
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        raise typer.Exit(2) from None
    if password and is_weak(password):
        typer.echo(f"Warning: {PASSWORD_VARIABLE} is weak. {WEAK_PASSWORD_ADVICE}", err=True)
    if workspace:
        os.environ[WORKSPACE_VARIABLE] = str(workspace.expanduser().resolve())
    _serve(hosting, opens_browser=not no_browser)


def main() -> None:
    command()


def _check_exposure(host: str, public: PublicUrl | None, password: str) -> None:
    if (public or not is_loopback(host)) and not password.strip():
        option = "--public-url" if public else f"--host {host}"
        raise InputError(
            f"{option} would open the dashboard to other machines. Set {PASSWORD_VARIABLE} first."
        )


def _trusted_proxies(given: list[str], public: PublicUrl | None) -> list[str]:
    if not given:
        return _THIS_MACHINE if public else []
    try:
        return [str(ipaddress.ip_network(address)) for address in given]
    except ValueError as error:
        raise InputError(f"--proxy: {error}.") from error


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise InputError(f"Cannot listen on {host}: {error.strerror}.") from error
        else:
            return port
    raise InputError(f"Port {port} is not available. Choose another with --port.")


def _serve(hosting: _Hosting, *, opens_browser: bool) -> None:
    @asynccontextmanager
    async def lifespan(_app: st.App) -> AsyncIterator[None]:
        compile_kernels()
        also = f" and {hosting.public}" if hosting.public else ""
        typer.echo(f"Cargo Crew Planner is at {hosting.local_url}{also}  (Ctrl-C to quit)")
        if opens_browser:
            threading.Timer(0.5, webbrowser.open, [hosting.local_url]).start()
        yield

    # Left to guess the type, Python would ask Windows' registry, which may say plain text.
    library = Route(
        f"{hosting.path}/{LIBRARY_PATH}",
        lambda _request: FileResponse(LIBRARY_FILE, media_type="text/javascript"),
    )
    app = st.App(
        _FOLDER / "app.py", lifespan=lifespan, middleware=_middleware(hosting), routes=[library]
    )
    # Uvicorn takes a client's address from X-Forwarded-For only if one of these sent it.
    os.environ["FORWARDED_ALLOW_IPS"] = ",".join(hosting.proxies)
    shared = services()
    for number in _QUIT_SIGNALS:
        signal.signal(number, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            app.run(config=_settings(hosting))
    finally:
        # The interpreter aborts if it exits while a thread is inside HiGHS.
        for number in _QUIT_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        shared.shut_down()


def _middleware(hosting: _Hosting) -> list[Middleware]:
    password, public = hosting.password, hosting.public
    # With a password, a proxy in front may use any name for this machine.
    middleware = [Middleware(Confinement, any_host=bool(password), public=public)]
    if hosting.path:
        middleware.append(Middleware(SubPath, hosting.path))
    if password:
        middleware.append(Middleware(PasswordGate, password, hosting.sign_in_hours, public))
    return middleware


def _settings(hosting: _Hosting) -> dict[str, Any]:
    return {
        **dict(_flatten(tomllib.loads((_FOLDER / "config.toml").read_text("utf-8")))),
        "server.address": hosting.host,
        "server.port": hosting.port,
        "server.baseUrlPath": hosting.path,
        "server.corsAllowedOrigins": [hosting.public.origin] if hosting.public else [],
    }


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
