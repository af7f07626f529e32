"""Ten revisions in a row, across a month's end, each through plan.json."""

import random
from dataclasses import replace

import pytest

from solver import CrewGroup, Problem, Rules, Schedule, SolveOptions, check_plan, revise, solve
from solver.files import plan_from_dict, plan_to_dict
from solver.model import Changes, Costs, Fate
from solver.model.flights.clock import DAY, HOUR
from tests.cases import random_flights

pytestmark = pytest.mark.usefixtures("without_polishing")

BRIEF = SolveOptions(time_limit=600, iteration_limit=6)
RULES = Rules(
    min_span_days=3,
    max_span_days=6,
    min_flight_hours=12,
    min_break_days=2,
    break_after_min_flights=2,
).updated({"max_flight_hours_in_72h": 16})
BASED = CrewGroup("A", base="A", rules={"max_deadheads": 1}), CrewGroup("Any", max_crews=12)


def disturbed(flights, now, rng, step):
    """Two flights to come are cancelled, three are late, and two are added."""
    ahead = rng.sample([flight for flight in flights if now < flight.departure < now + 6 * DAY], 5)
    late = [
        replace(f, departure=f.departure + 3 * HOUR, arrival=f.arrival + 3 * HOUR) for f in ahead
    ]
    added = [replace(f, flight_id=f"N{step}-{f.flight_id}") for f in late[3:]]
    return [flight for flight in flights if flight not in ahead] + late[:3] + added


@pytest.mark.parametrize("settings", [{}, {"groups": BASED, "costs": Costs(cost_per_crew=5000)}])
@pytest.mark.slow
def test_the_past_never_changes_and_every_plan_is_legal(settings):
    rng = random.Random(1)
    flights = list(random_flights(rng, 130, days=24))
    start = min(flight.departure for flight in flights) // DAY * DAY
    months_end = start + 12 * DAY

    def listed(now):
        """The month under way, and before its end the next one's first days."""
        if now < months_end:
            return Schedule([f for f in flights if f.departure < months_end + 3 * DAY])
        return Schedule([f for f in flights if f.departure >= months_end])

    plan = solve(Problem(listed(start), RULES, **settings), BRIEF)
    flown, gone, carried_over = {}, set(), 0
    for step in range(1, 11):
        now, old = start + 2 * DAY * step, plan
        flights = disturbed(flights, now, rng, step)
        plan = plan_from_dict(plan_to_dict(revise(old, listed(now), BRIEF, now=now)))
        schedule, by_id = plan.problem.schedule, {p.id: p for p in plan.pairings}

        assert check_plan(schedule, RULES, plan.pairings, groups=settings.get("groups")) == []
        for was in old.pairings:
            past = tuple(leg for leg in was.legs if leg.flight.departure < now)
            assert past[: len(flown.get(was.id, ()))] == flown.get(was.id, ())
            flown[was.id] = past
            if was.id in by_id:
                assert by_id[was.id].legs[: by_id[was.id].history] == past
            elif past:
                assert past == was.legs
                assert not {leg.flight for leg in past} & set(schedule.flights)
        for pairing in plan.pairings:
            assert all(leg.flight.departure >= now for leg in pairing.legs[pairing.history :])
        new = {crew.id for crew in Changes.of(plan).crews if crew.fate == Fate.NEW}
        assert new.isdisjoint(flown)
        assert gone.isdisjoint(by_id)
        gone |= set(old.pairing_ids) - set(by_id)
        operated = {flight for pairing in plan.pairings for flight in pairing.operated}
        assert plan.summary.covered == len(operated & set(schedule.flights))
        if now == months_end:
            carried_over = sum(0 < p.history < len(p.legs) for p in plan.pairings)
    assert carried_over and gone
