"""Files written by released versions. Never regenerate the fixtures: add new ones beside them."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from solver.files import plan_from_dict
from solver.model import CrewGroup, SolveOptions
from solver.model.flights.clock import format_time
from solver.whatif import Store, revise
from solver.whatif.scenarios.best_known import best_known_plan

FIXTURES = Path(__file__).parents[1] / "fixtures"
WORKSPACE = Path(__file__).parents[2] / "fixtures" / "76fb4b8" / "workspace"


def test_a_plan_and_a_store_of_format_1_open_whole(tmp_path):
    document = json.loads((FIXTURES / "plan-1.json").read_text())
    plan = plan_from_dict(document)
    steering = plan.problem.steering
    assert (len(plan.problem.schedule), len(plan.problem.schedule.commercial)) == (22, 4)
    assert (len(steering.must_fly), len(steering.locked), steering.max_crews) == (1, 1, 3)
    assert (plan.options.seed, len(plan.history)) == (4, len(document["history"]))
    assert round(plan.cost_breakdown.total) == round(document["summary"]["cost"])
    assert {flight.extra["tail"] for flight in plan.problem.schedule.flights} == {"T1"}

    shutil.copy(FIXTURES / "store-1.sqlite", tmp_path / "scenarios.sqlite")
    store = Store(tmp_path)
    (scenario,), (sweep,) = store.scenarios(), store.sweeps()
    assert (scenario.name, scenario.note, store.load(scenario.id)) == ("Synthetic", "A note", plan)
    assert [point.plan.summary.crews for point in store.load_sweep(sweep.id)] == [1, 2]


def test_a_store_of_format_1_learns_its_schedules_names_from_the_notes(tmp_path):
    shutil.copy(FIXTURES / "store-1.sqlite", tmp_path / "scenarios.sqlite")
    with closing(sqlite3.connect(tmp_path / "scenarios.sqlite")) as connection, connection:
        connection.execute("UPDATE scenarios SET note = ?", ["Schedule: märz.csv\nFor Monday"])
    store = Store(tmp_path)
    (scenario,) = store.scenarios()
    assert (scenario.schedule, scenario.note) == ("märz.csv", "Schedule: märz.csv\nFor Monday")
    assert store.load(scenario.id).problem.schedule.name == "märz.csv"


@pytest.mark.parametrize("fixture", ["store-1.sqlite", "store-2.sqlite"])
def test_an_older_store_learns_parents_and_a_child_outlives_its_own(tmp_path, fixture):
    shutil.copy(FIXTURES / fixture, tmp_path / "scenarios.sqlite")
    store = Store(tmp_path)
    (parent,) = store.scenarios()
    plan = store.load(parent.id)
    revised = revise(plan, plan.problem, SolveOptions(600, iteration_limit=2))
    child = store.save(revised, "Revision", parent=parent.id)
    assert (parent.parent, child.parent) == (None, parent.id)
    store.delete(parent.id)
    assert (store.get(child.id), store.load(child.id)) == (child, revised)
    assert store.duplicate(child.id).parent == parent.id


def test_a_store_of_format_2_opens_whole(tmp_path):
    shutil.copy(FIXTURES / "store-2.sqlite", tmp_path / "scenarios.sqlite")
    store = Store(tmp_path)
    (scenario,) = store.scenarios()
    assert (scenario.name, scenario.note) == ("Synthetic", "Two groups")
    plan = store.load(scenario.id)
    assert scenario.schedule == plan.problem.schedule.name == "synthetic.csv"
    assert plan.problem.groups == (
        CrewGroup("Jumbo", ("74Y", "B748"), "ELLX", pilots=3, rules={"report_minutes": 60}),
        CrewGroup("Triple", ("77F",), "FRA", 1, 2, costs={"cost_per_block_hour": 9000}),
    )
    flown = {p.group: [flight.flight_id for flight in p.operated] for p in plan.pairings}
    assert flown == {"Jumbo": ["J1", "J2"], "Triple": ["T1", "T2"]}
    assert [flight.extra["fleet"] for flight in plan.uncovered] == ["77f"]
    assert round(plan.cost_breakdown.total) == round(plan.summary.cost) == 103_025


def test_a_store_of_format_3_opens_whole(tmp_path):
    shutil.copy(WORKSPACE / "scenarios.sqlite", tmp_path)
    store = Store(tmp_path)
    child, parent, first = store.scenarios()
    assert (first.name, first.note, first.schedule) == ("Agreed rules", "For Monday", "march.csv")
    assert (parent.parent, child.parent, child.schedule) == (None, parent.id, "march-revised.csv")
    for scenario in (first, parent, child):
        plan = store.load(scenario.id)
        assert (plan.summary, plan.summary.covered) == (scenario.summary, 12)
        assert plan.problem.groups == (
            CrewGroup("Jumbo", ("74Y",), "LUX", pilots=3, rules={"report_minutes": 45}),
            CrewGroup("Triple", ("77F",), "FRA", 2, 2, costs={"cost_per_block_hour": 900}),
            CrewGroup("Reserve", max_crews=0),
        )
    revision = store.load(child.id).problem.revision
    assert (format_time(revision.now), revision.change_cost) == ("2026-03-03T00:00Z", 2)
    assert revision.pairings == store.load(parent.id).pairings
    (sweep,) = store.sweeps()
    points = [(p.values, p.plan.summary.covered) for p in store.load_sweep(sweep.id)]
    assert points == [({"max_crews": 1}, 8), ({"max_crews": 2}, 12)]


@pytest.mark.parametrize(
    "fixture",
    [FIXTURES / "store-1.sqlite", FIXTURES / "store-2.sqlite", WORKSPACE / "scenarios.sqlite"],
)
def test_each_stored_plan_is_found_as_the_best_known_for_its_problem(tmp_path, fixture):
    shutil.copy(fixture, tmp_path / "scenarios.sqlite")
    store = Store(tmp_path)
    plans = [store.load(scenario.id) for scenario in store.scenarios()]
    assert plans and [best_known_plan(plan.problem, [], store) for plan in plans] == plans
