"""Extending a label by a leg: with `windows`, the one place where the search applies the rules.

The completion table and the searches value a connection as if it began a fresh duty, and the rest
of a pairing as if nothing came before it. That is sound only while forgetting the past never makes
a leg illegal: **every suffix of a legal run of legs passes `fits_alone` and `extend`.** Minimums
over a whole pairing therefore belong in `final_value`. tests/engine/arrays holds each rule to this,
and each field of a label to `dominates`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from solver.engine.arrays.columns import PAD
from solver.engine.arrays.credit import credit_of_duty, credit_of_pairing
from solver.engine.arrays.kernel import Array, Record, helper
from solver.model import Rules
from solver.model.flights.clock import DAY, HOUR
from solver.model.pay import PayTerms
from solver.model.rules.rules import TOLERANCE

NO_BASE = -1

LABEL = np.dtype(
    [
        # The profit so far. `final_value` takes off pay and the charge for time away.
        ("value", "f8"),
        # The first departure, moved later by the break, so that the span runs from it.
        ("span_start", "f8"),
        ("stretch_start", "f8"),  # a stretch runs from the first departure after a long rest
        ("duty_start", "f8"),
        ("duty_flown", "f8"),
        ("flown", "f8"),
        # Both stay 0 where there is no pay. See `credit.py`.
        ("credit", "f8"),  # of the duties before the latest
        ("duty_deadhead_credit", "f8"),
        ("duty_flights", "i4"),
        ("flights", "i4"),
        ("counted", "i4"),  # legs that are `is_counted`
        ("deadheads", "i4"),
        ("duties", "i4"),
        ("is_heavy", "i4"),  # the last leg calls for a longer rest: see `passes_windows`
        ("crew", "i4"),  # the `reserved_for` of its first leg
        ("legs", "i4"),
        ("break_after", "i4"),  # the number of legs before the break, or 0 until it is taken
        ("leg", "i4"),  # the last leg's index in the network
    ],
    align=True,
)
"""A partial pairing: its value so far, and how much of each limit it has used."""


class Limits(NamedTuple):
    """The rules in minutes, with infinity for off. Gaps run from arrival to departure."""

    overhead: float
    """Report plus release time, which every duty, stretch and span includes once."""
    min_connection: float
    max_duty: float
    max_duty_flown: float
    max_duty_flights: float
    min_layover_gap: float
    max_layover_gap: float
    long_rest_gap: float
    max_stretch: float
    min_span: float
    max_span: float
    min_flown: float
    max_flown: float
    min_break_gap: float
    max_break_gap: float
    break_min_flights: float
    break_max_flights: float
    """The most flights before the break. Below 0 when no break is allowed."""
    max_deadheads: float
    max_duties: float
    max_fdp: float
    """The longest flight duty period, less the report time: it counts from the first departure."""
    fdp_cut: float
    """What each flight of a duty after the second takes off `max_fdp`."""
    rest_matches_duty: float
    heavy_rest_gap: float
    break_per_flown: float
    base: float
    """The number of the airport where each stay away begins and ends, or NO_BASE."""
    credit_per_deadhead_minute: float = 0.0
    """This field and those below are `PayTerms`."""
    credit_per_duty_minute: float = 0.0
    least_duty_credit: float = 0.0
    credit_per_minute_away: float = 0.0
    least_credit: float = 0.0

    @classmethod
    def of(cls, rules: Rules, base: int = NO_BASE) -> Self:
        def low(value: float, unit: int = 1) -> float:
            return value * unit - TOLERANCE

        def high(value: float | None, unit: int = 1) -> float:
            return math.inf if value is None else value * unit + TOLERANCE

        rules = rules.in_force
        overhead = round(float(rules.report_minutes + rules.release_minutes), 9)
        return cls(
            overhead=overhead,
            min_connection=low(rules.min_connection_minutes),
            max_duty=high(rules.max_duty_hours, HOUR),
            max_duty_flown=high(rules.max_duty_flight_hours, HOUR),
            max_duty_flights=high(rules.max_duty_flights),
            min_layover_gap=low(rules.min_layover_hours, HOUR) + overhead,
            max_layover_gap=high(rules.max_layover_hours, HOUR) + overhead,
            long_rest_gap=low(rules.long_rest_hours, HOUR) + overhead,
            max_stretch=high(rules.max_hours_between_long_rests, HOUR),
            min_span=low(rules.min_span_days, DAY),
            max_span=high(rules.max_span_days, DAY),
            min_flown=low(rules.min_flight_hours, HOUR),
            max_flown=high(rules.max_flight_hours, HOUR),
            min_break_gap=low(rules.min_break_days, DAY) + overhead,
            max_break_gap=high(rules.max_break_days, DAY) + overhead,
            break_min_flights=low(rules.break_after_min_flights),
            break_max_flights=high(rules.break_after_max_flights) if rules.allow_break else -1.0,
            max_deadheads=high(rules.max_deadheads),
            max_duties=high(rules.max_duties),
            max_fdp=high(rules.max_fdp_hours, HOUR) - rules.report_minutes,
            fdp_cut=float(rules.fdp_cut_minutes),
            rest_matches_duty=float(rules.rest_matches_duty),
            heavy_rest_gap=low(rules.min_rest_after_heavy_hours or 0, HOUR) + overhead,
            break_per_flown=float(rules.min_break_per_flight_hour),
            base=float(base),
        )

    def paid_by(self, terms: PayTerms) -> Self:
        return self._replace(
            credit_per_deadhead_minute=terms.per_deadhead_minute,
            credit_per_duty_minute=terms.per_duty_minute,
            least_duty_credit=terms.least_per_duty,
            credit_per_minute_away=terms.per_minute_away,
            least_credit=terms.least,
        )

    def under_way(self) -> Self:
        """The limits for a crew that has set out already, to which no minimum totals apply."""
        return self._replace(min_span=-TOLERANCE, min_flown=-TOLERANCE)


class Charges(NamedTuple):
    """What a pairing pays, in the objective's units. Legs carry their own profit."""

    crew: float = 0.0
    minute_away: float = 0.0
    layover: float = 0.0
    home_break: float = 0.0
    deadhead: float = 0.0
    """Pricing takes this charge off the profit of each deadhead leg."""
    credit: float = 0.0
    """For each minute of credit."""


class Amounts(NamedTuple):
    """The quantities that whole pairings are charged for, with an entry for each pairing."""

    span: Array
    layovers: Array
    breaks: Array
    deadheads: Array
    fares: Array
    """How many of the deadheads have a fare, and so are not charged as deadheads."""
    credit: Array | float = 0.0

    @classmethod
    def of(cls, legs: Array, is_leg: Array, break_after: Array, limits: Array) -> Self:
        """`legs` has a padded row for each pairing, and `limits` a record of `Limits`."""
        gap = legs["departure"][:, 1:] - legs["arrival"][:, :-1]
        is_break = np.arange(1, legs.shape[1]) == break_after[:, None]
        is_layover = (gap >= limits["min_layover_gap"][:, None]) & is_leg[:, 1:] & ~is_break
        at_home = ((gap - limits["overhead"][:, None]) * is_break).sum(axis=1)
        span = legs["arrival"].max(axis=1) - legs["departure"][:, 0] + limits["overhead"] - at_home
        deadheads, fares = legs["is_deadhead"].sum(axis=1), legs["has_fare"].sum(axis=1)
        return cls(span, is_layover.sum(axis=1), break_after > 0, deadheads, fares)

    def charged(self, charges: Array) -> Array:
        """What each pairing pays. `charges` has a record of `Charges` for each."""
        return (
            charges["crew"]
            + charges["minute_away"] * self.span
            + charges["layover"] * self.layovers
            + charges["home_break"] * self.breaks
            + charges["deadhead"] * (self.deadheads - self.fares)
            + charges["credit"] * self.credit
        )


def as_records(tuples: Sequence[Limits] | Sequence[Charges]) -> Array:
    return np.array(list(tuples), [(name, "f8") for name in tuples[0]._fields])


@helper
def may_set_out(leg: Record, limits: Limits) -> bool:
    """Whether a crew may start with `leg`, or resume with it after the break."""
    return not leg.is_deadhead if limits.base == NO_BASE else leg.origin == limits.base


@helper
def may_go_home(leg: Record, limits: Limits) -> bool:
    """Whether a crew may end with `leg`, or take the break after it."""
    return not leg.is_deadhead if limits.base == NO_BASE else leg.destination == limits.base


# Time away is charged as the difference of two clock readings, so that no label need track it.
@helper
def release_after(leg: Record, limits: Limits) -> float:
    """When the crew is released after `leg`, plus the report time.

    Labels start duties and spans at a departure, not at the report. Adding the report time here
    makes `release_after(leg) - label.duty_start` the whole length of the duty.
    """
    return leg.arrival + limits.overhead


@helper
def value_of_setting_out(leg: Record, charges: Charges) -> float:
    return charges.minute_away * leg.departure


@helper
def value_of_ending(leg: Record, limits: Limits, charges: Charges) -> float:
    return -charges.minute_away * release_after(leg, limits)


@helper
def value_of_going_home(leg: Record, limits: Limits, charges: Charges) -> float:
    return value_of_ending(leg, limits, charges) - charges.home_break


@helper
def span_start_after_break(label: Record, last: Record, leg: Record, limits: Limits) -> float:
    return label.span_start + (leg.departure - release_after(last, limits))


@helper
def begin(label: Record, leg: Record, limits: Limits, charges: Charges) -> bool:
    """Make `label` the pairing of `leg` alone. False if no legal pairing starts so."""
    return fits_alone(label, leg, limits, charges) and may_set_out(leg, limits)


@helper
def fits_alone(label: Record, leg: Record, limits: Limits, charges: Charges) -> bool:
    """Like `begin`, but for a leg anywhere in a pairing, taken with nothing before it."""
    label.value = value_of_setting_out(leg, charges) - charges.crew
    label.span_start = label.stretch_start = label.duty_start = leg.departure
    label.duty_flown = label.flown = label.credit = label.duty_deadhead_credit = 0.0
    label.duty_flights = label.flights = label.deadheads = label.legs = label.break_after = 0
    label.duties, label.counted, label.crew = 1, 0, leg.reserved_for
    return _add_leg(label, leg, limits) and limits.max_duties >= 1


@helper
def extend(
    label: Record, last: Record, leg: Record, after_break: bool, limits: Limits, charges: Charges
) -> bool:
    """Add `leg` to `label`, which ends with `last`. False if that is illegal.

    The label is brought up to date even so, since a crew's history may break a rule.
    """
    gap = leg.departure - last.arrival
    is_legal = leg.reserved_for == PAD or leg.reserved_for == label.crew
    if after_break:
        is_legal &= (
            may_set_out(leg, limits)
            and may_break(label, last, limits)
            and limits.min_break_gap <= gap <= limits.max_break_gap
            and gap - limits.overhead >= limits.break_per_flown * label.flown - TOLERANCE
        )
        label.break_after = label.legs
        label.span_start = span_start_after_break(label, last, leg, limits)
        label.value += value_of_going_home(last, limits, charges) + value_of_setting_out(
            leg, charges
        )
    else:
        is_legal &= leg.origin == last.destination and gap <= limits.max_layover_gap
    if after_break or gap >= limits.min_layover_gap:
        label.value -= 0.0 if after_break else charges.layover
        label.duties += 1
        is_legal &= label.duties <= limits.max_duties and _is_rested(label, last, gap, limits)
        if after_break or gap >= limits.long_rest_gap:
            label.stretch_start = leg.departure
        if charges.credit:
            label.credit += credit_of_duty(label, last, limits)
        label.duty_start = leg.departure
        label.duty_flown = label.duty_deadhead_credit = 0.0
        label.duty_flights = 0
    else:
        is_legal &= gap >= limits.min_connection and not label.is_heavy
    return _add_leg(label, leg, limits) and is_legal


@helper
def _is_rested(label: Record, last: Record, gap: float, limits: Limits) -> bool:
    if label.is_heavy and gap < limits.heavy_rest_gap:
        return False
    duty = release_after(last, limits) - label.duty_start
    return not limits.rest_matches_duty or gap - limits.overhead >= duty - TOLERANCE


@helper
def may_break(label: Record, last: Record, limits: Limits) -> bool:
    return (
        label.break_after == 0
        and may_go_home(last, limits)
        and limits.break_min_flights <= label.flights <= limits.break_max_flights
    )


@helper
def final_value(label: Record, last: Record, limits: Limits, charges: Charges) -> float:
    """The value of ending the pairing here, or minus infinity if that is illegal."""
    if last.is_past or label.counted == 0:
        return -math.inf
    if not may_go_home(last, limits) or label.flown < limits.min_flown:
        return -math.inf
    if release_after(last, limits) - label.span_start < limits.min_span:
        return -math.inf
    pay = charges.credit * credit_of_pairing(label, last, limits)
    return label.value + value_of_ending(last, limits, charges) - pay


@helper
def _add_leg(label: Record, leg: Record, limits: Limits) -> bool:
    label.leg = leg.index
    label.legs += 1
    label.counted += leg.is_counted
    label.is_heavy = 0
    label.flown += leg.flown
    label.duty_flown += leg.flown
    # Only the limits that this leg adds to are tried, since history may have passed the others.
    if leg.is_deadhead:
        label.deadheads += 1
        minutes = leg.arrival - leg.departure
        label.duty_deadhead_credit += limits.credit_per_deadhead_minute * minutes
        is_legal = label.deadheads <= limits.max_deadheads
    else:
        label.flights += 1
        label.duty_flights += 1
        cut = limits.fdp_cut * max(0, label.duty_flights - 2)
        is_legal = (
            leg.arrival - label.duty_start <= limits.max_fdp - cut
            and label.duty_flown <= limits.max_duty_flown
            and label.duty_flights <= limits.max_duty_flights
            and label.flown <= limits.max_flown
        )
    release = release_after(leg, limits)
    return (
        is_legal
        and release - label.duty_start <= limits.max_duty
        and release - label.stretch_start <= limits.max_stretch
        and release - label.span_start <= limits.max_span
    )


@helper
def dominates(one: Record, other: Record, last: Record, limits: Limits) -> bool:
    """Whether label `one` can do all that `other` can, for as much value. Both end with `last`.

    The test does not hold under what `published.methods` refuses, such as rolling limits and pay.
    """
    if (
        one.value < other.value
        or one.stretch_start < other.stretch_start
        or one.deadheads > other.deadheads
        or one.credit > other.credit
        or one.duty_deadhead_credit > other.duty_deadhead_credit
        or one.is_heavy > other.is_heavy
        or one.crew != other.crew
        or (one.duties > other.duties and limits.max_duties < math.inf)
        or (one.counted == 0 and other.counted > 0)
    ):
        return False
    if last.connections_from < last.connections_to and (
        one.duty_start < other.duty_start
        or one.duty_flown > other.duty_flown
        or one.duty_flights > other.duty_flights
    ):
        return False
    if other.break_after == 0 and other.flights <= limits.break_max_flights:
        fewest, most = limits.break_min_flights, limits.break_max_flights
        if one.break_after or not _is_as_free(one.flights, other.flights, fewest, most, 1e9):
            return False
    release = release_after(last, limits)
    span, other_span = release - one.span_start, release - other.span_start
    left = limits.max_span - other_span
    return _is_as_free(span, other_span, limits.min_span, limits.max_span, left) and _is_as_free(
        one.flown, other.flown, limits.min_flown, limits.max_flown, left
    )


@helper
def _is_as_free(used: float, other: float, low: float, high: float, most_to_come: float) -> bool:
    """Whether having `used` so much of a resource allows all that having used `other` does.

    Less is as good only once the minimum `low` is met. More is as good only if `most_to_come`
    cannot take it past the maximum `high`.
    """
    return (used >= other or used >= low) and (used <= other or used + most_to_come <= high)


@helper
def joined_value(
    head: Record, head_end: Record, tail: Record, tail_end: Record, limits: Limits, charges: Charges
) -> float:
    """The value of two labels either side of a break, or minus infinity if that is illegal.

    `tail` was built backward in time, on a mirrored network. The break itself is not checked.
    """
    releases = release_after(head_end, limits) + release_after(tail_end, limits)
    span = releases - head.span_start - tail.span_start
    if not (
        limits.min_span <= span <= limits.max_span
        and limits.min_flown <= head.flown + tail.flown <= limits.max_flown
        and head.deadheads + tail.deadheads <= limits.max_deadheads
        and head.duties + tail.duties <= limits.max_duties
        and head.counted + tail.counted > 0
    ):
        return -math.inf
    # Both labels paid for the crew.
    value = head.value + tail.value + charges.crew
    value += value_of_going_home(head_end, limits, charges)
    return value + value_of_ending(tail_end, limits, charges)
