from dataclasses import replace

import pytest

from solver import solve
from solver.model import Pairing, Problem, Schedule
from solver.model.crews.groups import CrewGroup
from solver.whatif import Cause, explain_uncovered, force_in
from tests.cases import all_pairings, grouped_problem, saving
from tests.whatif.helpers import EASY, QUICK, VARIANTS, flight, plan_of

pytestmark = pytest.mark.usefixtures("without_polishing")

NO_LIMIT = 600


def true_causes(plan, pairings, uncovered):
    problem = plan.problem
    if not problem.crews.groups_for(uncovered):
        return {Cause.NO_GROUP}
    if not (pairings := [p for p in pairings if uncovered in p.operated]):
        return {Cause.NO_LEGAL_PAIRING, Cause.NOTHING_CONNECTS, Cause.OUT_OF_REACH}
    spare = [p for p in pairings if set(p.operated) <= set(plan.uncovered)]
    full = {each.group.name for each in plan.by_group if each.crews == each.group.max_crews}
    if spare and all(p.group in full for p in pairings):
        return {Cause.CREW_CAP}
    worths = [saving(problem, p) for p in spare if p.group not in full]
    return {Cause.CHEAPER if worth <= 0 else Cause.MISSED for worth in worths} or {Cause.LOSES}


def remedied(problem, remedy):
    change = {remedy.key: remedy.value}
    if remedy.group is None:
        return problem.updated(change)
    groups = [
        replace(g, rules={**g.rules, **change}) if g.name == remedy.group else g
        for g in problem.groups
    ]
    return replace(problem, groups=groups)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow
def test_causes_agree_with_brute_force(variant):
    seen = set()
    for seed in range(12):
        problem = grouped_problem(seed, flights=14 if "deadheads" in variant else 28, **variant)
        plan, pairings = solve(problem, QUICK), all_pairings(problem)
        if seed % 2:
            plan = plan_of(problem, plan.pairings[1:])
        for uncovered, reason in explain_uncovered(plan, NO_LIMIT).items():
            assert reason.cause in true_causes(plan, pairings, uncovered)
            assert reason.pairing is None or not problem.crews.check(reason.pairing)
            for remedy in reason.remedies:
                assert uncovered in remedy.pairing.operated
                assert not remedied(problem, remedy).crews.check(remedy.pairing)
            seen.add(reason.cause)
    assert seen >= {Cause.NO_GROUP, Cause.NO_LEGAL_PAIRING, Cause.LOSES}


def reason_for(asked, groups, others=(), pairings=()):
    problem = Problem(Schedule((asked, *others)), EASY, groups=groups)
    return explain_uncovered(plan_of(problem, pairings), NO_LIMIT)[asked]


def test_a_fleet_with_no_group_is_named():
    jumbo, variant = flight("AB", 0, fleet="74Y"), flight("CD", 0, fleet="74N")
    assert reason_for(jumbo, [CrewGroup("T", ("77F",))]).detail == "No group flies the 747."
    partly = reason_for(jumbo, [CrewGroup("J", ("74N",))], [variant])
    assert (partly.cause, partly.detail) == (Cause.NO_GROUP, "No group flies the 74Y.")


def test_crews_are_all_used_only_if_no_group_that_could_fly_it_has_one():
    asked, full = flight("AB", 0), CrewGroup("777", max_crews=0)
    assert str(reason_for(asked, [full])) == (
        "Coverable, but no crew is left. The 777 crews are all used: the cap is 0."
    )
    assert reason_for(asked, [full, CrewGroup("Spare")]).cause == Cause.MISSED
    afar = reason_for(asked, [full, CrewGroup("Afar", base="Z")])
    assert afar.cause == Cause.CREW_CAP and "No other group has a legal pairing" in afar.detail
    back = flight("BA", 20)
    flown = [replace(Pairing.of([back]), group="777")]
    groups = [replace(full, max_crews=1), CrewGroup("Home", base="A")]
    rival = reason_for(asked, groups, [back], flown)
    assert rival.cause == Cause.LOSES and "777 could fly it, but has no crew left" in rival.detail


def test_a_flight_is_too_long_only_if_it_is_for_every_group_and_remedies_say_whose_rule():
    long, common = flight("AB", 0, hours=18), CrewGroup("Two")
    roomy, strict = (CrewGroup("Own", rules={"max_duty_hours": hours}) for hours in (19, 12))
    assert reason_for(long, [common, roomy]).cause == Cause.MISSED
    reason = reason_for(long, [common, strict, CrewGroup("Three")])
    assert "18 h, too long for every group that may operate it" in reason.detail
    assert [str(remedy) for remedy in reason.remedies] == [
        "max_duty_hours = 18",
        "max_duty_hours = 18 in the rules of group Own",
    ]


def test_a_base_is_blamed_only_if_the_group_could_fly_it_without_one():
    groups = [CrewGroup("Home", base="A")]
    assert "Home could fly it but for its base, A." in reason_for(flight("AB", 0), groups).detail
    assert "base" not in reason_for(flight("AB", 0, hours=30), groups).detail


def test_forcing_takes_the_crew_of_the_flights_own_group():
    first, second = flight("AB", 0, fleet="77F"), flight("CD", 0, fleet="77F")
    jumbo = flight("EF", 0, fleet="74Y")
    problem = Problem(Schedule((first, second, jumbo)), EASY).updated({"max_crews.777": 1})
    plan = solve(problem, QUICK)
    [left] = plan.uncovered
    assert set(force_in(plan, left).comparison.newly_uncovered) == {first, second} - {left}
