"""Who gets in, directly and through a proxy. The tests send what a proxy would."""

import asyncio
import re
import signal
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from dashboard import launcher
from dashboard.parts.common.chart import LIBRARY_PATH
from dashboard.server.passwords import WrongTries, is_weak
from dashboard.server.proxy import PublicUrl
from dashboard.server.sign_in import STATUS_PATH, PasswordGate
from tests.dashboard.browsing import PATIENCE_SECONDS, launched, open_page

PASSWORD = "open sesame"
ORIGIN = "https://tools.example"


class Site:
    def __init__(self, url, greeting):
        self.url, self.greeting = url, greeting

    def request(self, method, path, body=None, **headers):
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        address = urlsplit(self.url).netloc
        with closing(HTTPConnection(address, timeout=PATIENCE_SECONDS)) as connection:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            response.read()
        return response

    def sign_in(self, password=PASSWORD, path="/", origin=ORIGIN, **headers):
        body = urlencode({"password": password})
        return self.request("POST", path, body, origin=origin, **headers)

    def cookie(self):
        return self.sign_in().headers["set-cookie"].split(";")[0]

    def websocket(self, cookie, prefix="", origin=ORIGIN):
        url = f"{self.url.replace('http', 'ws')}{prefix}/_stcore/stream"
        return connect(url, origin=origin, additional_headers={"cookie": cookie}, proxy=None)


@contextmanager
def hosted(workspace, *options):
    """Ends with SIGTERM, as from a service manager, which must be clean."""
    with launched(
        "--workspace", workspace, *options, ending=signal.SIGTERM, CREWPLAN_PASSWORD=PASSWORD
    ) as (url, greeting):
        yield Site(url, greeting)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with hosted(tmp_path_factory.mktemp("workspace"), "--public-url", f"{ORIGIN}/crew") as site:
        yield site


@pytest.mark.parametrize("prefix", ["/crew", ""], ids=["path kept", "path stripped"])
def test_a_proxy_that_rewrites_host_reaches_everything_after_sign_in(site, prefix):
    response = site.sign_in(path=f"{prefix}/rules?desk=1")
    assert (response.status, response.headers["location"]) == (303, "?desk=1")
    cookie, *attributes = response.headers["set-cookie"].split("; ")
    assert set(attributes) == {"HttpOnly", "Path=/crew/", "SameSite=lax", "Secure"}
    for path in ("", "rules", LIBRARY_PATH, "app/static/world_110m.json", "_stcore/host-config"):
        assert site.request("GET", f"{prefix}/{path}").status == 401
        assert site.request("GET", f"{prefix}/{path}", cookie=cookie).status == 200
    assert site.request("GET", f"{prefix}/_stcore/health").status == 200
    with site.websocket(cookie, prefix) as socket:
        assert socket.ping().wait(PATIENCE_SECONDS)


def test_the_bare_sub_path_gains_its_slash(site):
    assert site.request("GET", "/crew?desk=1").headers["location"] == "/crew/?desk=1"


def test_a_form_left_open_in_a_second_tab_still_leads_in(site):
    assert site.sign_in(cookie=site.cookie()).status == 303


@pytest.mark.parametrize(
    "origin", ["https://other.example", f"{ORIGIN}:8443", "http://tools.example", "null"]
)
def test_other_websites_are_turned_away(site, origin):
    cookie = site.cookie()
    assert site.sign_in(origin=origin).status == 403
    assert site.request("DELETE", f"/{STATUS_PATH}", cookie=cookie, origin=origin).status == 403
    with pytest.raises(InvalidStatus, match="403"), site.websocket(cookie, origin=origin):
        pass


def test_signing_out_ends_one_browsers_cookie_and_websocket(site):
    leaving, staying = site.cookie(), site.cookie()
    with site.websocket(leaving) as ended, site.websocket(staying) as kept:
        site.request("DELETE", f"/{STATUS_PATH}", cookie=leaving)
        with pytest.raises(ConnectionClosed, match="1008"):
            ended.recv(PATIENCE_SECONDS)
        assert kept.ping().wait(PATIENCE_SECONDS)
    assert site.request("GET", "/", cookie=leaving).status == 401
    assert site.request("GET", "/", cookie=staying).status == 200
    with pytest.raises(InvalidStatus, match="403"), site.websocket(leaving):
        pass


def test_expiry_ends_the_cookie_and_an_open_websocket():
    async def endless_app(_scope, _receive, send):
        await send({"type": "websocket.accept"})
        await asyncio.Event().wait()

    gate = PasswordGate(endless_app, "pw", hours=0)

    async def exchange(kind, method, cookie=b""):
        sent, received = asyncio.Queue(), asyncio.Queue()
        received.put_nowait({"type": "http.request", "body": b"password=pw"})
        scope = {"type": kind, "method": method, "path": "/", "query_string": b""}
        await gate(scope | {"headers": [(b"cookie", cookie)]}, received.get, sent.put)
        return [sent.get_nowait() for _ in range(sent.qsize())]

    async def visit():
        # Nothing yields to the event loop, and so to the expiry, until the websocket is open.
        cookie = dict((await exchange("http", "POST"))[0]["headers"])[b"set-cookie"].split(b";")[0]
        return await exchange("websocket", None, cookie), await exchange("http", "GET", cookie)

    socket, afterwards = asyncio.run(asyncio.wait_for(visit(), PATIENCE_SECONDS))
    assert [message["type"] for message in socket] == ["websocket.accept", "websocket.close"]
    assert afterwards[0]["status"] == 401


def test_clients_behind_the_proxy_are_told_apart(site):
    # The proxy adds the last address. The client can write the others.
    tries = [site.sign_in("guess", x_forwarded_for=f"127.0.1.{n}, 127.0.0.2") for n in range(6)]
    assert [each.status for each in tries] == [401] * 5 + [429]
    assert site.sign_in(x_forwarded_for="127.0.0.2").status == 429
    assert site.sign_in(x_forwarded_for="127.0.0.3").status == 303


@pytest.mark.parametrize(
    "options",
    [[], pytest.param(["--public-url", ORIGIN, "--proxy", "127.0.0.9"], marks=pytest.mark.slow)],
)
def test_a_direct_client_cannot_pose_as_others(workspace, options):
    with hosted(workspace, *options) as site:
        tries = [
            site.sign_in("guess", origin=site.url, x_forwarded_for=f"127.0.1.{n}") for n in range(6)
        ]
    assert [each.status for each in tries] == [401] * 5 + [429]


@pytest.mark.parametrize(
    ("guessers", "held_up", "free"),
    [
        (["192.0.2.1"] * 5, "::ffff:192.0.2.1", "::ffff:192.0.2.2"),
        ([f"2001:db8::{n}" for n in range(5)], "2001:db8::99", "2001:db8:0:1::1"),
        ([f"192.0.2.{n}" for n in range(60)], "192.0.2.99", None),
    ],
)
def test_wrong_tries_count_for_a_minute(guessers, held_up, free):
    now = 0
    tries = WrongTries(lambda: now)
    for address in guessers:
        assert tries.seconds_to_wait(address) == 0
        tries.record(address)
    now = 20
    assert tries.seconds_to_wait(held_up) == 40
    assert free is None or tries.seconds_to_wait(free) == 0
    now = 61
    assert tries.seconds_to_wait(held_up) == 0


def test_a_weak_password_is_warned_of(site):
    assert "CREWPLAN_PASSWORD is weak" in site.greeting and PASSWORD not in site.greeting
    assert is_weak("passwordpassword") and not is_weak("gravel tulip anchor moon")


@pytest.mark.parametrize(
    ("text", "origin", "path"),
    [
        ("HTTPS://Tools.Example:443/Ops/crew/", ORIGIN, "/Ops/crew"),
        ("https://[::1]:8443", "https://[::1]:8443", ""),
        ("http://tools.example:443/", "http://tools.example:443", ""),
    ],
)
def test_a_public_url_is_read_as_a_browser_would(text, origin, path):
    assert PublicUrl.parse(text) == PublicUrl(origin, path)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--public-url", ORIGIN], "Set CREWPLAN_PASSWORD"),
        (["--public-url", "tools.example/crew"], "must look like"),
        (["--public-url", f"{ORIGIN}:99999"], "must look like"),
        (["--public-url", f"{ORIGIN}/a/../b"], "must look like"),
        (["--public-url", f"{ORIGIN}/Łódź"], "must look like"),
        (["--proxy", "*"], "--proxy"),
    ],
)
def test_bad_hosting_options_are_refused(monkeypatch, options, cause):
    monkeypatch.delenv("CREWPLAN_PASSWORD", raising=False)
    monkeypatch.setattr(launcher, "_free_port", lambda *_: pytest.fail("It tried to listen."))
    result = CliRunner().invoke(launcher.command, options)
    assert result.exit_code == 2 and cause in result.output


def test_under_a_sub_path_charts_draw_and_signing_out_keeps_the_place(site, page):
    def sign_in():
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")

    paths = []
    page.on("request", lambda request: paths.append(urlsplit(request.url).path))
    page.goto(f"{site.url}/crew/")
    sign_in()
    open_page(page, "Flights")
    expect(page.locator(".geo .land path").first).to_be_attached()
    page.wait_for_url(re.compile(r"/crew/flights\?desk="))
    address = page.url
    page.get_by_role("button", name="Sign out").click()
    sign_in()
    expect(page.get_by_role("heading", name="Flights", exact=True)).to_be_visible()
    assert page.url == address

    page.request.delete(f"{site.url}/crew/{STATUS_PATH}")  # as another tab would
    expect(page.get_by_label("Password")).to_be_visible()
    assert not [path for path in paths if path.startswith("/") and not path.startswith("/crew/")]
