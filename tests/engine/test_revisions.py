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
    """The id of the old crew that flies it, or None for a new crew."""
    must_fly: int
    value: float
    saved: float
    """The charge that it saves by keeping a pairing, or less the charge for a new crew."""
    moved: int
    """The legs that its crew gains and loses, less those that it would lose if it were released."""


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
    """Every pairing with each crew that may fly it, and the charge and legs lost with none."""
    revision, crews, schedule = problem.revision, problem.crews, problem.schedule
    now = revision.now or 0
    present = {f.flight_id: f for f in schedule.all_flights + schedule.commercial}
    last_flight = old.problem.schedule.flights[-1].departure

    def rate(pairing):
        rates = crews.costs_of(pairing)
        return rates.cost_per_change if rates else revision.change_cost

    def too_soon(pairing):
        report = crews.rules_of(pairing).report_minutes
        limit = revision.now + revision.notice * HOUR if revision.now else -1
        return {x for x in pairing.legs[pairing.history :] if x.flight.departure - report < limit}

    fresh = [p for p in all_pairings(problem) if all(x.flight.departure >= now for x in p.legs)]
    options = [(p, None) for p in fresh if not too_soon(p)]
    told, charges, away = {}, {}, set()
    for pairing in old.pairings:
        legs = tuple(
            Leg(present.get(x.flight.flight_id, x.flight), x.deadhead) for x in pairing.legs
        )
        history = len(list(takewhile(lambda leg: leg.flight.departure < now, legs)))
        goes_on = history < len(legs) and pairing.id not in revision.unavailable
        had = told[pairing.id] = set(legs[history:] if goes_on else ())
        if goes_on:
            charges[legs, pairing.id] = rate(pairing)
        if not history:
            options += [
                (p, pairing.id)
                for p in fresh
                if p.group == pairing.group
                and too_soon(p) <= had
                and (too_soon(p) or had & set(map(Leg, p.operated)))
            ]
            continue
        taken = pairing.break_after if (pairing.break_after or history) < history else None
        past = Pairing(legs[:history], taken, pairing.group, history=history)
        if goes_on:
            if crews.base_of(pairing) not in (None, past.legs[-1].flight.destination):
                away.add(pairing.id)
            ways = ways_on(problem, past, pairing, now)
            options += [(p, pairing.id) for p in ways if too_soon(p) <= had]
        if goes_on or any(leg.flight in present.values() for leg in legs):
            options.append((past, pairing.id))
    found = []
    for pairing, crew in options:
        ahead = pairing.legs[pairing.history :]
        if problem.steering.subcontracted & set(Pairing(ahead).operated):
            continue
        flown = set(pairing.operated) & set(schedule.flights)
        value = len(flown)
        if problem.costs:
            value = crews.cost([], flown).total - crews.cost([pairing], []).total
        is_home = crew in away and not pairing.is_all_history
        must_fly = len(flown & problem.steering.must_fly) + is_home
        if crew:
            saved = charges.get((pairing.legs, crew), 0)
            moved = len(told[crew] ^ set(ahead)) - len(told[crew])
        else:
            saved, moved = -rate(pairing) * (pairing.legs[0].flight.departure < last_flight), 0
        found.append(Choice(pairing, crew, must_fly, value, saved, moved))
    return found, sum(charges.values()), sum(map(len, told.values()))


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
    begun = {o.crew: o.pairing.group for o in options if o.pairing.history}
    for crew in sorted({o.crew for o in options if o.crew}):
        highs.addConstr(float(crew in begun) <= total(lambda o, crew=crew: o.crew == crew) <= 1)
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
    (options, charges, legs), summary = choices(old, problem), plan.summary
    size = problem.crews.size_of
    must_fly, value, moved, staff = best(
        problem,
        options,
        lambda o: o.must_fly,
        lambda o: o.value + o.saved,
        lambda o: -o.moved,
        lambda o: -size(o.pairing),
    )
    _, plain = best(problem, options, lambda o: o.must_fly, lambda o: o.value)
    known = {(o.pairing, o.pairing.group, o.crew) for o in options}
    assert {(p, p.group, p.id if p.id in old.pairing_ids else None) for p in plan.pairings} <= known
    nothing = problem.crews.cost([], problem.schedule.flights).total if problem.costs else 0
    own = score(problem, plan.pairings)
    optimum = must_fly, value - nothing - charges, moved - legs, staff
    assert own[:4] == pytest.approx(optimum, abs=0.01)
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


def assert_best_after_disturbing(
    problem, seed, has_cut_off=True, notice=0, is_one_sick=False, **changes
):
    rng, old = random.Random(seed), solve(problem, BRIEF)
    times = sorted(flight.departure for flight in problem.schedule.all_flights)
    now = (
        rng.choice(times[2 : len(times) * 2 // 3]) + rng.choice([0, 1, 200])
        if has_cut_off
        else None
    )
    cost = rng.choice([0, 0.5, 2, 1, 1.37, 0.123456, 50])
    sick = rng.sample(old.pairing_ids, is_one_sick and bool(old.pairings))
    terms = {"now": now, "change_cost": cost, "notice": notice, "unavailable": sick}
    new = revised_problem(old, disturbed(problem, rng), **terms)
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


@pytest.mark.parametrize("seed", range(700, 732))
def test_notice_and_an_unavailable_crew(seed):
    make = grouped_problem if seed % 2 else random_problem
    has_travel = seed % 8 > 3
    problem = make(seed, 10 if has_travel else 16, deadheads=1, costs=seed % 4 > 1)
    problem = with_links(with_period(problem), seed) if has_travel else problem
    problem = problem.updated({"min_span_days": 0, "min_flight_hours": 0})
    assert_best_after_disturbing(
        problem, seed, notice=[3, 12, 30][seed % 3], is_one_sick=seed % 5 < 3
    )


TIGHTER = [
    {"min_connection_minutes": 400, "min_layover_hours": 9},
    {"max_duty_hours": 5},
    {"max_flight_hours": 5, "max_duty_flight_hours": 4},
    {"max_deadheads": 0, "max_duties": 1},
    {"max_flight_hours_in_24h": 4, "max_duty_hours_in_12h": 6},
    {"max_hours_between_long_rests": 6, "max_fdp_hours": 5},
    {"allow_break": False, "heavy_flight_hours_in_24h": 3, "min_rest_after_heavy_hours": 9},
]


@pytest.mark.parametrize("seed", range(800, 842))
def test_a_breach_in_the_past(seed):
    """Rules that are tightened after the event make breaches of every kind."""
    make = grouped_problem if seed % 2 else random_problem
    has_travel = seed % 6 > 3
    problem = make(seed, 10 if has_travel else 18, deadheads=1 + has_travel, costs=seed % 4 > 1)
    problem = with_links(with_period(problem), seed) if has_travel else problem
    problem = problem.updated({"min_span_days": 0, "min_flight_hours": 0, "max_span_days": 2.5})
    assert_best_after_disturbing(problem, seed, **TIGHTER[seed % len(TIGHTER)])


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
