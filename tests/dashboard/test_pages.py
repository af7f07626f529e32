import queue
import threading
from dataclasses import replace

import pytest

from dashboard import navigation
from dashboard.actions import solving
from dashboard.actions.scenarios import store
from dashboard.display.staffing import lead_sentence
from dashboard.state.jobs import Job, Jobs, JobState
from solver.files import clean_csv
from solver.model import Steering
from tests.dashboard.helpers import (
    HOSTILE,
    PAGES,
    PROBLEM,
    press,
    state,
    tick,
    upload,
    visit,
    words,
)


@pytest.mark.parametrize(
    ("page", "text"),
    [
        (navigation.SOLVE, "Synthetic month, 606 flights"),
        (navigation.FLIGHTS, "606 flights"),
        (navigation.CREWS, "all crews are alike"),
        (navigation.RULES, "Published by Guo and Cohn"),
        (navigation.COSTS, "placeholder"),
        (navigation.STEER, "Marks, locks and caps are set where"),
        (navigation.PAIRINGS, "no plan yet"),
        (navigation.SUBCONTRACT, "no plan yet"),
        (navigation.SCENARIOS, "no scenarios yet"),
        (navigation.COMPARE, "takes two scenarios"),
        (navigation.SWEEP, "Solve first"),
    ],
)
def test_each_page_before_a_plan_and_with_unreadable_flights(app, page, text):
    assert text in words(visit(app, page))
    upload(app, "nonsense")
    assert not app.run().exception
    assert all(button.disabled for button in app.button if button.label == "Solve")


def test_users_text_never_reaches_markdown(solved):
    press(solved, "solve")
    for page in PAGES:
        visit(solved, page)
        rendered = [
            e.value
            for kind in ("markdown", "caption", "subheader", "error")
            for e in getattr(solved, kind)
        ]
        assert not [text for text in rendered if "![x]" in text]
        assert HOSTILE in words(solved)


def test_a_result_and_its_change_of_rules(solved):
    assert lead_sentence(state(solved).plan.summary) in words(solved)
    visit(solved, navigation.RULES).number_input("max_duty_hours").set_value(9.0).run()
    assert "out of date" in words(visit(solved, navigation.SOLVE))


def test_a_contradiction_shows_beside_both_fields_and_blocks_the_solve(app):
    visit(app, navigation.RULES).number_input("min_span_days").set_value(20.0).run()
    assert [e.value for e in app.error] == [
        "Shortest pairing (20) is above Longest pairing (16)."
    ] * 2
    assert app.button("solve_from_rules").disabled
    press(app, "reset_rules")
    assert not app.error


def test_a_failure_in_the_worker_is_a_message(app, monkeypatch):
    monkeypatch.setattr(solving, "solve", lambda *_, **__: 1 / 0)
    press(app, "solve")
    assert "ZeroDivisionError" in words(app)


def test_a_file_is_corrected_in_place(app):
    upload(app, "Vol,Aller,To,Departure,Arrival\nF,A,B,01/03/2026 01:00,02:00\nG,A,B,never,02:00")
    visit(app, navigation.FLIGHTS).selectbox("column_origin").select("Aller").run()
    assert "day or the month" in words(app)
    app.selectbox("order").select("dmy").run()
    assert app.dataframe[0].value[["Row", "Value"]].values.tolist() == [[3, "never"]]
    press(app, "skip")
    assert [str(flight) for flight in state(app).schedule.flights] == ["1 A-B 2026-03-01T01:00Z"]


def test_steering_reaches_the_plan(solved):
    flight, pairing = state(solved).plan.uncovered[0], state(solved).plan.pairings[0]
    tick(visit(solved, navigation.SUBCONTRACT), 0, "Subcontracted")
    state(solved).demand(Steering(locked=[pairing]))
    visit(solved, navigation.CREWS).number_input("max_crews").set_value(4).run()
    press(solved, "solve_from_crews")
    plan = state(solved).plan
    assert (flight in plan.uncovered, pairing in plan.pairings, plan.summary.crews) == (
        True,
        True,
        4,
    )


def test_why_uncovered_and_forcing_in(solved):
    flight = state(solved).plan.uncovered[0]
    table = visit(solved, navigation.SUBCONTRACT).dataframe[0].value
    assert table["Flight"].tolist() == [f.flight_id for f in state(solved).plan.uncovered]
    assert table["Why"][0].startswith("Coverable")
    press(solved, "force")
    press(solved, "use_forced")
    assert flight not in state(solved).plan.uncovered


def test_editing_by_hand(solved):
    # With no minimums, a pairing can lose an end but not a leg in the middle.
    state(solved).rules.values |= {"min_span_days": 0, "min_flight_hours": 0, "allow_break": False}
    press(solved, "solve")
    plan = state(solved).plan
    visit(solved, navigation.PAIRINGS).selectbox("edit_action").select("Take a flight out").run()
    verdicts = {}
    for leg in plan.pairings[0].legs:
        solved.selectbox("edit_Take a flight out_P01").select(str(leg.flight)).run()
        verdicts["Not legal" not in words(solved)] = leg.flight
    assert set(verdicts) == {True, False}
    solved.selectbox("edit_Take a flight out_P01").select(str(verdicts[True])).run()
    press(solved, "apply_edit")
    assert verdicts[True] in state(solved).plan.uncovered


def test_scenarios_are_kept_compared_reopened_and_deleted(solved):
    first = state(solved).plan
    state(solved).steering = replace(state(solved).steering, max_crews=None)
    press(solved, "solve")
    assert "Scenario 2 against 1: proven better" in words(visit(solved, navigation.COMPARE))
    visit(solved, navigation.SCENARIOS).selectbox("scenario").select(1).run()
    press(solved, "duplicate")
    press(solved, "open")
    assert (state(solved).plan, state(solved).steering.max_crews) == (first, 2)
    press(visit(solved, navigation.SCENARIOS), "confirm_delete")
    assert [scenario.id for scenario in store().scenarios()] == [3, 2]


def test_a_damaged_store_costs_no_plan(app, workspace):
    workspace.mkdir(exist_ok=True)
    (workspace / "scenarios.sqlite").write_text("not a database" * 20)
    upload(app, clean_csv(PROBLEM.schedule.flights))
    press(app.run(), "solve")
    assert state(app).plan and "could not be saved" in words(app)
    for page in (navigation.SCENARIOS, navigation.COMPARE, navigation.SWEEP):
        assert "damaged" in words(visit(app, page))


@pytest.mark.slow
def test_a_sweep_of_two_rules_and_the_ranking(solved):
    visit(solved, navigation.SWEEP).selectbox("sweep_second").select("max_crews").run()
    solved.text_input("sweep_first_min_break_days").set_value("soon").run()
    solved.button("sweep").click().run()
    assert "Shortest break must be a number" in words(solved)
    solved.text_input("sweep_first_min_break_days").set_value("0.5").run()
    solved.text_input("sweep_second_max_crews").set_value("1, 3").run()
    press(solved, "sweep")
    assert solved.dataframe[0].value["Crews"].tolist() == [1, 3]
    press(solved, "rank")
    assert solved.dataframe[1].value["Rule"][0] == "Most crews"
    press(solved, "sweep_open")
    assert state(solved).plan.summary.crews == state(solved).steering.max_crews == 1


def test_least_cost_shows_money(solved):
    state(solved).objective = "Least cost"
    press(solved.run(), "solve")
    [total] = [metric.value for metric in solved.metric if metric.label == "Total cost"]
    assert total == f"{state(solved).plan.summary.cost:,.0f}"
    for page in PAGES:
        visit(solved, page)


def test_jobs_beyond_the_cores_queue_and_can_be_cancelled():
    jobs, started = Jobs(slots=1), threading.Event()
    first = jobs.submit(Job("First", lambda job: started.set() or job.stop.wait(60)))
    second = jobs.submit(Job("Second", lambda _: None))
    assert started.wait(60)
    assert (jobs.place_in_queue(first), jobs.place_in_queue(second)) == (0, 1)
    jobs.shut_down()
    assert (first.state, second.state) == (JobState.DONE, JobState.CANCELLED)


def test_a_job_gets_its_share_of_the_cores_as_it_starts():
    jobs, shares = Jobs(slots=8), queue.Queue()
    found = []
    for _ in range(3):
        jobs.submit(Job("Waiting", lambda job: shares.put(job.cores) or job.stop.wait(60)))
        found.append(shares.get(timeout=60))
    jobs.shut_down()
    assert found == [8, 4, 2]


def test_a_point_of_the_trade_off_becomes_the_plan(solved):
    assert "days away in all" in words(solved)
    press(solved, "trade_off")
    assert list(solved.dataframe[-1].value["Most crews"]) == [2, 1]
    solved.selectbox("trade_off_point").set_value(0).run()
    press(solved, "use_trade_off")
    taken = state(solved)
    assert taken.plan.summary.crews == taken.steering.max_crews == 1
    assert taken.has_solved() and not taken.displaced
    assert solved.button("use_trade_off")

    taken.rules.values["max_duty_hours"] += 1
    assert "use_trade_off" not in [button.key for button in solved.run().button]
