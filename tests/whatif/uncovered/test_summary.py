from dataclasses import replace

import pytest

from solver.model import CrewGroup, Pairing, Problem, Schedule, Steering
from solver.whatif import Cause, Reason, Remedy, explain_uncovered, force_in
from solver.whatif.uncovered.forcing import obstacle_to_forcing
from solver.whatif.uncovered.summary import sum_up
from tests.whatif.helpers import EASY, QUICK, flight, plan_of, solved

NO_LIMIT = 600
OUT, BACK, APART = flight("AB", 0), flight("BA", 7), flight("CD", 1)


def test_the_best_value_admits_most_for_its_size():
    flights = [flight("AB", 40 * n, hours) for n, hours in enumerate([17.5, 18, 18, 30])]
    plan = plan_of(Problem(Schedule([*flights, APART]), EASY))
    assert list(map(str, sum_up(explain_uncovered(plan, NO_LIMIT)))) == [
        '4 flights have nothing to connect with; "Longest duty" at 18 hours admits 3',
        "1 flight can be covered with more crews",
    ]


def test_each_flight_counted_has_a_legal_pairing_under_the_remedy():
    checked = 0
    for seed in range(4):
        plan = solved(seed)
        reasons = explain_uncovered(plan, NO_LIMIT)
        for remedy in (each for finding in sum_up(reasons) for each in finding.remedies):
            [change] = remedy.changes
            crews = plan.problem.updated({change.key: change.value}).crews
            for admitted in remedy.flights:
                own = next(each for each in reasons[admitted].remedies if each.key == change.key)
                assert admitted in own.pairing.operated and not crews.check(own.pairing)
                checked += own.value != change.value
    assert checked


def test_a_rule_that_is_not_looser_either_way_counts_only_its_own_value():
    def needing(hours):
        remedy = Remedy("min_layover_hours", hours, Pairing.of([OUT]))
        return Reason(Cause.NO_LEGAL_PAIRING, remedies=(remedy,))

    [finding] = sum_up({OUT: needing(9), BACK: needing(8)})
    assert [remedy.admits for remedy in finding.remedies] == [1]


@pytest.mark.parametrize("cause", Cause)
def test_every_cause_has_a_sentence(cause):
    assert str(sum_up({OUT: Reason(cause)})[0]).startswith("1 flight ")


@pytest.mark.parametrize(
    ("steering", "obstacle"),
    [
        (Steering(max_crews=1), ""),
        (Steering(max_crews=0), "cap on crews"),
        (Steering(max_crews=1, locked=[Pairing.of([APART])]), "cap on crews"),
    ],
)
def test_forcing_is_ruled_out_only_where_it_fails(steering, obstacle):
    problem = Problem(Schedule([OUT, APART]), EASY, steering)
    plan = plan_of(problem, [Pairing.of([APART])] if steering.max_crews else [])
    found = obstacle_to_forcing(plan, OUT, explain_uncovered(plan, NO_LIMIT)[OUT])
    assert obstacle in found
    assert force_in(plan, OUT, QUICK).is_covered == (not found) == (not obstacle)


@pytest.mark.parametrize("cap", [0, 1])
def test_a_full_group_can_be_forced_though_the_other_needs_a_subcontracted_flight(cap):
    groups = CrewGroup("Roaming", max_crews=cap), CrewGroup("Based", base="A")
    problem = Problem(
        Schedule([OUT, BACK, APART]), EASY, Steering(subcontracted={BACK}), None, groups
    )
    plan = plan_of(problem, [replace(Pairing.of([APART]), group="Roaming")] * cap)
    reason = explain_uncovered(plan, NO_LIMIT)[OUT]
    assert reason.cause == Cause.NEEDS_SUBCONTRACTED
    assert (
        force_in(plan, OUT, QUICK).is_covered == (not obstacle_to_forcing(plan, OUT, reason)) == cap
    )
