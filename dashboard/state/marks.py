"""Carrying the planner's marks and locks over to another reading of the schedule."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.display.wording import MARKS, first_flight
from dashboard.state.source import Source
from solver.model import Flight, Leg, Pairing, Plan, Schedule, Steering
from solver.model.flights.clock import DAY
from solver.model.flights.schedule import by_departure
from solver.model.revision.following import Followed, follow
from solver.model.revision.matching import match_reread
from solver.model.revision.revision import ScheduleChanges

_FARTHEST_MOVE = DAY - 1
"""Any further, and the mark on a daily flight that is gone would pass to the next day's."""


def carried(
    demands: Steering, cleared: Steering, old: Source, new: Source
) -> tuple[Steering, Steering, list[str]]:
    """The demands on `new`, those on flights that it lacks, and a line for each that changed.

    Where both files have a column of marks, a mark that came from the old one follows the new one.
    `cleared` comes from `still_cleared`.
    """
    assert old.schedule is not None and new.schedule is not None
    match = _match(demands, old.schedule, new.schedule)
    moved, missing = follow(demands, match, partial(_moved, match=match))
    marks: dict[str, Any] = {}
    news = []
    for name, label in MARKS.items():
        on_screen, in_old_file = getattr(demands, name), getattr(old.steering, name)
        overruled = {match.get(f) for f in in_old_file} if new.has_column(name) else set()
        if name == "subcontracted":
            overruled.difference_update(moved.awards)  # No file takes back an order.
        marks[name] = getattr(moved, name) - overruled
        marks[name] |= getattr(new.steering, name) - getattr(cleared, name)
        for flight in by_departure(on_screen & match.keys()):
            if match[flight] not in marks[name]:
                news.append(f"{label}: {flight} is no longer marked in the file")
            elif match[flight].departure != flight.departure:
                news.append(f"{label}: {flight} is now {match[flight]}")
    return replace(moved, **marks), missing, news


def still_cleared(cleared: Steering, old: Source, new: Source) -> Steering:
    """Marks of a file that the planner unticked, at their times in `new`.

    One is forgotten only when `new` has its flight and its column, and no longer marks it.
    """
    if cleared == Steering():
        return cleared
    assert old.schedule is not None and new.schedule is not None
    # With all days, so that a flight outside the days chosen also follows a change of zone.
    match = _match(
        cleared, old.all_days.schedule or old.schedule, new.all_days.schedule or new.schedule
    )
    kept: dict[str, Any] = {}
    for name in MARKS:
        kept[name] = {match.get(flight, flight) for flight in getattr(cleared, name)}
        if new.has_column(name):
            kept[name] -= set(new.schedule.all_flights) - getattr(new.steering, name)
    return Steering(**kept)


def followed(demands: Steering, flights: ScheduleChanges) -> Followed:
    """As a revision carries them. A lock that is over, or has lost a flight, is left behind."""

    def moved(lock: Pairing) -> Pairing | None:
        new = flights.carried(lock)
        is_whole = all(map(flights.followed, lock.legs[new.history :]))
        return new if is_whole and not new.is_all_history else None

    return follow(demands, flights.match, moved)


def through_edits(
    demands: Steering, aside: Steering, old: Schedule, new: Schedule, moves: Mapping[Flight, Flight]
) -> tuple[Steering, Steering]:
    """The demands in force and those set aside, once edits to flights turn `old` into `new`."""
    # These are set aside although their flights are here, so only the planner puts them back.
    left = on_schedule(aside, old)
    wanted = _retimed(merged(demands, without(aside, left)), moves)
    fitting = replace(on_schedule(wanted, new), max_crews=demands.max_crews)
    return fitting, merged(without(wanted, fitting), _retimed(left, moves))


def _retimed(demands: Steering, moves: Mapping[Flight, Flight]) -> Steering:
    legs = (leg.flight for lock in demands.locked for leg in lock.legs)
    match = {f: moves.get(f, f) for f in (*demands.must_fly, *demands.subcontracted, *legs)}
    return follow(demands, match, partial(_moved, match=match)).kept


def merged(demands: Steering, more: Steering) -> Steering:
    return replace(
        demands,
        must_fly=demands.must_fly | more.must_fly,
        subcontracted=demands.subcontracted | more.subcontracted,
        locked=tuple(dict.fromkeys(demands.locked + more.locked)),
        awards={**demands.awards, **more.awards},
    )


def without(demands: Steering, others: Steering) -> Steering:
    return Steering(
        demands.must_fly - others.must_fly,
        demands.subcontracted - others.subcontracted,
        tuple(pairing for pairing in demands.locked if pairing not in others.locked),
        awards=demands.awards,
    )


def on_schedule(demands: Steering, schedule: Schedule) -> Steering:
    """Those of `demands` whose flights are all there. History and transfers need not be."""
    flights = {*schedule.all_flights, *schedule.commercial}
    locked = tuple(p for p in demands.locked if flights.issuperset(_to_come(p)))
    marks = demands.must_fly & flights, demands.subcontracted & flights
    return Steering(*marks, locked, awards=demands.awards)


def regrouped(demands: Steering, old: str, new: str) -> Steering:
    locked = tuple(replace(p, group=new) if p.group == old else p for p in demands.locked)
    return replace(demands, locked=locked)


def locks_on_edits(plan: Plan) -> Steering:
    """Without these, the next solve would rework what was edited by hand."""
    edited = (pairing for pairing in plan.pairings if pairing in plan.edited)
    return Steering(locked=tuple(pairing for pairing in edited if not pairing.is_all_history))


def described(demands: Steering) -> Iterator[str]:
    for name, label in MARKS.items():
        yield from (f"{label}: {flight}" for flight in by_departure(getattr(demands, name)))
    yield from (f"Locked: the pairing from {first_flight(p)}" for p in demands.locked if p.legs)


def _match(demands: Steering, old: Schedule, new: Schedule) -> dict[Flight, Flight]:
    legs = [leg.flight for pairing in demands.locked for leg in pairing.legs if not leg.transfer]
    named = [*demands.must_fly, *demands.subcontracted, *legs]
    return match_between(old, new, _FARTHEST_MOVE, named)


def match_between(
    old: Schedule, new: Schedule, within: int, others: Iterable[Flight] = ()
) -> dict[Flight, Flight]:
    """The flights of `old`, and `others`, in `new`, if they moved by at most `within` minutes."""
    before = [*old.all_flights, *old.commercial, *others]
    match = match_reread(before, [*new.commercial, *new.all_flights], within)
    if not (old.flights and new.flights):
        return match
    starts, ends = ([each.all_flights[at].departure for each in (old, new)] for at in (0, -1))
    if max(starts) - min(starts) <= _FARTHEST_MOVE and max(ends) - min(ends) <= _FARTHEST_MOVE:
        return match
    # Beyond the days that both have, a flight like the old one is its neighbour, not itself.
    shared = range(max(starts), min(ends) + 1)
    return {
        a: b
        for a, b in match.items()
        if a == b or (a.departure in shared and b.departure in shared)
    }


def _moved(pairing: Pairing, match: Mapping[Flight, Flight]) -> Pairing | None:
    if any(flight not in match for flight in _to_come(pairing)):
        return None
    flights = [leg.flight for leg in pairing.legs if not leg.transfer]

    def moved(leg: Leg) -> Flight:
        if not (leg.transfer and flights):
            return match.get(leg.flight, leg.flight)
        # A transfer is in no file, so it moves with the flight that it was timed for.
        old = leg.flight
        near = min(flights, key=lambda f: max(f.departure - old.arrival, old.departure - f.arrival))
        new, is_before = match.get(near, near), old.departure < near.departure
        shift = new.departure - near.departure if is_before else new.arrival - near.arrival
        return replace(old, departure=old.departure + shift, arrival=old.arrival + shift)

    return replace(pairing, legs=tuple(Leg(moved(leg), leg.deadhead) for leg in pairing.legs))


def _to_come(pairing: Pairing) -> list[Flight]:
    return [leg.flight for leg in pairing.legs[pairing.history :] if not leg.transfer]
