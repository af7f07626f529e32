import os
import shutil
from dataclasses import replace
from functools import cache
from unittest.mock import Mock
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache

from dashboard.state.drafts import Search
from dashboard.state.services import services
from dashboard.state.source import Source
from solver import SolveOptions
from solver.files import ReadOptions, clean_csv, read_schedule
from tests.dashboard.browsing import PATIENCE_SECONDS
from tests.dashboard.helpers import (
    HOSTILE,
    PROBLEM,
    open_app,
    press,
    state,
    stop_server,
    upload,
)

_SAMPLE = Source.sample()
_bytecode = cache(ScriptCache().get_bytecode)
_read_sample = cache(lambda: read_schedule(_SAMPLE.files))


def _read(*arguments):
    is_sample = arguments == (_SAMPLE.files, ReadOptions(), ())
    return _read_sample() if is_sample else read_schedule(*arguments)


@pytest.fixture
def app(monkeypatch):
    services.cache_clear()
    # Each new app would read every installed package's metadata, for components that none has.
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", Mock())
    # AppTest would compile the pages on each click, and each new tab would read the sample.
    monkeypatch.setattr(ScriptCache, "get_bytecode", lambda _, path: _bytecode(path))
    monkeypatch.setattr("dashboard.state.source.read_schedule", _read)
    monkeypatch.setattr(Search, "options", lambda _: SolveOptions(600, iteration_limit=25))
    yield open_app()
    stop_server()


@pytest.fixture
def solved(app):
    flights = [replace(f, flight_id=HOSTILE + f.flight_id) for f in PROBLEM.schedule.flights]
    upload(app, clean_csv(flights))
    state(app).rules.fill(PROBLEM.rules)
    state(app).steering = replace(state(app).steering, max_crews=2)
    press(app.run(), "solve")
    return app


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CREWPLAN_REQUIRE_BROWSER") else pytest.skip)(
            "No Chromium on PATH."
        )
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page, requested = browser.new_page(viewport={"width": 1366, "height": 768}), []
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.on("request", lambda request: requested.append(urlsplit(request.url)))
        yield page
        browser.close()
    assert {url.hostname for url in requested if url.scheme.startswith("http")} == {"127.0.0.1"}
    assert not [url for url in requested if "leak" in url.path]
