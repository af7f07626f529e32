"""A real server, and driving its pages in Chromium."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import TimeoutError as BrowserTimeoutError
from playwright.sync_api import expect

PATIENCE_SECONDS = 120


@contextmanager
def launched(*options, ending=signal.SIGINT, **environment):
    """Gives the address, and what was printed up to it. The ending must be clean."""
    with subprocess.Popen(
        [sys.executable, "-m", "dashboard", "--no-browser", *options],
        cwd=Path(__file__).parents[2],
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            greeting = ""
            while not (url := re.search(r"http://\S+", greeting)):
                greeting += next(process.stdout)
            yield url[0], greeting
        finally:
            process.send_signal(ending)
            try:
                log = process.communicate(timeout=PATIENCE_SECONDS)[0]
            finally:
                process.kill()
        assert (process.returncode, "Traceback" in log) == (0, False), log


@contextmanager
def server(**environment):
    """Ends with Ctrl-C."""
    with launched(**environment) as (url, _):
        yield url


def settle(page):
    """Until a run ends, replaced widgets stay in the page, unseen, and a click may be lost.

    This cannot see a run that has yet to begin, so wait for the last action's effect first.
    """
    page.wait_for_function(
        "document.querySelector('[data-test-script-state=notRunning]')"
        " && !document.querySelector('[data-stale=true]')"
    )


def shows(place, text):
    """Not strict, since a text that moves is there twice until the run ends."""
    found = place.get_by_text(text).locator("visible=true").first
    found.wait_for()
    settle(found.page)


def open_page(page, name):
    settle(page)
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=name).click()
    expect(page.get_by_role("heading", name=name, exact=True)).to_be_visible()
    settle(page)


def main(page):
    return page.get_by_test_id("stMain")


def _ready(page, selector):
    found = page.locator(selector).first
    found.wait_for(state="attached")
    settle(page)
    return found


def press(page, key):
    _ready(page, f".st-key-{key} button:visible").click()


def enter(field, text):
    field.wait_for()
    settle(field.page)
    field.fill(text)
    field.press("Enter")


def choose(page, key, option):
    """A list closes if the page moves under it, as when an expander is still opening."""
    for attempts_left in range(10, -1, -1):
        try:
            _ready(page, f".st-key-{key} input:visible").press("ArrowDown")
            page.get_by_role("option", name=option).click(timeout=3000)
            return
        except BrowserTimeoutError:
            if not attempts_left:
                raise


def open_latest_scenario(page, headline):
    open_page(page, "Scenarios")
    press(page, "open")
    expect(page.get_by_role("heading", name=headline)).to_be_visible()


def drop_files(page, key, *files):
    _ready(page, f".st-key-{key} input[type=file]").set_input_files(files)


def choose_pairing(bar, pairing_id, hover_text=""):
    """Plotly drops a hover, and so a click, that comes while the chart is being redrawn."""
    page = bar.page
    for attempts_left in range(10, -1, -1):
        try:
            page.mouse.move(0, 0)
            bar.hover(force=True)
            expect(page.locator(".hovertext").first).to_contain_text(hover_text, timeout=5000)
            bar.click(force=True, delay=100)
            chosen = page.get_by_role("combobox", name="Pairing").first
            expect(chosen).to_have_value(pairing_id, timeout=5000)
            return
        except AssertionError:
            if not attempts_left:
                raise
