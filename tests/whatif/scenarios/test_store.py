import json
import math
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from solver import solve
from solver.files import plan_from_dict, plan_json, subcontract_csv
from solver.model import InputError, Steering
from solver.whatif import Store, StoreError, sweep
from solver.whatif.scenarios import database
from tests.whatif.helpers import QUICK, VARIANTS, roomy_problem, solved

ROOT = Path(__file__).parents[3]


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "workspace")
    store.save(solved(1), "First", "a note")
    return store


def run_sql(store, statement):
    with closing(sqlite3.connect(store.path)) as connection, connection:
        connection.execute(statement)


def start_python(code, store):
    """Another process, with `store` open and `plan` loaded from it."""
    opening = "import sys\nfrom solver.whatif import Store\nstore = Store(sys.argv[1])\n"
    command = [sys.executable, "-c", f"{opening}plan = store.load(1)\n{code}", store.path.parent]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_run_comes_back_whole(store, variant):
    problem = roomy_problem(**variant)
    first, *_, last = problem.schedule.flights
    steering = Steering({first}, {last}, solve(problem, QUICK).pairings[:1], max_crews=3)
    plan = solve(replace(problem, steering=steering), replace(QUICK, exact=True, seed=4))
    saved = store.save(plan, "Run")
    loaded = Store(store.path.parent).load(saved.id)
    assert (loaded, saved.summary) == (plan, plan.summary)
    assert loaded.history and loaded.cost_breakdown == plan.cost_breakdown


def test_name_annotate_duplicate_and_delete(store):
    name = "Robert'); DROP TABLE scenarios; -- ✈"
    assert store.update(1, name=name).note == "a note"
    assert store.update(1, note="").name == name
    copy = store.duplicate(1)
    store.delete(1)
    assert store.scenarios() == [copy]
    assert (copy.name, store.load(copy.id)) == (f"{name} (copy)", solved(1))
    store.delete(copy.id)
    assert store.save(solved(1), "Third").id == 3
    for action in (store.load, store.get, store.update, store.duplicate, store.export_scenario):
        with pytest.raises(InputError, match="no scenario 1"):
            action(1)
    with pytest.raises(InputError, match="cannot be empty"):
        store.update(3, name=" ")


def test_export_and_import(store, tmp_path):
    other, text = Store(tmp_path / "other"), store.export_scenario(1)
    imported = other.import_scenario(text.encode())
    assert (imported.name, imported.note, other.load(imported.id)) == ("First", "a note", solved(1))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda document: document.update(format=2),
        lambda document: document.update(scenario=[]),
        lambda document: document["rules"].update(max_duty_hours=0.5),
        lambda document: document["summary"].update(covered=999),
        lambda document: document["summary"].update(upper_bound=0),
        lambda document: document.clear(),
    ],
)
def test_a_spoiled_export_is_refused(store, spoil):
    document = json.loads(store.export_scenario(1))
    spoil(document)
    for content in (json.dumps(document), b"\xff\x00 not JSON", "[]"):
        with pytest.raises(InputError):
            store.import_scenario(content)
    assert len(store.scenarios()) == 1


def places_in(document, path=()):
    """The path of every value, taking one item for each list."""
    items = document.items() if isinstance(document, dict) else list(enumerate(document))[:1]
    for key, value in items:
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from places_in(value, (*path, key))


MAY_BE_NULL = ("lp_seconds", "lp_cost", "must_fly_bound", "crews_bound", "pilots", "pilots_bound")
MAY_BE_NULL += ("changes", "room_after_charge")  # As they are, unless the plan is a revision.


@pytest.mark.slow
def test_whatever_a_field_holds_an_import_is_refused_or_sound(store):
    text = store.export_scenario(store.save(solved(1, costs=True), "Costed").id)
    for *parents, key in places_in(json.loads(text)):
        for junk in ("text", math.nan, -1, 10**400, None, [[]], {"a": 1}, "\ud800"):
            document = json.loads(text)
            reduce(getitem, parents, document)[key] = junk
            try:
                plan = plan_from_dict(document)
            except InputError:
                continue
            if parents == ["summary"] and key != "gap":  # The gap is worked out afresh.
                assert junk is None and key in MAY_BE_NULL
            assert plan_from_dict(json.loads(plan_json(plan))) == plan
            assert plan.summary.headline.encode() and subcontract_csv(plan)


def test_a_cost_that_is_not_the_plans_is_refused(store):
    document = json.loads(store.export_scenario(store.save(solved(1, costs=True), "Costed").id))
    document["summary"]["cost"] *= 2
    with pytest.raises(InputError, match="does not agree"):
        store.import_scenario(json.dumps(document))


@pytest.mark.parametrize("cost", ["NaN", '"cheap"'])
def test_one_bad_row_spoils_only_itself(store, cost):
    good = store.save(solved(1), "Second")
    spoiled = f"""replace(summary, '"cost": null', '"cost": {cost}')"""
    run_sql(store, f"UPDATE scenarios SET summary = {spoiled} WHERE id = 1")
    assert store.scenarios() == [good]
    assert "summary.cost must be a number" in store.damaged_scenarios()[1]
    store.delete(1)
    assert not store.damaged_scenarios()


def test_one_bad_point_spoils_only_itself(store):
    saved = store.save_sweep(sweep(roomy_problem(), {"max_crews": [1, 2]}, QUICK), "Crews")
    run_sql(store, "UPDATE sweep_points SET plan = substr(plan, 1, 50) WHERE position = 0")
    assert [point.status for point in store.load_sweep(saved.id)] == ["failed", "solved"]


def test_a_sweep_is_kept_with_its_plans(store):
    points = sweep(roomy_problem(), {"max_flight_hours": [1, 12, "off"]}, QUICK)
    saved = store.save_sweep(points, "Flight time")
    reopened = Store(store.path.parent)
    assert (reopened.sweeps(), reopened.load_sweep(saved.id)) == ([saved], points)
    store.delete_sweep(saved.id)
    with pytest.raises(InputError, match="no sweep"):
        store.load_sweep(saved.id)


def overwrite(store, start, content):
    with store.path.open("r+b") as file:
        file.seek(start)
        file.write(content)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda store: run_sql(store, "PRAGMA user_version = 99"), "has format 99"),
        (lambda store: run_sql(store, "PRAGMA application_id = 7"), "not a scenario store"),
        (lambda store: store.path.write_text("flight_id,origin\n" * 20), "damaged"),
        (lambda store: store.path.write_bytes(store.path.read_bytes()[:6000]), "damaged"),
        (lambda store: overwrite(store, 4096, b"\xff" * 4096), "damaged"),
    ],
)
def test_a_newer_or_damaged_store_is_refused_and_untouched(store, spoil, message):
    spoil(store)
    before = store.path.read_bytes()
    for action in (lambda: Store(store.path.parent), lambda: store.save(solved(1), "More")):
        with pytest.raises(StoreError, match=message):
            action()
    assert store.path.read_bytes() == before
    assert list(store.path.parent.iterdir()) == [store.path]


def test_listing_does_not_read_plans_and_a_damaged_plan_is_named(store):
    run_sql(store, "UPDATE scenarios SET plan = substr(plan, 1, 50)")
    assert [scenario.name for scenario in store.scenarios()] == ["First"]
    with pytest.raises(StoreError, match="damaged"):
        store.load(1)


def test_a_workspace_that_is_a_file_is_refused(store):
    with pytest.raises(StoreError, match="Cannot make the folder"):
        Store(store.path)


def test_an_upgrade_is_all_or_nothing(store, monkeypatch):
    def add_format(*statements):
        monkeypatch.setattr(database, "_UPGRADES", (*released, statements))
        monkeypatch.setattr(database, "FORMAT", len(released) + 1)

    released, before = database._UPGRADES, store.path.read_bytes()
    add_format("CREATE TABLE tags (name)", "not SQL")
    with pytest.raises(StoreError):
        Store(store.path.parent)
    assert store.path.read_bytes() == before
    add_format("CREATE TABLE tags (name)")
    assert Store(store.path.parent).load(1) == solved(1)


HALT_BEFORE_COMMIT = """
from solver.whatif.scenarios import store as module
def halt(*_):
    print("half saved", flush=True)
    sys.stdin.read()
module._row = halt
store.save(plan, "Lost", note="x" * 8_000_000)  # more than SQLite's cache, so it reaches the file
"""


def test_a_kill_in_the_middle_of_a_save_loses_nothing_saved_before(store):
    size = store.path.stat().st_size
    with start_python(HALT_BEFORE_COMMIT, store) as process:
        assert process.stdout.readline().strip() == b"half saved"
        assert store.path.stat().st_size > size
        process.kill()
    reopened = Store(store.path.parent)
    assert [scenario.name for scenario in reopened.scenarios()] == ["First"]
    assert reopened.load(1) == solved(1)
    assert reopened.save(solved(1), "Second").id == 2


def test_two_processes_share_a_store(store):
    code = "print(flush=True)\nfor n in range(20): store.save(plan, f'theirs {n}')"
    with start_python(code, store) as process:
        process.stdout.readline()
        for number in range(20):
            store.save(store.load(1), f"ours {number}")
        assert process.wait(60) == 0
    assert len({scenario.name for scenario in store.scenarios()}) == 41


def test_many_may_create_one_store_at_once(tmp_path):
    plan = solved(1)
    with ThreadPoolExecutor(6) as threads:
        saved = threads.map(lambda name: Store(tmp_path).save(plan, name).id, "abcdef")
        assert sorted(saved) == [1, 2, 3, 4, 5, 6]


def test_the_wait_for_a_lock_is_given_by_keyword(store, monkeypatch):
    connect = sqlite3.connect
    # Python 3.15's signature.
    monkeypatch.setattr(sqlite3, "connect", lambda path, **options: connect(path, **options))
    assert store.get(1).name == "First"
