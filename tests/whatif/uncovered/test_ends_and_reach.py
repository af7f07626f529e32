"""Flights lost to the ends of the file, or out of reach of the base."""

import random
from dataclasses import replace
from datetime import date

import pytest

from solver import solve
from solver.model import Costs, CrewGroup, Link, Pairing, Period, Problem, Schedule
from solver.whatif import Cause, explain_uncovered, export_plan
from solver.whatif.exporting import reason_lines
from solver.whatif.uncovered.causes import IN_NO_PAIRING
from solver.whatif.uncovered.caution import TITLE, caution_for
from solver.whatif.uncovered.file_ends import MoreDays, with_more_days
from solver.whatif.uncovered.forcing import obstacle_to_forcing
from solver.whatif.uncovered.probe import Probe
from solver.whatif.uncovered.rule_change import with_changes
from solver.whatif.uncovered.summary import sum_up
from tests.cases import all_pairings, grouped_problem, random_flights, with_links, with_period
from tests.whatif.helpers import EASY, QUICK, flight, plan_of

pytestmark = pytest.mark.usefixtures("without_polishing")

NO_LIMIT = 600
SHORT_TRIPS = EASY.updated({"allow_break": False, "max_span_days": 4})
HOME = (CrewGroup("Home", base="A"),)
AIRPORTS = {"A": "FRA", "B": "CGN", "C": "MAD", "D": "LIS"}
"""Only the first two are a taxi ride apart."""


def placed(flights):
    return [
        replace(f, origin=AIRPORTS[f.origin], destination=AIRPORTS[f.destination]) for f in flights
    ]


def from_frankfurt(flights, **rules):
    groups = [CrewGroup("Home", base="FRA")]
    return Problem(Schedule(placed(flights)), SHORT_TRIPS.updated(rules), groups=groups)


def reasons_for(problem, pairings=()):
    return explain_uncovered(plan_of(problem, pairings), NO_LIMIT)


def coverable(problem):
    return {f for pairing in all_pairings(problem) for f in pairing.operated}


def test_a_round_trip_cut_by_the_ends_of_the_file_is_told_the_days_to_load():
    back, out = flight("BA", 24 + 2), flight("AB", 6 * 24 + 2)
    problem = Problem(Schedule((flight("CD", 0), back, out)), SHORT_TRIPS, groups=HOME)
    reasons = reasons_for(problem)
    assert (reasons[back].cause, reasons[back].beyond_file.days) == (Cause.FILE_START, (1, 0))
    assert (reasons[out].cause, reasons[out].beyond_file.days) == (Cause.FILE_END, (0, 2))
    assert (
        "1 flight is lost to the end of the file; loading 2 more days after the file's end "
        "admits 1, if the timetable repeats weekly"
    ) in map(str, sum_up(reasons))
    assert obstacle_to_forcing(plan_of(problem), out, reasons[out])


def test_a_proof_that_is_cut_short_still_tells_of_the_days_to_load(monkeypatch):
    find = Probe.find
    monkeypatch.setattr(Probe, "find", lambda *a, **k: replace(find(*a, **k), is_proven=False))
    backs = [flight("BA", 24 + hour) for hour in (1, 2, 3)]
    schedule = Schedule((flight("CD", 0), *backs, flight("AB", 6 * 24)))
    plan = plan_of(Problem(schedule, SHORT_TRIPS.updated({"allow_break": True}), groups=HOME))
    reasons = explain_uncovered(plan, NO_LIMIT)
    assert {reason.cause for reason in reasons.values()} == {Cause.UNDECIDED}
    assert "1 more day before the file's start" in reasons[backs[0]].detail
    assert "4 perhaps to the ends of the file" in str(caution_for(plan, reasons))


def test_less_than_a_week_is_not_taken_for_a_weekly_timetable():
    back, out = flight("BA", 2), flight("AB", 5 * 24 + 2)
    reasons = reasons_for(Problem(Schedule((back, out)), SHORT_TRIPS, groups=HOME))
    assert {reason.cause for reason in reasons.values()} == {Cause.OUT_OF_REACH}


def test_a_flight_that_loses_near_the_end_is_told_what_more_days_would_do():
    out, back, rival = flight("AB", 5 * 24), flight("BA", 6 * 24), flight("AB", 5 * 24 + 3)
    early = flight("BA", 2)
    problem = Problem(Schedule((early, out, back, rival)), SHORT_TRIPS, groups=HOME)
    reason = reasons_for(problem, [replace(Pairing.of([out, back]), group="Home")])[rival]
    assert (reason.cause, reason.beyond_file.days) == (Cause.LOSES, (0, 1))
    assert {out, back}.isdisjoint(reason.beyond_file.pairing.operated)


@pytest.mark.parametrize("allowed", [0, 2])
def test_transfers_come_with_deadheads_only_where_too_few_are_allowed(allowed):
    problem = from_frankfurt([flight("BA", 30)], max_deadheads=allowed)
    [reason] = reasons_for(problem).values()
    also = "" if allowed else " and max_deadheads = 2"
    assert reason.cause == Cause.OUT_OF_REACH
    assert list(map(str, reason.remedies if allowed else reason.combined_remedies)) == [
        f"tickets_from_base = true{also}",
        f"ground_transfer_km = 300{also}",
    ]
    assert not any(remedy.along_with for remedy in reason.remedies)


@pytest.mark.parametrize("seed", range(12))
def test_the_ends_and_travel_agree_with_brute_force(seed):
    flights = random_flights(random.Random(seed), 9, days=8, airports="ABCD")
    problem = from_frankfurt(flights, max_deadheads=seed % 2, max_span_days=3)
    reasons, possible = reasons_for(problem), coverable(problem)

    def extended(days):
        return replace(problem, schedule=with_more_days(problem.schedule, days))

    lost = {f: reason for f, reason in reasons.items() if reason.cause in IN_NO_PAIRING}
    assert set(lost) == set(reasons) - possible
    at_ends = {f for f in lost if lost[f].cause in (Cause.FILE_START, Cause.FILE_END)}
    assert at_ends == set(lost) & coverable(extended(MoreDays(4, 4)))
    for each in at_ends:
        beyond = lost[each].beyond_file
        assert beyond.pairing in all_pairings(extended(beyond.days))
        assert beyond.days.before if lost[each].cause == Cause.FILE_START else beyond.days.after
    roaming = coverable(replace(problem, groups=None))
    by_ticket = coverable(problem.updated({"tickets_from_base": True, "max_deadheads": 2}))
    assert all(lost[f].cause == Cause.OUT_OF_REACH for f in set(lost) - at_ends if f in roaming)
    assert all(lost[f].all_remedies for f in by_ticket & set(lost))
    for remedy in (each for finding in sum_up(reasons) for each in finding.remedies):
        assert set(remedy.flights) <= coverable(with_changes(problem, remedy.changes))


@pytest.mark.parametrize("seed", range(10))
def test_reasons_hold_with_margins_and_links(seed):
    problem = with_links(with_period(grouped_problem(seed, flights=9, deadheads=1)), seed)
    plan, possible = solve(problem, QUICK), coverable(problem)
    for uncovered, reason in explain_uncovered(plan, NO_LIMIT).items():
        assert (reason.cause in (*IN_NO_PAIRING, Cause.NO_GROUP)) == (uncovered not in possible)
        for remedy in reason.all_remedies:
            assert uncovered in remedy.pairing.operated
            assert not with_changes(problem, remedy.changes).crews.check(remedy.pairing)


def test_a_margin_or_a_link_connects():
    alone, march = flight("XY", 10), Period(date(2026, 3, 1), date(2026, 3, 31))
    problem = Problem(Schedule((alone,), days=march)).updated({"max_deadheads": 1})
    with_margin = replace(problem, schedule=Schedule((flight("AX", -20), alone), days=march))
    assert reasons_for(problem)[alone].cause == Cause.NOTHING_CONNECTS
    assert reasons_for(with_margin)[alone].cause == Cause.NO_LEGAL_PAIRING
    with_link = replace(problem, links=[Link("Y", "Z", 60)])
    assert reasons_for(with_link)[alone].cause == Cause.NO_LEGAL_PAIRING


def test_a_margin_saves_no_subcontracting():
    out, back = replace(flight("AB", -20), subcontract_cost=1e6), flight("BA", 10)
    schedule = Schedule((out, back), days=Period(date(2026, 3, 1), date(2026, 3, 31)))
    problem = Problem(schedule, SHORT_TRIPS, costs=Costs(), groups=HOME)
    assert reasons_for(problem)[back].cause == Cause.CHEAPER


def test_a_search_for_one_group_keeps_the_tickets_from_the_other_bases():
    [asked] = placed([flight("CD", 30)])
    groups = CrewGroup("Asked", base="FRA"), CrewGroup("Other", base="LIS")
    rules = SHORT_TRIPS.updated({"tickets_from_base": True, "max_deadheads": 2})
    problem = Problem(Schedule((asked,)), rules, groups=groups)
    for group in groups:
        found = Probe(NO_LIMIT, None).among([group]).find(problem, [asked], share=1)
        own = [pairing for pairing in all_pairings(problem) if pairing.group == group.name]
        assert found.witnesses[asked] in own and found.witnesses[asked].group == group.name


def test_a_list_that_travel_would_shorten_is_flagged_in_the_terminal_and_the_report(tmp_path):
    plan = plan_of(from_frankfurt([flight("CD", hour) for hour in (30, 40, 50)], max_deadheads=2))
    reasons = explain_uncovered(plan, NO_LIMIT)
    *_, finding, caution = reason_lines(plan, reasons)
    assert "3 flights are out of reach of the base; tickets_from_base = true admits 3" in finding
    assert caution.startswith(TITLE) and "tickets_from_base = true, 3 of them" in caution
    export_plan(plan, tmp_path, time_limit=NO_LIMIT)
    report = (tmp_path / "report.html").read_text()
    assert report.index(TITLE) < report.index("3 flights are out of reach of the base")
    assert caution_for(plan, dict(list(reasons.items())[:2])) is None
