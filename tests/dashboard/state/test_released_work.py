"""Work saved by a released version. Never regenerate the fixture: add a new one beside it."""

import json
import shutil
from datetime import date
from pathlib import Path

import pytest

from dashboard.actions.scenarios import store, try_numbers
from dashboard.state.drafts import Search
from dashboard.state.services import services
from solver.files import ReadOptions
from solver.model.flights.clock import format_time
from tests.dashboard.helpers import PAGES, open_app, press, state, stop_server, visit, words

RELEASED = Path(__file__).parents[2] / "fixtures" / "76fb4b8" / "workspace"


@pytest.fixture
def resumed(app, workspace):
    stop_server()
    shutil.copytree(RELEASED, workspace, dirs_exist_ok=True)
    return open_app(desk="planner")


def numbers(flights):
    return sorted(flight.flight_id for flight in flights)


@pytest.mark.parametrize("is_saved_again", [False, True])
def test_saved_work_of_format_1_opens_whole(resumed, is_saved_again):
    if is_saved_again:
        state(resumed).saved = {}
        services().saved_work.save(state(resumed))
        stop_server()
        resumed = open_app(desk=state(resumed).id)
    work = state(resumed)
    assert work.source.options == ReadOptions(
        times="local",
        date_order="dmy",
        first_day=date(2026, 3, 1),
        last_day=date(2026, 3, 6),
        columns={"flight_id": "Flight"},
        keep=("cancelled",),
        ignore=("Pattern",),
    )
    assert (work.schedule.name, len(work.schedule)) == ("march-revised.csv", 13)
    assert numbers(work.schedule.commercial) == ["R1"]

    # The file marks J21 and J31. J31 was unticked, and J91 departs after the last day.
    assert numbers(work.steering.must_fly) == ["J21", "T41"]
    assert numbers(work.set_aside.must_fly) == ["J91"]
    assert (numbers(work.steering.subcontracted), work.steering.max_crews) == (["T51"], 4)
    assert [(lock.id, lock.group) for lock in work.steering.locked] == [("P01", "Triple")]

    rules = work.rules.values
    assert (rules["max_duty_hours"], rules["max_flight_hours_in_168h"]) == (13, 40)
    assert (work.objective, work.costs.values["cost_per_crew"]) == ("Least cost", 1500)
    assert (work.target_percent, work.search) == (90, Search("Quick", seed=4))
    assert [(group.name, group.fleets) for group in work.crews.build()] == [
        ("Jumbo", ("74Y",)),
        ("Triple", ("77F",)),
        ("Reserve", None),
    ]
    assert [row.name for row in work.crews.set_aside["february.csv"]] == ["Jumbo"]

    assert work.plan == store().load(3) and work.has_solved()
    assert (work.lineage.own, work.lineage.parent) == (3, 2)
    assert (format_time(work.revision.now), work.terms.change_cost) == ("2026-03-03T00:00Z", 2)

    meeting = work.meeting
    assert (meeting.is_open, meeting.rules) == (True, ("max_duty_hours", "max_crews"))
    assert [try_numbers(meeting.tries)[each] for each in meeting.tries] == [1, 2, 3]
    assert [each.plan for each in meeting.tries] == [store().load(n) for n in (1, 2, 3)]
    assert meeting.baselines == ((meeting.tries[0], "Agreed rules"),)


def test_a_revision_that_was_being_prepared_is_still_of_the_open_plan(app, workspace):
    stop_server()
    shutil.copytree(RELEASED, workspace, dirs_exist_ok=True)
    path = workspace / "work" / "planner" / "state.json"
    saved, now = json.loads(path.read_text()), store().load(3).problem.revision.now + 60
    saved["terms"] = {"basis": "open_plan", "now": now, "change_cost": 0.5}
    path.write_text(json.dumps(saved))
    work = state(open_app(desk="planner"))
    revision = work.revision
    assert (revision.pairings, revision.now, revision.change_cost) == (work.plan.pairings, now, 0.5)


def test_every_page_shows_it(resumed):
    for page in PAGES:
        assert state(visit(resumed, page)).source.name == "march-revised.csv"


@pytest.mark.slow
@pytest.mark.parametrize("is_new_store", [False, True])
def test_its_tries_wait_for_their_own_store(app, workspace, is_new_store):
    stop_server()
    shutil.copytree(RELEASED, workspace, dirs_exist_ok=True)
    path, plans = store().path, [store().load(number) for number in (1, 2, 3)]
    if is_new_store:
        path.unlink()
        for plan in reversed(plans):
            store().save(plan, "Theirs")
    else:
        path.write_text("not a database" * 20)
    app = open_app(desk="planner")
    state(app).target_percent = 50
    desk = state(app.run()).id
    stop_server()
    app = open_app(desk=desk)
    assert "Tries that cannot be shown: 3" in words(app)

    shutil.copy(RELEASED / path.name, path)
    press(app, "recall")
    meeting = state(app).meeting
    assert [each.plan for each in meeting.tries] == plans
    assert (meeting.baselines, meeting.absent) == (((meeting.tries[0], "Agreed rules"),), ())
