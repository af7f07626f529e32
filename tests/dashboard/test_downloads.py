import io
import zipfile
from dataclasses import replace

import pytest

from dashboard import navigation
from dashboard.actions.scenarios import keep, show_instead, store
from dashboard.parts.common import downloads as exports
from tests.dashboard.helpers import state, visit
from tests.revisions import OLD


@pytest.fixture
def offered(app, monkeypatch):
    """Gives the Solve page's files, by name."""
    show_instead(state(app), OLD)
    keep(state(app), OLD, "Secret rates")

    def files():
        found = {}
        monkeypatch.setattr(
            exports, "download", lambda _, name, make, *a, **k: found.update({name: make})
        )
        visit(app, navigation.SOLVE)
        return found

    return files


def test_the_report_has_trip_sheets_only_if_asked(app, offered):
    name = "2026-04_scenario-1-secret-rates_report.html"
    report = offered()[name]().decode()
    assert "Scenario 1: Secret rates" in report and "Why some flights have no crew" in report
    assert "Trip sheet" not in report
    app.checkbox("trip_sheets").check().run()
    assert b"Trip sheet" in offered()[name]()


def test_a_request_names_neither_the_scenario_nor_the_schedule(app, offered):
    plan = state(app).plan
    schedule = replace(plan.problem.schedule, name="Secret.csv")
    state(app).plan = replace(plan, problem=replace(plan.problem, schedule=schedule))
    with zipfile.ZipFile(io.BytesIO(offered()["2026-04_scenario-1_request.xlsx"]())) as archive:
        content = b"".join(map(archive.read, archive.namelist()))
    assert b"Request for quotes" in content
    assert b"Scenario 1" not in content and b"Secret" not in content


def test_a_deleted_scenario_can_still_be_downloaded(offered):
    store().delete(1)
    assert offered()["2026-04_scenario-1_plan.xlsx"]().startswith(b"PK")
