"""A synthetic month with an event each day, repaired in turn, each plan through plan.json."""

import json
import random
from dataclasses import replace
from itertools import takewhile

import pytest

from solver import CrewGroup, Problem, Rules, Schedule, SolveOptions, check_plan, revise, solve
from solver.files import plan_from_dict, plan_json
from solver.model import Changes, Costs
from solver.model.flights.clock import DAY, HOUR
from solver.model.objective import net_value
from tests.cases import random_flights

pytestmark = pytest.mark.usefixtures("without_polishing")

BRIEF = SolveOptions(time_limit=600, iteration_limit=3, threads=1)
LONGER = SolveOptions(time_limit=600, iteration_limit=60, threads=1, seed=7)
RULES = Rules(
    min_span_days=2, max_span_days=5, min_flight_hours=8, allow_break=False, report_minutes=30
).updated({"max_flight_hours_in_72h": 16})
BASED = CrewGroup("A", base="A", rules={"max_deadheads": 1}), CrewGroup("Any")


def after_an_event(flights, plan, now, day, rng):
    """The flights, and the crews that fall sick."""
    soon = [flight for flight in flights if now <= flight.departure < now + 3 * DAY]
    hit = rng.choice(soon)
    others = [flight for flight in flights if flight != hit]
    match day % 5:
        case 0:
            by = rng.choice([20, 3 * HOUR])
            return [
                *others,
                replace(hit, departure=hit.departure + by, arrival=hit.arrival + by),
            ], []
        case 1:
            return others, []
        case 2:
            return [*flights, replace(hit, flight_id=f"N{day}")], []
        case 3:
            working = [p.id for p in plan.pairings if p.legs[-1].flight.departure >= now]
            return flights, working[:1]
    flown = max((f for f in flights if f.departure < now), key=lambda f: f.departure)
    landed_late = replace(flown, arrival=flown.arrival + 5 * HOUR)
    return [landed_late if flight == flown else flight for flight in flights], []


def names(legs):
    return [(leg.flight.flight_id, leg.deadhead) for leg in legs]


def assert_within_its_terms(old, plan, now, notice, sick):
    times = {flight.flight_id: flight.departure for flight in plan.problem.schedule.flights}
    present = {pairing.id: pairing for pairing in plan.pairings}
    for was in old.pairings:
        past = takewhile(
            lambda x: times.get(x.flight.flight_id, x.flight.departure) < now, was.legs
        )
        new = present.get(was.id)
        assert names(new.legs[: new.history] if new else ()) == names(past)
    told = {pairing.id: names(pairing.legs) for pairing in old.pairings}
    for pairing in plan.pairings:
        ahead = pairing.legs[pairing.history :]
        assert not (ahead and pairing.id in sick) and (pairing.id in told or not pairing.history)
        for leg, name in zip(ahead, names(ahead), strict=True):
            is_known = name in told.get(pairing.id, ())
            earliest = now if is_known else now + notice * HOUR + RULES.report_minutes
            assert leg.flight.departure >= earliest


def assert_true_bounds(plan):
    own, best = plan.summary, solve(plan.problem, LONGER).summary
    assert best.must_fly_covered <= (own.must_fly_bound or 0)
    if best.must_fly_covered >= own.must_fly_covered:
        assert best.covered <= own.upper_bound
        assert (best.cost or 0) >= (own.cost_bound or 0) - 0.01
        slack = 0.5 if plan.problem.costs else 2e-3
        assert net_value(best) <= net_value(own) + own.room_after_charge + slack
        if net_value(best) >= net_value(own):
            assert best.crews >= (own.crews_bound or 0)


MONTHS = [{}, {"groups": BASED}, {"groups": BASED, "costs": Costs(cost_per_crew=5000)}]


@pytest.mark.parametrize(
    ("days", "settings"),
    [(5, {}), *(pytest.param(30, settings, marks=pytest.mark.slow) for settings in MONTHS)],
)
def test_daily_events(days, settings):
    rng = random.Random(2)
    flights = list(random_flights(rng, 3 * days + 10, days=days + 4))
    start = min(flight.departure for flight in flights)
    plan = solve(Problem(Schedule(flights), RULES, **settings), LONGER)
    sick, told = set(), 0
    for day in range(1, days + 1):
        now, notice, old = start + day * DAY, rng.choice([0, 4, 12]), plan
        flights, newly_sick = after_an_event(flights, old, now, day, rng)
        sick.update(newly_sick)
        plan = revise(old, Schedule(flights), BRIEF, now=now, notice=notice, unavailable=newly_sick)
        saved = plan_from_dict(json.loads(plan_json(plan)))
        assert saved == plan
        plan = saved

        schedule, groups = plan.problem.schedule, settings.get("groups")
        assert check_plan(schedule, RULES, plan.pairings, groups=groups) == []
        assert_within_its_terms(old, plan, now, notice, sick)
        assert_true_bounds(plan)
        told += len(Changes.of(plan).to_tell)
    assert told and len(sick) > days // 10
