import copy
import json
import pickle
import re
from dataclasses import replace

import pytest

from solver import solve
from solver.files import plan_from_dict, plan_json, report_html
from solver.model import CrewGroup, Problem, Rules, Schedule, SettingError, Steering, Violation
from solver.model.text.plain_words import in_plain_words, joined, message
from solver.whatif import Store, explain_uncovered, sweep_points
from tests.whatif.helpers import QUICK, flight

LIKE_A_KEY = replace(flight("AB", 0), flight_id="max_duties")
PROBLEM = Problem(
    Schedule((LIKE_A_KEY,)),
    Rules(regulation="faa-2-pilots"),
    Steering(must_fly={LIKE_A_KEY}),
    groups=(CrewGroup("min_break_days", pilots=1),),
)


@pytest.mark.parametrize(
    ("key", "value", "typed", "plain"),
    [
        ("max_flight_hours_in_24h", 12, "12", "Most flight time in 24 hours = 12 hours"),
        ("allow_break", True, "true", "Allow a break at home = yes"),
        ("rest_matches_duty", False, "false", "Rest as long as the duty = no"),
        ("max_duties", None, "off", "Most duties in a pairing = off"),
    ],
)
def test_a_key_with_its_value(key, value, typed, plain):
    text = "Try " + joined([message("{}.", Rules.specs()[key].labelled_with(key, value)), "{x}"])
    for same in (text, copy.deepcopy(text), pickle.loads(pickle.dumps(text))):
        assert (same, in_plain_words(same)) == (
            f"Try {key} = {typed}. {{x}}",
            f"Try {plain}. {{x}}",
        )


def test_faults_and_errors_have_labels():
    fault = Violation("P01", "same_airport", "it moves")
    assert in_plain_words(fault) == "P01: Change of airport: it moves"
    with pytest.raises(SettingError) as raised:
        Rules(min_span_days=20, min_flight_hours=200)
    about = pickle.loads(pickle.dumps(raised.value)).about("max_span_days")
    assert in_plain_words(about) == "Shortest pairing (20) is above Longest pairing (16)."


def test_the_report_has_no_key_but_those_that_the_planner_typed():
    plan = plan_from_dict(json.loads(plan_json(solve(PROBLEM, QUICK))))
    assert "min_span_days is 12" in " ".join(plan.notes)
    reasons = {f: str(reason) for f, reason in explain_uncovered(plan).items()}
    page = report_html(plan, {"reason": reasons}).decode()
    assert set(re.findall(r"\w+_\w+", page)) & set(Problem.specs()) == {
        "max_duties",
        "min_break_days",
    }
    assert "Group min_break_days: its crews have 1 pilot, but the limits of US, two" in page
    assert "): max_duties A-B" in page


def test_a_stored_point_keeps_its_labels(tmp_path):
    store = Store(tmp_path)
    saved = store.save_sweep(sweep_points(PROBLEM, {"min_span_days": [20]}), "Sweep")
    [point] = store.load_sweep(saved.id)
    assert point.message.startswith("min_span_days (20)")
    assert in_plain_words(point.message).startswith("Shortest pairing (20)")
