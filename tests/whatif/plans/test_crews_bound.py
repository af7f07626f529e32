"""The bound on crews stays true wherever a plan goes."""

from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver import InputError
from solver.files import plan_from_dict, plan_to_dict, workbook
from solver.model import CrewGroup, Pairing, Phase, Problem, Progress, Schedule, Steering
from solver.whatif import Store, Verdict, add_flight, compare, remove_flight
from tests.whatif.helpers import EASY, flight, plan_of

A, B, C = FLIGHTS = flight("AB", 0), flight("BA", 20), flight("AB", 40)
PROBLEM = Problem(Schedule(FLIGHTS), EASY, groups=[CrewGroup("Three", pilots=3)])
STAFF = {"pilots": 6, "pilots_bound": 3, "crews_bound": 1}
PLAN = plan_of(PROBLEM, [Pairing.of([f]) for f in (A, B)], **STAFF)


def staff(plan):
    return {key: getattr(plan.summary, key) for key in STAFF}


def test_an_edit_keeps_it_only_if_the_plan_is_as_good():
    assert staff(add_flight(PLAN, "P02", C).plan) == STAFF
    assert staff(add_flight(PLAN, "P01", B).plan) == STAFF | {"pilots": 3}
    dropped = {"pilots_bound": None, "crews_bound": None}
    assert staff(remove_flight(PLAN, "P02", B).plan) == dropped | {"pilots": 3}
    locked = replace(PLAN, problem=replace(PROBLEM, steering=Steering(locked=PLAN.pairings)))
    assert staff(add_flight(locked, "P02", C).plan) == dropped | {"pilots": 6}


def test_it_is_stored_with_the_history_and_must_fit_the_plan(tmp_path):
    figures = {"flights": 3, "covered": 2, "crews": 2, "lp_value": 2, "upper_bound": 3, **STAFF}
    record = Progress(**figures, lp_proven=False, seconds=1, phase=Phase.SAVING_CREWS)
    store = Store(tmp_path)
    saved = store.save(replace(PLAN, history=(record,)), "Plan")
    loaded = store.load(saved.id)
    assert (staff(saved), staff(loaded), loaded.history) == (STAFF, STAFF, (record,))
    document = plan_to_dict(PLAN)
    document["summary"]["crews_bound"] = 3
    with pytest.raises(InputError, match="does not agree"):
        plan_from_dict(document)


def test_the_workbook_has_it_and_the_trips(tmp_path):
    (path := tmp_path / "plan.xlsx").write_bytes(workbook(add_flight(PLAN, "P02", C).plan))
    rows = dict(CalamineWorkbook.from_path(path).get_sheet_by_name("Summary").to_python())
    assert rows["No plan as good has fewer crews than"] == 1
    assert (rows["Days away, in all"], rows["Longest layover (hours)"]) == (1.2, 15)


@pytest.mark.parametrize(
    ("bound", "most", "verdicts"),
    [
        (6, 2, (Verdict.PROVEN_BETTER, Verdict.PROVEN_WORSE)),
        (3, 2, (Verdict.MAY_BE_NOISE,) * 2),
        (6, 3, (Verdict.MAY_BE_NOISE,) * 2),  # The base may yet cover more, which comes first.
    ],
)
def test_it_proves_a_difference_in_crews(bound, most, verdicts):
    base = replace(PLAN, summary=replace(PLAN.summary, pilots_bound=bound, upper_bound=most))
    fewer = plan_of(PROBLEM, [Pairing.of([A, B])], upper_bound=2)
    assert (compare(base, fewer).verdict, compare(fewer, base).verdict) == verdicts


@pytest.mark.parametrize(("bound", "ending"), [(6, "pilots included."), (3, "fewer may do.")])
def test_equal_plans_are_called_optimal_only_with_the_fewest_crews(bound, ending):
    plan = replace(PLAN, summary=replace(PLAN.summary, pilots_bound=bound, upper_bound=2))
    assert compare(plan, plan).explanation.endswith(ending)
