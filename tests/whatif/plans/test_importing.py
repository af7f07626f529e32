import subprocess
import sys

import pytest

from solver import Costs, CrewGroup, InputError, Link, Problem, Rules, SolveOptions, solve
from solver.files import (
    PairingsQuestion,
    Upload,
    load_plan,
    pairings_csv,
    plan_from_dict,
    plan_to_dict,
    read_schedule,
    workbook,
)
from solver.whatif import Verdict, compare, export_plan, import_pairings, remove_flight, revise

FLIGHTS = b"""flight_id,origin,destination,departure,arrival
XX1,AUH,FRA,2026-03-01T02:00Z,2026-03-01T08:00Z
XX2,FRA,AUH,2026-03-01T17:30Z,2026-03-01T23:30Z
XX1,AUH,FRA,2026-03-10T02:00Z,2026-03-10T08:00Z
XX2,FRA,AUH,2026-03-11T09:00Z,2026-03-11T15:00Z
"""
TABLE = "Trip,Flight,Date\nA,XX1,2026-03-01\n,XX2,2026-03-01\nB,1,10MAR\n,XX 002,11MAR\n"
SHORT = Rules(min_span_days=0, min_flight_hours=0, min_layover_hours=9, break_after_min_flights=1)
QUICK = SolveOptions(iteration_limit=20)


def problem(rules=SHORT, flights=FLIGHTS, **more):
    return Problem(read_schedule([Upload("flights.csv", flights)]).schedule, rules, **more)


def imported(text=TABLE, given=None, **more):
    content = text if isinstance(text, bytes) else text.encode()
    return import_pairings(Upload("theirs", content), given or problem(), **more)


def test_a_legal_table_keeps_its_ids_and_claims_no_bound():
    plan = imported().plan
    assert (plan.pairing_ids, plan.faults, plan.uncovered) == (("A", "B"), (), ())
    assert plan.summary.headline == "4 of 4 flights with 2 crews, as imported."
    assert not plan.summary.is_optimal


@pytest.mark.parametrize("export", [pairings_csv, workbook])
def test_a_break_is_found_and_our_exports_read_back(export):
    plan = imported(TABLE.replace("B,", ",")).plan
    assert [pairing.break_after for pairing in plan.pairings] == [None]
    plan = imported(TABLE.replace("B,", ","), problem(SHORT.updated({"max_span_days": 5}))).plan
    assert [pairing.break_after for pairing in plan.pairings] == [2]
    again = imported(export(plan)).plan
    assert (again.pairings, again.pairing_ids) == (plan.pairings, ("A",))


def test_the_mendings_admit_every_trip_and_a_short_layover_is_no_long_duty():
    values = {m.rule: m.value for m in imported(given=problem(Rules())).mendings}
    assert values == {"min_layover_hours": 9.5, "min_span_days": 0.89, "min_flight_hours": 12}
    assert not imported(given=problem(Rules().updated(values))).faults


def test_no_mending_goes_below_the_regulation():
    result = imported(given=problem(SHORT.updated({"regulation": "easa-2-pilots"})))
    barred = [mending for mending in result.mendings if "regulation" in mending.obstacle]
    assert barred
    assert all(mending.value is None for mending in barred)


def test_faults_are_named_and_survive_saving_and_exporting(tmp_path):
    result = imported(TABLE.replace(",XX 002,11MAR", ",XX9,11MAR\nC,XX1,10MAR"))
    assert [fault.rule for fault in result.faults] == ["unknown_flight", "operated_twice"]
    assert "row 5 (XX9 11MAR) matches no flight" in " ".join(result.account)
    assert plan_from_dict(plan_to_dict(result.plan)).faults == result.faults
    export_plan(result.plan, tmp_path, time_limit=1, trip_sheets=True)
    report = (tmp_path / "report.html").read_text()
    assert "not legal" in report
    assert "no plan can" not in report.lower()
    assert solve(problem(), QUICK, warm_start=result.plan).summary.covered == 4
    with pytest.raises(InputError, match="two trips operate one flight"):
        revise(result.plan, problem().schedule, QUICK)


def test_a_deadhead_with_its_own_times_is_a_commercial_flight():
    table = (
        "pairing,base,flight,date,from,to,std,sta,dh\n7,AUH,XX1,2026-03-10,,,02:00,,\n"
        ",,LH630,2026-03-10,FRA,AUH,22:00,04:00,DHD\n"
    )
    groups = (CrewGroup("West", base="FRA"), CrewGroup("East", base="AUH"))
    plan = imported(table, problem(SHORT.updated({"max_deadheads": 1}), groups=groups)).plan
    (flight,) = plan.problem.schedule.commercial
    assert (flight.block_minutes, plan.pairings[0].group, plan.faults) == (360, "East", ())


def test_local_times_are_recognised():
    result = imported("trip,flight,departure\nA,XX1,2026-03-01 06:00\nA,XX2,2026-03-01 18:30\n")
    assert result.plan.summary.covered == 2
    assert "local time" in result.account[-1]


def test_a_date_that_fits_both_ways_is_a_question():
    given = problem(flights=FLIGHTS.replace(b"03-10", b"01-03"))
    table = "trip,flight,date\nA,XX1,01/03/2026\n"
    with pytest.raises(PairingsQuestion, match="day or the month"):
        imported(table, given)
    plan = imported(table, given, answers={"date_order": "mdy"}).plan
    assert "2026-01-03" in str(plan.pairings[0].operated[0])


def test_a_comparison_names_the_rules_that_the_baseline_breaks():
    ours = solve(problem(SHORT.updated({"min_layover_hours": 10})), QUICK)
    comparison = compare(imported().plan, ours)
    assert comparison.verdict == Verdict.NOT_COMPARABLE
    assert "this scenario had to keep: Longest duty (1 trip)" in comparison.explanation


def test_a_revision_keeps_a_legal_import_and_mends_an_illegal_one():
    kept = revise(imported().plan, problem().schedule, QUICK)
    assert (kept.pairing_ids, kept.is_imported) == (("A", "B"), False)
    strict = problem(SHORT.updated({"min_layover_hours": 10}))
    mended = revise(imported(given=strict).plan, strict.schedule, QUICK)
    assert not mended.problem.violations(mended.pairings)


def test_transfers_and_ids_like_formulas_read_back():
    given = problem(SHORT.updated({"max_deadheads": 1}), links=(Link("FRA", "AUH", 360),))
    table = (
        "trip,flight,from,to,departure,arrival,dh\n=A1,XX1,,,2026-03-01T02:00Z,,\n"
        ",Transfer,FRA,AUH,2026-03-01T18:00Z,2026-03-02T00:00Z,yes\n"
    )
    plan = imported(table, given).plan
    assert plan.pairings[0].legs[1].transfer
    for export in (pairings_csv, workbook):
        again = imported(export(plan), given).plan
        assert (again.pairings, again.pairing_ids) == (plan.pairings, ("=A1",))
        assert not again.problem.schedule.commercial


def test_an_edit_that_mends_a_trip_leaves_an_import_with_no_fault():
    plan = imported(given=problem(SHORT.updated({"min_layover_hours": 10}))).plan
    assert plan.faults and plan.notes
    edited = remove_flight(plan, "A", plan.pairings[0].operated[1]).plan
    assert (edited.is_imported, edited.faults, edited.notes) == (True, (), ())


@pytest.mark.parametrize(
    "table",
    [
        TABLE.replace("B,1,", "A,XX1,"),
        "Trip,Trip start date,Flight,Date\nA,1MAR,XX1,1MAR\nA,10MAR,XX1,10MAR\n"
        "A,1MAR,XX2,1MAR\nA,10MAR,XX2,11MAR\n",
    ],
)
def test_an_id_that_is_plainly_reused_gives_separate_trips(table):
    result = imported(table)
    assert (result.plan.pairing_ids, result.faults) == (("A/1", "A/2"), ())
    assert "separate trips" in " ".join(result.account)


def test_an_id_that_may_be_reused_is_one_trip_and_is_named():
    result = imported("Trip,Flight,Date\nA,XX1,1MAR\nA,XX2,1MAR\nA,XX1,10MAR\nA,XX2,11MAR\n")
    assert result.plan.pairing_ids == ("A",)
    assert "tells trips apart): A." in " ".join(result.account)


def test_an_award_says_that_the_plan_is_not_legal_and_gives_it_no_bound(tmp_path):
    plan = imported(TABLE.replace("XX 002", "XX9"), problem(costs=Costs())).plan
    export_plan(plan, tmp_path, time_limit=1)
    (tmp_path / "q.csv").write_text(
        "bidder,flight_id,departure,price\nZ,XX2,2026-03-11T09:00Z,9000000\n"
    )
    command = [sys.executable, "-m", "solver.cli", "award", "plan.json", "q.csv", "--out", "a"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "not legal" in done.stderr
    awarded = load_plan(tmp_path / "a" / "plan.json")
    assert (awarded.faults, awarded.summary.cost_bound) == (plan.faults, 0)
    assert awarded.summary.cost > 9_000_000
