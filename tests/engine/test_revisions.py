"""Revisions against brute force. It finds the history by itself, from unique flight numbers."""

import random
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import highspy
import pytest

from solver import Flight, Leg, Pairing, Problem, Rules, Schedule, SolveOptions, solve
from solver.engine.parameters import Running
from solver.model import CrewGroup, SettingError
from solver.model.flights.clock import HOUR
from solver.model.objective import net_value, score
from solver.whatif import revise, revised_problem
from tests.cases import (
    all_pairings,
    grouped_problem,
    grown,
    legs_for,
    random_fatigue_rules,
    random_flights,
    random_problem,
    with_links,
    with_period,
)

pytestmark = pytest.mark.usefixtures("without_polishing")

OPTIONS = SolveOptions(time_limit=600, iteration_limit=400)
BRIEF = SolveOptions(time_limit=600, iteration_limit=12)


class Choice(NamedTuple):
    pairing: Pairing
    crew: str | None
    """Its id, if it has history."""
    must_fly: int
    value: float
    saved: float


def disturbed(problem, rng):
    flights = list(problem.schedule.all_flights)
    rng.shuffle(flights)
    for n in (1, 2):
        by = 30 * rng.randint(-6, 10)
        late = flights[n].arrival + by + rng.choice([0, 30])
        flights[n] = replace(flights[n], departure=flights[n].departure + by, arrival=late)
    added = random_flights(rng, 3, days=4, prefix="N")
    return replace(problem.schedule, flights=(*flights[1:], *added), margins=())


def choices(old, problem):
    """Every pairing that a plan may have, and the charge if none is kept."""
    now, crews, schedule = problem.revision.now or 0, problem.crews, problem.schedule
    present = {f.flight_id: f for f in schedule.all_flights + schedule.commercial}
    options = [
        (p, None) for p in all_pairings(problem) if all(x.flight.departure >= now for x in p.legs)
    ]
    charges, away = {}, set()
    for pairing in old.pairings:
        legs = tuple(
            Leg(present.get(x.flight.flight_id, x.flight), x.deadhead) for x in pairing.legs
        )
        history = len(list(takewhile(lambda leg: leg.flight.departure < now, legs)))
        if history < len(legs):
            rates = crews.costs_of(pairing)
            charge = rates.cost_per_change if rates else problem.revision.change_cost
            charges[legs, pairing.group] = charge
        if not history:
            continue
        taken = pairing.break_after if (pairing.break_after or history) < history else None
        past = Pairing(legs[:history], taken, pairing.group, history=history)
        if history < len(legs):
            if crews.base_of(pairing) not in (None, past.legs[-1].flight.destination):
                away.add(pairing.id)
            options += [(p, pairing.id) for p in ways_on(problem, past, pairing, now)]
        if history < len(legs) or any(leg.flight in present.values() for leg in legs):
            options.append((past, pairing.id))
    found = []
    for pairing, crew in options:
        if problem.steering.subcontracted & set(Pairing(pairing.legs[pairing.history :]).operated):
            continue
        flown = set(pairing.operated) & set(schedule.flights)
        value = len(flown)
        if problem.costs:
            value = crews.cost([], flown).total - crews.cost([pairing], []).total
        is_home = crew in away and not pairing.is_all_history
        must_fly = len(flown & problem.steering.must_fly) + is_home
        found.append(
            Choice(pairing, crew, must_fly, value, charges.get((pairing.legs, pairing.group), 0))
        )
    return found, sum(charges.values())


def ways_on(problem, past, planned, now):
    group, last = problem.crews.group_of(past), past.legs[-1].flight
    legs = [leg for leg in legs_for(problem, group) if leg.flight.departure >= now]
    breaks = [past.break_after]
    if planned.break_after == past.history:
        breaks = [past.history]
    elif (
        not past.break_after and last.arrival + problem.crews.rules_of(group).release_minutes >= now
    ):
        breaks.append(past.history)
    longer = [
        replace(past, legs=(*past.legs, leg), break_after=position)
        for leg in legs
        for position in breaks
        if leg.flight.departure >= last.arrival
    ]
    return grown(problem, group, longer, legs)


def best(problem, options, *levels):
    """The optimum of each level in turn, among the plans that reach those before it."""
    highs = highspy.Highs()
    for name, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, setting)
    taken = [(option, highs.addBinary()) for option in options]

    def total(amount):
        return highs.qsum([0 * highs.addBinary(), *(amount(o) * x for o, x in taken if amount(o))])

    for flight in problem.schedule.all_flights:
        highs.addConstr(total(lambda o, f=flight: f in o.pairing.operated) <= 1)
    begun = {o.crew: o.pairing.group for o in options if o.crew}
    for crew in begun:
        highs.addConstr(total(lambda o, crew=crew: o.crew == crew) == 1)
    groups = problem.crews.groups
    caps = [(problem.steering.max_crews, [g.name for g in groups])]
    for cap, names in caps + [(g.max_crews, [g.name]) for g in groups]:
        if cap is not None:
            most = max(cap, sum(name in names for name in begun.values()))
            highs.addConstr(total(lambda o, names=names: o.pairing.group in names) <= most)
    optima = []
    for level in levels:
        highs.maximize(total(level))
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        optima.append(highs.getObjectiveValue())
        highs.addConstr(total(level) >= optima[-1] - 1e-4)
    return optima


def assert_best_revision(old, problem):
    plan = solve(problem, OPTIONS, warm_start=old)
    (options, charges), summary = choices(old, problem), plan.summary
    size = problem.crews.size_of
    must_fly, value, staff = best(
        problem,
        options,
        lambda o: o.must_fly,
        lambda o: o.value + o.saved,
        lambda o: -size(o.pairing),
    )
    _, plain = best(problem, options, lambda o: o.must_fly, lambda o: o.value)
    known = {(o.pairing, o.pairing.group, o.crew) for o in options}
    assert {(p, p.group, p.id if p.history else None) for p in plan.pairings} <= known
    nothing = problem.crews.cost([], problem.schedule.flights).total if problem.costs else 0
    own = score(problem, plan.pairings)
    assert own[:3] == pytest.approx((must_fly, value - nothing - charges, staff), abs=0.01)
    figure = -summary.cost if problem.costs else summary.covered
    assert (summary.must_fly_covered, figure - summary.charge) == pytest.approx(own[:2])
    assert (summary.crews, summary.is_optimal) == (len(plan.pairings), True)
    assert summary.changes == len(problem.commitments.not_kept(plan.pairings))
    assert summary.staff.bound <= round(-staff)
    for record in (r for r in plan.history if r.must_fly_covered == summary.must_fly_covered):
        now = (-record.cost if problem.costs else record.covered) - record.charge
        assert now + record.room_after_charge >= own.value - 0.5 * bool(problem.costs) - 2e-3
        bound = nothing - record.cost_bound if problem.costs else record.upper_bound
        assert bound >= plain - 1e-3
    return plan


def assert_best_after_disturbing(problem, seed, has_cut_off=True, **changes):
    rng, old = random.Random(seed), solve(problem, BRIEF)
    times = sorted(flight.departure for flight in problem.schedule.all_flights)
    now = (
        rng.choice(times[2 : len(times) * 2 // 3]) + rng.choice([0, 1, 200])
        if has_cut_off
        else None
    )
    cost = rng.choice([0, 0.5, 0.5, 1, 1.37, 0.123456, 50])
    new = revised_problem(old, disturbed(problem, rng), now=now, change_cost=cost)
    if seed % 3 == 0:
        marked = rng.sample(new.schedule.all_flights, 3)
        new = replace(
            new, steering=replace(new.steering, must_fly=marked[1:], subcontracted=marked[:1])
        )
    return assert_best_revision(old, new.updated(changes))


@pytest.mark.parametrize("seed", range(16))
def test_the_charge_for_changes(seed):
    problem = random_problem(seed, flights=16, deadheads=int(seed % 4 == 1), costs=seed % 4 > 1)
    assert_best_after_disturbing(problem, seed, has_cut_off=False)


@pytest.mark.parametrize("seed", range(100, 130))
def test_crews_under_way(seed):
    problem = random_problem(seed, flights=16, deadheads=seed % 2, costs=seed % 4 > 1)
    assert_best_after_disturbing(problem, seed, max_crews=[None, None, 1, 3][seed // 4 % 4])


@pytest.mark.parametrize("seed", range(200, 220))
def test_history_counts_toward_rolling_limits_and_rests(seed):
    problem = random_problem(seed, flights=22).updated({"max_layover_hours": None})
    problem = problem.updated(random_fatigue_rules(random.Random(seed)) | {"regulation": "none"})
    assert_best_after_disturbing(problem, seed)


@pytest.mark.parametrize("seed", range(300, 330))
def test_groups_with_bases_and_caps(seed):
    problem = grouped_problem(seed, flights=16, deadheads=seed % 2, costs=seed % 4 > 1)
    assert_best_after_disturbing(problem.updated({"min_span_days": 0, "min_flight_hours": 0}), seed)


@pytest.mark.parametrize("seed", range(600, 624))
def test_with_a_period_and_transfers(seed):
    problem = grouped_problem(seed, flights=9, deadheads=1 + seed % 3 // 2, costs=seed % 4 > 1)
    problem = with_links(with_period(problem) if seed % 2 else problem, seed)
    assert_best_after_disturbing(problem.updated({"min_span_days": 0, "min_flight_hours": 0}), seed)


@pytest.mark.parametrize("seed", range(400, 406))
def test_as_on_large_schedules(seed, monkeypatch):
    monkeypatch.setattr(Running, "small", 0)
    assert_best_after_disturbing(random_problem(seed, flights=20), seed)


@pytest.mark.parametrize("seed", range(500, 516))
def test_revising_a_revision_with_no_difference_gives_true_bounds(seed):
    problem = random_problem(seed, flights=14, costs=seed % 2).updated({"min_flight_hours": 0})
    old = solve(problem.updated({"max_crews": [None, 3][seed // 2 % 2]}), BRIEF)
    now = problem.schedule.flights[5].departure
    # The crews' next flights are cancelled, so some end with their history and leave the plan.
    plan = revise(old, Schedule(problem.schedule.flights[9:]), BRIEF, now=now)
    again = revise(plan, plan.problem.schedule, BRIEF)
    own, exact = again.summary, assert_best_revision(plan, again.problem).summary
    assert own.upper_bound >= exact.covered
    assert (own.cost_bound or 0) <= (exact.cost or 0) + 0.01
    assert net_value(own) + own.room_after_charge >= net_value(exact) - 0.5 * (seed % 2) - 2e-3


def flight(name, route, departure, hours):
    start = 29_500_000 + departure * HOUR
    return Flight(name, route[0], route[1], start, start + round(hours * HOUR))


@pytest.mark.parametrize(("hours", "is_flown"), [(3, True), (3 + 1 / 60, False)])
def test_a_rolling_limit_that_the_history_has_nearly_used_up(hours, is_flown):
    rules = Rules(min_span_days=2, min_flight_hours=18, allow_break=False)
    rules = rules.updated({"max_flight_hours_in_72h": 20})
    flown = flight("1", "AB", 0, 9), flight("2", "BC", 24, 8)
    old = solve(Problem(Schedule((*flown, flight("3", "CA", 48, 2))), rules), BRIEF)
    # 17 of the 20 hours are used, in a month that the new schedule does not have.
    instead = flight("4", "CD", 50, hours)
    problem = revised_problem(old, Schedule((instead,)), now=flown[1].arrival + 60)
    (pairing,) = assert_best_revision(old, problem).pairings
    assert (pairing.id, pairing.history) == ("P01", 2)
    assert pairing.operated == ((*flown, instead) if is_flown else flown)


def test_getting_a_crew_home_comes_before_any_number_of_flights():
    rules = Rules(min_span_days=0, min_flight_hours=0, allow_break=False, max_deadheads=1)
    out, back = flight("1", "AB", 0, 5), flight("2", "BA", 24, 5)
    groups = (CrewGroup("A", base="A"),)
    old = solve(Problem(Schedule((out, back)), rules, groups=groups), BRIEF)
    deadhead = flight("C", "BA", 30, 5)
    onward = tuple(flight(f"N{n}", "BCDE"[n : n + 2], 24 * (n + 1), 5) for n in range(3))
    problem = revised_problem(old, Schedule((out, *onward), (deadhead,)), now=out.arrival)
    plan = assert_best_revision(old, problem)
    assert plan.pairings[0].legs == (Leg(out), Leg(deadhead, deadhead=True))
    assert (plan.summary.homecomings, plan.summary.covered) == (1, 1)

    stranded = solve(revised_problem(old, Schedule((out, *onward)), now=out.arrival), BRIEF)
    assert "P01 ends with its history, at B, away from its base A." in stranded.notes


def test_the_published_methods_refuse_a_revision():
    old = solve(random_problem(1), BRIEF)
    with pytest.raises(SettingError, match="cannot make a revision"):
        solve(revised_problem(old, old.problem.schedule), SolveOptions(method="partition"))
