import random
import threading
from dataclasses import replace

import pytest

from solver import solve
from solver.engine import find_coverable
from solver.engine.generation import reachability
from solver.model import Costs, Pairing, Problem, Rules, Schedule, Steering, check_plan
from solver.whatif import Cause, explain_uncovered, force_in
from solver.whatif.uncovered.forcing import obstacle_to_forcing
from tests.cases import all_pairings, grouped_problem, saving
from tests.whatif.helpers import EASY, QUICK, VARIANTS, flight, plan_of, solved

pytestmark = pytest.mark.usefixtures("without_polishing")

NO_LIMIT = 600


def steered(seed, variant):
    """A plan with a lock, a crew cap and two flights given away."""
    plan, rng = solved(seed, **variant), random.Random(seed)
    locked = tuple(sorted(plan.pairings, key=lambda p: -len(p.operated))[:2])
    free = [f for f in plan.problem.schedule.flights if not any(f in p.operated for p in locked)]
    steering = Steering(
        subcontracted=rng.sample(free, 2), locked=locked, max_crews=rng.choice([None, 2, 3])
    )
    return solve(replace(plan.problem, steering=steering), QUICK)


def true_cause(plan, pairings, uncovered):
    steering = plan.problem.steering
    if uncovered in steering.subcontracted:
        return {Cause.SUBCONTRACTED}
    pairings = [p for p in pairings if uncovered in p.operated]
    for closed, causes in (
        ((), {Cause.NO_LEGAL_PAIRING, Cause.NOTHING_CONNECTS}),
        (steering.subcontracted, {Cause.NEEDS_SUBCONTRACTED}),
        ([f for p in steering.locked for f in p.operated], {Cause.NEEDS_LOCKED}),
        ([f for p in plan.pairings for f in p.operated], {Cause.LOSES}),
    ):
        pairings = [p for p in pairings if not set(closed) & set(p.operated)]
        if not pairings:
            return causes
    if len(plan.pairings) == steering.max_crews:
        return {Cause.CREW_CAP}
    return {Cause.CHEAPER if saving(plan.problem, p) <= 0 else Cause.MISSED for p in pairings}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow
def test_causes_agree_with_brute_force(variant):
    seen = set()
    for seed in range(12):
        plan = steered(seed, variant) if seed % 4 else solved(seed, **variant)
        problem, pairings = plan.problem, all_pairings(plan.problem)
        reasons = explain_uncovered(plan, NO_LIMIT)
        assert tuple(reasons) == plan.uncovered
        for uncovered, reason in reasons.items():
            assert reason.cause in true_cause(plan, pairings, uncovered)
            assert reason.pairing is None or reason.pairing in pairings
            for remedy in reason.remedies:
                rules = problem.rules.updated({remedy.key: remedy.value})
                assert uncovered in remedy.pairing.operated
                assert not check_plan(problem.schedule, rules, [remedy.pairing])
            seen.add(reason.cause)
    assert seen >= {Cause.SUBCONTRACTED, Cause.NO_LEGAL_PAIRING, Cause.LOSES, Cause.NEEDS_LOCKED}


@pytest.mark.parametrize("seed", range(6))
def test_remedies_are_complete_and_the_mildest(seed):
    plan = solved(seed, flights=12)
    problem = plan.problem

    def coverable(rules):
        return {f for p in all_pairings(replace(problem, rules=rules)) for f in p.operated}

    impossible = set(plan.uncovered) - coverable(problem.rules)
    reasons = explain_uncovered(plan, NO_LIMIT)
    for key, spec in Rules.specs().items():
        named = {f: r for f in impossible for r in reasons[f].remedies if r.key == key}
        assert set(named) == impossible & coverable(problem.rules.lifted(key))
        for uncovered, remedy in named.items() if spec.looser and spec.unit else ():
            notch = {"minutes": 5, "flights": 1}.get(spec.unit, 0.25)
            milder = remedy.value - spec.looser * notch
            if (milder - getattr(problem.rules, key)) * spec.looser > 0:
                assert uncovered not in coverable(problem.rules.updated({key: milder}))


@pytest.mark.parametrize("seed", range(8))
def test_searching_samples_first_changes_no_answer(seed, monkeypatch):
    monkeypatch.setattr(reachability, "_FIRST_SAMPLE", 4)
    problem = grouped_problem(seed, deadheads=seed % 2)
    found = find_coverable(problem, problem.schedule.flights, NO_LIMIT)
    assert found.is_proven
    assert set(found.witnesses) == {f for p in all_pairings(problem) for f in p.operated}
    assert all(f in p.operated and not problem.crews.check(p) for f, p in found.witnesses.items())


def reason_for(asked, problem, pairings=(), **limits):
    return explain_uncovered(plan_of(problem, pairings), **limits)[asked]


def test_a_flight_longer_than_a_duty_is_told_the_duty_that_it_needs():
    long = flight("AB", 0, hours=18.1)
    problem = Problem(Schedule((long, flight("BA", 40))), EASY)
    assert str(reason_for(long, problem)) == (
        "In no legal pairing. It alone makes a duty of 18 h 6 min. No flight reaches A before it. "
        "This change would admit it: max_duty_hours = 18.25."
    )


def test_a_flight_that_two_rules_forbid_needs_no_search_for_remedies():
    long, longer = flight("AB", 0, hours=18), flight("BA", 40, hours=21)
    problem = Problem(Schedule((long, longer)), EASY.updated({"max_flight_hours_in_24h": 20}))
    reasons = explain_uncovered(plan_of(problem), time_limit=0)
    assert reasons[long].detail.endswith("was cut short.")
    assert reasons[longer].detail.endswith("Lifting any one rule does not admit it.")


def test_nothing_connects_unless_a_commercial_flight_may_be_deadheaded():
    alone = flight("XY", 10)
    problem = Problem(Schedule((alone,), commercial=(flight("YA", 20),)))
    assert reason_for(alone, problem).cause == Cause.NOTHING_CONNECTS
    assert reason_for(alone, problem.updated({"max_deadheads": 1})).cause == Cause.NO_LEGAL_PAIRING


def test_a_flight_that_needs_three_deadheads_is_told_so():
    out, back = flight("AB", 0), flight("EA", 80)
    deadheads = (flight("BC", 20), flight("CD", 40), flight("DE", 60))
    rules = EASY.updated({"min_flight_hours": 10, "allow_break": False})
    reason = reason_for(out, Problem(Schedule((out, back), deadheads), rules), time_limit=NO_LIMIT)
    assert "max_deadheads = 3" in map(str, reason.remedies)
    assert "No cargo flight leaves B after it." in reason.detail


def test_a_spare_pairing_is_missed_capped_or_too_dear():
    spare = flight("AB", 0)
    problem = Problem(Schedule((spare,)), EASY)
    assert reason_for(spare, problem).cause == Cause.MISSED
    assert reason_for(spare, problem.updated({"max_crews": 0})).cause == Cause.CREW_CAP
    # A crew is 20,000 and 5 hours away are 208; five block hours are 7,500.
    dear = reason_for(spare, replace(problem, costs=Costs()))
    assert dear.cause == Cause.CHEAPER
    assert "20,208" in dear.detail and "7,500" in dear.detail


def test_without_time_nothing_is_claimed():
    spare, stop = flight("AB", 0), threading.Event()
    stop.set()
    for limits in ({"time_limit": 0}, {"stop": stop}):
        assert reason_for(spare, Problem(Schedule((spare,))), **limits).cause == Cause.UNDECIDED


def test_forcing_a_flight_in_shows_what_drops_out():
    out, back, rival = flight("AB", 0), flight("BA", 20), flight("BC", 21)
    rules = EASY.updated({"min_flight_hours": 10})
    plan = plan_of(Problem(Schedule((out, back, rival)), rules), [Pairing.of([out, back])])
    assert "flights of P01" in str(explain_uncovered(plan)[rival])
    forced = force_in(plan, rival, QUICK)
    assert forced.is_covered
    assert forced.comparison.newly_uncovered == (back,)
    assert forced.comparison.newly_covered == (rival,)


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
def test_a_flight_can_be_forced_in_exactly_if_it_is_coverable(variant):
    for seed in range(3):
        plan = solved(seed, **variant)
        coverable = {f for pairing in all_pairings(plan.problem) for f in pairing.operated}
        for uncovered in plan.uncovered[:4]:
            forced = force_in(plan, uncovered)
            assert forced.is_covered == (uncovered in coverable)
            assert forced.is_covered or str(uncovered) in " ".join(forced.plan.notes)


def test_forcing_a_subcontracted_flight_is_ruled_out_exactly_where_it_fails():
    outcomes = set()
    for seed in range(6):
        plan = steered(seed, VARIANTS[0])
        reasons = explain_uncovered(plan, 0)
        for marked in plan.problem.steering.subcontracted:
            obstacle = obstacle_to_forcing(plan, marked, reasons[marked], NO_LIMIT)
            assert force_in(plan, marked, QUICK).is_covered == (not obstacle)
            outcomes.add(obstacle)
    assert {"", "locked pairings stay as they are"} <= outcomes


def test_forcing_under_newer_marks_is_judged_against_the_plan_as_it_was_solved():
    one, other, third = (flight(route, 0) for route in ("AB", "CD", "EF"))
    problem = Problem(Schedule((one, other, third)), EASY, Steering(max_crews=1))
    plan = plan_of(problem, [Pairing.of([one])], upper_bound=1)
    marked = replace(problem, steering=Steering(subcontracted={one}, max_crews=2))
    forced = force_in(plan, other, QUICK, problem=marked)
    assert (forced.plan.uncovered, forced.comparison.newly_uncovered) == ((one,), (one,))
