"""A real server, and driving its pages in Chromium."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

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


def open_page(page, name):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=name).click()
    expect(page.get_by_role("heading", name=name, exact=True)).to_be_visible()


def main(page):
    return page.get_by_test_id("stMain")


def press(page, key):
    page.locator(f".st-key-{key} button:visible").first.click()


def open_latest_scenario(page, headline):
    open_page(page, "Scenarios")
    press(page, "open")
    expect(page.get_by_role("heading", name=headline)).to_be_visible()


def drop_files(page, key, *files):
    page.locator(f".st-key-{key} input[type=file]").set_input_files(files)
