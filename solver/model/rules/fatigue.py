"""For the checker: rolling windows, and the limits that depend on what the crew has done."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, pairwise

from solver.model.flights.clock import HOUR, format_duration
from solver.model.flights.schedule import Flight
from solver.model.pairing import Duty
from solver.model.rules.rolling import DUTY_TIME, FLIGHT, HEAVY
from solver.model.rules.rules import TOLERANCE, Rules

Quantity = tuple[str, str, float, float]
"""The rule, what is measured, its minutes, and their limit."""
Interval = tuple[float, float]


def fatigue_quantities(duties: Sequence[Duty], rules: Rules, since: int) -> Iterator[Quantity]:
    """Rolling windows that end with one of the first `since` legs are left out."""
    yield from _fullest_windows(duties, rules, since)
    yield from _flight_duty_periods(duties, rules)
    yield from _rests_due(duties, rules)


def heavy_flights(duties: Sequence[Duty], rules: Rules) -> dict[Flight, str]:
    """Each operated flight that lands heavy, and with how much flown."""
    flights, heavy = _operated(duties), dict[Flight, str]()
    aloft = [(flight.departure, flight.arrival) for flight in flights]
    for window, hours in rules.windows.items():
        for flight in flights if window.kind == HEAVY else ():
            flown = _within(aloft, flight.arrival, window.hours)
            if flown >= hours * HOUR - TOLERANCE:
                heavy.setdefault(flight, f"{format_duration(flown)} flown in {window.hours} hours")
    return heavy


def _fullest_windows(duties: Sequence[Duty], rules: Rules, since: int) -> Iterator[Quantity]:
    """Some window that ends with a flight or a duty is as full as any other."""
    for window, hours in rules.windows.items():
        intervals: list[Interval] = []
        over = 0
        if window.kind == FLIGHT:
            intervals = [(flight.departure, flight.arrival) for flight in _operated(duties)]
            kind, ends = "flight", [f"{flight} lands" for flight in _operated(duties)]
            legs = (leg for duty in duties for leg in duty.legs)
            over = sum(not leg.deadhead for leg in islice(legs, since))
        elif window.kind == DUTY_TIME:
            intervals = [(duty.report, duty.release) for duty in duties]
            kind, ends = "duty", [f"duty {n + 1} ends" for n in range(len(duties))]
            over = sum(legs <= since for legs in accumulate(len(duty.legs) for duty in duties))
        if amounts := [_within(intervals, end, window.hours) for _, end in intervals[over:]]:
            end = ends[over + amounts.index(max(amounts))]
            what = f"the {kind} time in the {window.hours} hours until {end}"
            yield window.key, what, max(amounts), hours * HOUR


def _flight_duty_periods(duties: Sequence[Duty], rules: Rules) -> Iterator[Quantity]:
    for number, duty in enumerate(duties, start=1):
        if rules.max_fdp_hours is not None and duty.operated:
            cut = rules.fdp_cut_minutes * max(0, len(duty.operated) - 2)
            what = f"the flight duty period of duty {number}"
            period = duty.operated[-1].arrival - duty.report
            yield "max_fdp_hours", what, period, rules.max_fdp_hours * HOUR - cut


def _rests_due(duties: Sequence[Duty], rules: Rules) -> Iterator[Quantity]:
    after_heavy, heavy = rules.min_rest_after_heavy_hours, heavy_flights(duties, rules)
    for number, (before, after) in enumerate(pairwise(duties), start=1):
        rest, last = after.report - before.release, before.legs[-1]
        what = "the break" if after.follows_break else f"the layover after duty {number}"
        if rules.rest_matches_duty:
            yield "rest_matches_duty", what, rest, before.release - before.report
        if after_heavy is not None and not last.deadhead and last.flight in heavy:
            why = f"{what}, with {heavy[last.flight]},"
            yield "min_rest_after_heavy_hours", why, rest, after_heavy * HOUR
        if after.follows_break and rules.min_break_per_flight_hour:
            flown = sum(flight.block_minutes for flight in _operated(duties[:number]))
            why = f"{what}, after {format_duration(flown)} flown,"
            yield "min_break_per_flight_hour", why, rest, rules.min_break_per_flight_hour * flown


def _operated(duties: Sequence[Duty]) -> list[Flight]:
    return [flight for duty in duties for flight in duty.operated]


def _within(intervals: Sequence[Interval], end: float, hours: int) -> float:
    """The minutes of `intervals` in the window that ends at `end`."""
    start = end - hours * HOUR
    return sum(max(0, min(until, end) - max(since, start)) for since, until in intervals)
