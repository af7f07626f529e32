import csv
import io
import json
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver.files import (
    changes_csv,
    pairings_csv,
    plan_from_dict,
    plan_json,
    plan_to_dict,
    request_workbook,
    workbook,
    write_plan,
)
from solver.model import Changes, Costs, InputError, Schedule
from solver.whatif import revised_problem, subcontract_lots
from tests.revisions import NEW, NOW, OLD, PROBLEM, REVISED, april, revision_of
from tests.whatif.helpers import plan_of


def rows(content):
    return list(csv.DictReader(content.decode("utf-8-sig").splitlines()))


def sheet(content, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name).to_python()


def test_changes_say_what_to_do():
    table = rows(changes_csv(REVISED))
    columns = ("pairing", "change", "leg_change", "flight_id", "detail")
    assert [tuple(row[key] for key in columns) for row in table] == [
        ("P03", "kept", "break in", "EF", "the break follows this flight"),
        ("P03", "kept", "retimed", "FG", ""),
        ("P04", "released", "out", "PQ", "to the subcontract list"),
        ("P02", "changed", "out", "CA", "cancelled"),
        ("P02", "changed", "in", "CD", "from the subcontract list"),
        ("P05", "new", "in", "XY", "added to the schedule"),
        ("", "subcontract", "in", "PQ", "from P04"),
        ("", "subcontract", "out", "CD", "to P02"),
        ("", "subcontract", "in", "'=Z", "added to the schedule"),
    ]
    times = table[1]["old_departure"], table[1]["departure"]
    assert times == ("2026-04-05T04:00Z", "2026-04-05T04:30Z")
    with pytest.raises(InputError, match="not a revision"):
        changes_csv(OLD)


def test_a_crew_with_nothing_to_be_told_has_one_row():
    problem = revised_problem(OLD, OLD.problem.schedule)
    same = revision_of(problem, problem.revision.pairings)
    told = [(row["pairing"], row["change"], row["leg_change"]) for row in rows(changes_csv(same))]
    assert told == [(name, "kept", "") for name in OLD.pairing_ids]


def test_the_workbook_and_the_pairings_show_the_revision():
    content = workbook(REVISED)
    summary, changes = dict(sheet(content, "Summary")), sheet(content, "Changes")
    assert (summary["Revises"], summary["Cut-off"]) == ("March", "2026-04-01T00:00Z")
    assert summary["Charge for changes (flights)"] == 6  # Two pairings not kept, and a new crew.
    assert summary["Crews to tell, soonest first"] == "P03, P04, P02, P05"
    assert summary["Changes"].startswith("4 crews to tell, and 1 flight loses its crew.")
    assert len(changes) == 10 and "old_departure_utc" in changes[0]
    assert [row["history"] for row in rows(pairings_csv(REVISED))] == ["yes"] + ["no"] * 5
    assert "history" not in rows(pairings_csv(OLD))[0]


def test_the_rate_for_changes_shows_only_in_a_revision():
    fresh = plan_of(replace(OLD.problem, costs=Costs()), OLD.pairings)
    revised = revision_of(replace(PROBLEM, costs=Costs()), REVISED.pairings)
    keys = [[row[-1] for row in sheet(workbook(plan), "Rules")] for plan in (fresh, revised)]
    assert ["cost_per_change" in each for each in keys] == [False, True]


def test_flights_that_have_departed_are_not_put_out_to_tender():
    gone = april("WU", -10)
    problem = revised_problem(OLD, Schedule((*NEW.flights, gone)), now=NOW)
    plan = revision_of(problem, REVISED.pairings)
    assert (gone,) in [lot.flights for lot in subcontract_lots(plan)]

    def asked(*only):
        return {row[1] for row in sheet(request_workbook(plan, *only), "Request for quotes")[10:]}

    assert asked() == {"PQ", "UV", "=Z"}
    assert asked(Changes.of(plan).joining) == {"PQ", "=Z"}


def test_a_request_says_if_its_lots_are_not_whole():
    plan = plan_of(OLD.problem)
    chain = max((lot.flights for lot in subcontract_lots(plan)), key=len)
    for flights, is_partial in ((chain, False), (chain[::2], True)):
        text = str(sheet(request_workbook(plan, flights), "Request for quotes"))
        assert ("only in part" in text) == is_partial


def test_stale_changes_are_removed_but_not_a_file_of_the_planner(tmp_path):
    path = tmp_path / "changes.csv"
    assert "changes.csv" in write_plan(REVISED, tmp_path) and path.exists()
    assert "changes.csv" not in write_plan(OLD, tmp_path) and not path.exists()
    path.write_text("my own notes")
    write_plan(OLD, tmp_path)
    assert path.read_text() == "my own notes"


def test_round_trip_across_the_end_of_a_month():
    plan = plan_from_dict(json.loads(plan_json(REVISED)))
    assert plan == REVISED and plan.problem.schedule == NEW
    assert [(p.id, p.history) for p in plan.pairings] == [("P02", 1), ("P03", 0), ("P05", 0)]
    assert (plan.last_number, plan.problem.revision.parent) == (5, "March")
    assert changes_csv(plan) == changes_csv(REVISED)


@pytest.mark.parametrize(
    ("plan", "figure"),
    [
        (REVISED, {"changes": 0}),
        (REVISED, {"charge": 0.5}),
        (REVISED, {"homecomings": 1}),
        (REVISED, {"room_after_charge": None}),
        (OLD, {"changes": 0}),
        (OLD, {"room_after_charge": 0}),
    ],
)
def test_untrue_figures_are_refused(plan, figure):
    document = plan_to_dict(plan)
    document["summary"] |= figure
    with pytest.raises(InputError, match="does not agree"):
        plan_from_dict(document)


def test_an_altered_past_or_a_shared_id_is_refused():
    for change, message in (({"history": 2}, "history"), ({"id": "P03"}, "one id to two")):
        document = plan_to_dict(REVISED)
        document["pairings"][0] |= change
        with pytest.raises(InputError, match=message):
            plan_from_dict(document)
