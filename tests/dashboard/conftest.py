from dataclasses import replace

import pytest

from dashboard.services import services
from dashboard.settings import Search
from solver import SolveOptions
from solver.files import clean_csv
from tests.dashboard.helpers import (
    HOSTILE,
    PROBLEM,
    desk,
    open_app,
    press,
    stop_server,
    upload,
)


@pytest.fixture
def app(monkeypatch):
    services.cache_clear()
    monkeypatch.setattr(Search, "options", lambda _: SolveOptions(600, iteration_limit=25))
    yield open_app()
    stop_server()


@pytest.fixture
def solved(app):
    flights = [replace(f, flight_id=HOSTILE + f.flight_id) for f in PROBLEM.schedule.flights]
    upload(app, clean_csv(flights))
    desk(app).rules.fill(PROBLEM.rules)
    desk(app).steering = replace(desk(app).steering, max_crews=2)
    press(app.run(), "solve")
    return app
