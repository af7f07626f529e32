"""How many crews a planner must ring after one small event, and how soon that is known."""

import random
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from benchmarks.cases import header, row
from solver import Flight, Plan, Schedule, revise
from solver.model import Changes, Fate
from solver.model.flights.clock import DAY
from solver.whatif import revised_problem

_CUT_OFF_DAY = 12


class Event(NamedTuple):
    schedule: Schedule
    unavailable: tuple[str, ...] = ()


def harmless_delay(plan: Plan, now: int, rng: random.Random) -> Event:
    """The first of the flights, in random order, that can be 30 minutes late and break nothing."""
    schedule = plan.problem.schedule
    for flight in _to_come(plan, now, rng):
        late = replace(flight, departure=flight.departure + 30, arrival=flight.arrival + 30)
        new = replace(schedule, flights=tuple(late if f == flight else f for f in schedule.flights))
        commitments = revised_problem(plan, new, now=now).commitments
        if commitments and not commitments.broken():
            return Event(new)
    raise ValueError("Every delay breaks a pairing.")


def three_cancelled(plan: Plan, now: int, rng: random.Random) -> Event:
    gone, schedule = _to_come(plan, now, rng)[:3], plan.problem.schedule
    return Event(replace(schedule, flights=tuple(f for f in schedule.flights if f not in gone)))


def crew_unavailable(plan: Plan, now: int, rng: random.Random) -> Event:
    under_way = [
        pairing.id
        for pairing in plan.pairings
        if pairing.legs[0].flight.departure < now <= pairing.legs[-1].flight.departure
    ]
    return Event(plan.problem.schedule, (rng.choice(under_way),))


EVENTS: dict[str, Callable[[Plan, int, random.Random], Event]] = {
    "A harmless delay": harmless_delay,
    "Three cancelled": three_cancelled,
    "A crew unavailable": crew_unavailable,
}


def repairs(plans: Mapping[str, Plan], draws: int) -> None:
    """Each repair has the default settings."""
    columns = ["Airline", "Event", "Crews changed, new or released", "More flights uncovered"]
    columns += ["Legs moved", "Final plan found (s)", "Ended (s)", "Proven"]
    header(f"Repairs: the median of {draws} draws, and the worst", columns)
    for name, plan in plans.items():
        now = (plan.problem.schedule.flights[0].departure // DAY + _CUT_OFF_DAY - 1) * DAY
        for title, draw in EVENTS.items():
            events = (draw(plan, now, random.Random(seed)) for seed in range(draws))
            *figures, proven = zip(*(_measured(plan, each, now) for each in events), strict=True)
            cells = (f"{median(each):g}, {max(each):g}" for each in figures)
            row(name, title, *cells, f"{sum(proven)} of {draws}")


def _to_come(plan: Plan, now: int, rng: random.Random) -> list[Flight]:
    """The flights that crews are still to operate, shuffled."""
    flights = [f for pairing in plan.pairings for f in pairing.operated if f.departure >= now]
    return rng.sample(flights, len(flights))


def _measured(old: Plan, event: Event, now: int) -> tuple[float, ...]:
    began = time.monotonic()
    plan = revise(old, event.schedule, now=now, unavailable=event.unavailable)
    ended, end, commitments = time.monotonic() - began, plan.summary, plan.problem.commitments
    assert commitments
    counts = Changes.of(plan).counts
    found = (r.seconds for r in plan.history if (r.covered, r.charge) == (end.covered, end.charge))
    return (
        counts[Fate.CHANGED] + counts[Fate.NEW] + counts[Fate.RELEASED],
        len(plan.uncovered) - len(old.uncovered),
        commitments.legs_moved(plan.pairings),
        round(next(found, 0), 1),
        round(ended, 1),
        end.is_optimal,
    )
