"""The legality checker for one pairing: plain Python that shares no code with the search."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from solver.model.crews.groups import MAX_CREWS
from solver.model.flights.airports import same_airport
from solver.model.flights.clock import DAY, HOUR, format_duration
from solver.model.flights.schedule import meet
from solver.model.pairing import Duty, Pairing, history_of
from solver.model.rules.fatigue import fatigue_quantities, heavy_flights
from solver.model.rules.rolling import HEAVY
from solver.model.rules.rules import TOLERANCE, Rules
from solver.model.settings import unit_for
from solver.model.text.plain_words import message, worded

_WAIVED_UNDER_WAY = ("min_span_days", "min_flight_hours")
_MINUTES_IN = {"minutes": 1, "hours": HOUR, "days": DAY}
_SPECS = Rules.specs()
_LEAST_RESTS = ("rest_matches_duty", "min_break_per_flight_hour")
"""Their limit is a number of hours that depends on the pairing."""
_GAPS = (
    "min_connection_minutes",
    "min_break_days",
    "max_break_days",
    "min_rest_after_heavy_hours",
    *_LEAST_RESTS,
)
"""They limit a time between legs that can be negative. A layover cannot."""
_SHAPED_BY = {
    "max_fdp_hours": "fdp_cut_minutes",
    "max_hours_between_long_rests": "long_rest_hours",
    "min_rest_after_heavy_hours": HEAVY,
}
"""How the other keys begin that decide whether a rule is met."""
_FAULT_LABELS = {
    "break_position": "Place of the break",
    "deadhead_position": "Place of a deadhead",
    "empty_pairing": "Empty pairing",
    "max_crews": MAX_CREWS.label,
    "must_fly": "Must fly",
    "operated_twice": "Operated twice",
    "notice": "Notice",
    "unavailable": "Unavailable",
    "period": "Outside the period",
    "transfer": "Transfer",
    "same_airport": "Change of airport",
    "unknown_flight": "Unknown flight",
    "unknown_group": "Unknown group",
}
"""For the faults that are no key of `Rules`. One such as "base" is a plain word already."""


@dataclass(frozen=True)
class Measure:
    """A quantity that a rule limits: `what` is measured, such as "duty 2", for the key `rule`.

    `value` and `limit` are in the rule's own unit.
    """

    rule: str
    what: str
    value: float
    limit: float

    @property
    def is_minimum(self) -> bool:
        """Whether `limit` is a least value, and not a greatest."""
        return _is_minimum(self.rule)

    @property
    def unit(self) -> str:
        """The unit of `value` and `limit`, such as "hours"."""
        return "hours" if self.rule in _LEAST_RESTS else _SPECS[self.rule].unit

    @property
    def limit_text(self) -> str:
        """The limit with its unit."""
        if self.rule in (*_LEAST_RESTS, "max_fdp_hours"):
            return self.format(max(0, self.limit))  # Cuts for further flights can use it all up.
        return _SPECS[self.rule].format(self.limit)

    @property
    def slack(self) -> float:
        """How far inside the limit the value is; negative when outside."""
        return self.value - self.limit if self.is_minimum else self.limit - self.value

    @property
    def is_legal(self) -> bool:
        """Whether the value is within the limit."""
        return self.slack * _MINUTES_IN.get(self.unit, 1) >= -TOLERANCE

    def format(self, amount: float) -> str:
        """An amount in this rule's unit, as text."""
        unit = self.unit
        if unit not in _MINUTES_IN:
            return f"{amount:g} {unit_for(amount, unit)}"
        return format_duration(amount * _MINUTES_IN[unit])

    @property
    def value_text(self) -> str:
        """The value with its unit. A negative time between legs is called an overlap."""
        if self.value >= 0:
            return self.format(self.value)
        return f"an overlap of {self.format(-self.value)}" if self.rule in _GAPS else "out of order"

    @property
    def slack_text(self) -> str:
        """What is to spare, or else how far it is short or over."""
        amount = self.format(abs(self.slack))
        return amount if self.is_legal else f"{amount} {'short' if self.is_minimum else 'over'}"

    def __str__(self) -> str:
        limit = f"the {'minimum' if self.is_minimum else 'maximum'} is {self.limit_text}"
        if self.value < 0:
            return f"{self.what} is {self._fault_of_order()}; {limit}"
        text = f"{self.what} is {self.format(self.value)}; {limit}"
        return text if self.is_legal or self.limit < 0 else f"{text} ({self.slack_text})"

    def _fault_of_order(self) -> str:
        early = self.format(-self.value)
        if self.rule == "min_connection_minutes":
            return f"an overlap: the second leaves {early} before the first lands"
        if self.rule in _GAPS:
            return f"an overlap: the next duty starts {early} before the last one ends"
        return "not measurable, as the legs are out of order"


@dataclass(frozen=True)
class Violation:
    """A fault of the pairing whose id is `pairing`, told in `detail`.

    `rule` is a key of `Rules`, or the name of a fault that no setting can allow. `measure` has the
    figures, where a limit is broken.
    """

    pairing: str
    rule: str
    detail: str
    measure: Measure | None = None

    def __str__(self) -> str:
        return message("{}: {}: {}", self.pairing, labelled_fault(self.rule), self.detail)


def labelled_fault(rule: str) -> str:
    """A violation's `rule` as a part of a message, which a screen shows as its label."""
    return worded(rule, _FAULT_LABELS[rule]) if rule in _FAULT_LABELS else Rules.labelled(rule)


def check_pairing(
    pairing: Pairing, rules: Rules, name: str = "pairing", base: str | None = None
) -> list[Violation]:
    """The `rules` that `pairing` breaks, for a crew with this `base`, or with none.

    `name` is what the violations call the pairing. A rule that its history alone breaks is no
    violation, unless a later leg adds to the breach.
    """
    if not pairing.legs:
        return [Violation(name, "empty_pairing", "it has no legs")]
    if pairing.break_after is not None and not 0 < pairing.break_after < len(pairing.legs):
        detail = f"break_after is {pairing.break_after}, but a break needs a flight on each side"
        return [Violation(name, "break_position", detail)]
    if not 0 <= pairing.history <= len(pairing.legs):
        detail = f"history is {pairing.history}, but it has {len(pairing.legs)} legs"
        return [Violation(name, "history", detail)]
    if pairing.is_all_history:
        return []
    rules = rules.in_force
    faults = _faults(pairing, rules, name, base)
    stricter = {f.rule for f in faults if f.rule in rules.floor and not _is_law(f.rule, rules)}
    in_law = _faults(pairing, _without_own_limits(rules), name, base) if stricter else []
    unlawful = {_subject(fault): fault for fault in in_law if fault.rule in stricter}
    cited = []
    for fault in faults:
        if fault.rule not in stricter:
            cited.append(_cited(fault, rules))
        elif same := unlawful.pop(_subject(fault), None):
            limit = f" of {same.measure.limit_text}" if same.measure else ""
            cited.append(_cited(fault, rules, f"; the regulation's limit{limit} is broken too"))
        else:
            cited.append(fault)
    # The regulation may divide the pairing otherwise, as with a shorter long rest.
    return cited + [_cited(fault, rules) for fault in unlawful.values()]


def faults_so_far(pairing: Pairing, rules: Rules, base: str | None) -> list[str]:
    """Those in a crew's history that no further leg can mend."""
    rules = rules.in_force
    shape = [detail for _, detail in _shape_faults(pairing, rules, base, goes_on=True)]
    return shape + [str(measure) for measure in _broken_limits(pairing, rules)]


def measure_pairing(pairing: Pairing, rules: Rules) -> list[Measure]:
    """Every quantity of `pairing` that one of `rules` limits, whether it is legal or not."""
    return [Measure(*fields) for fields in _measured(pairing, rules.in_force)]


def _measured(
    pairing: Pairing, rules: Rules, since: int = 0
) -> Iterator[tuple[str, str, float, float]]:
    """The fields of each `Measure`. Windows that end in the first `since` legs are left out."""
    duties = pairing.duties(rules)
    for rule, what, amount in _quantities(pairing, duties, rules):
        limit = getattr(rules, rule)
        if limit is not None and not (pairing.history and rule in _WAIVED_UNDER_WAY):
            yield rule, what, amount / _MINUTES_IN.get(_SPECS[rule].unit, 1), limit
    for rule, what, minutes, most in fatigue_quantities(duties, rules, since):
        yield rule, what, minutes / HOUR, most / HOUR


def _broken_limits(pairing: Pairing, rules: Rules, since: int = 0) -> list[Measure]:
    # Nearly all are within their limit, and making a `Measure` of each would take most of the time.
    beyond = (
        Measure(rule, what, value, limit)
        for rule, what, value, limit in _measured(pairing, rules, since)
        if (value < limit if _is_minimum(rule) else value > limit)
    )
    return [measure for measure in beyond if not measure.is_legal]


@lru_cache(maxsize=256)
def _is_minimum(rule: str) -> bool:
    return "min_" in rule or rule in _LEAST_RESTS


def _faults(pairing: Pairing, rules: Rules, name: str, base: str | None) -> list[Violation]:
    shape = list(_shape_faults(pairing, rules, base))
    limits = _broken_limits(pairing, rules, since=pairing.history)
    if pairing.history and (shape or limits):
        past = history_of(pairing)
        excused = {*_shape_faults(past, rules, base, goes_on=True), *_broken_limits(past, rules)}
        shape = [fault for fault in shape if fault not in excused]
        limits = [measure for measure in limits if measure not in excused]
    return [
        *(Violation(name, rule, detail) for rule, detail in shape),
        *(Violation(name, each.rule, str(each), each) for each in limits),
    ]


def _subject(fault: Violation) -> tuple[object, ...]:
    """What is at fault, whatever the limit."""
    measure = fault.measure
    return (fault.rule, measure.what, measure.value) if measure else (fault.rule, fault.detail)


def _cited(fault: Violation, rules: Rules, remark: str = "") -> Violation:
    if fault.rule not in rules.floor:
        return fault
    return replace(fault, detail=f"{fault.detail}{remark}, after {rules.floor[fault.rule].section}")


def _deciding_keys(rule: str, rules: Rules) -> list[str]:
    return [k for k in rules.values() if k == rule or k.startswith(_SHAPED_BY.get(rule, ()))]


def _is_law(rule: str, rules: Rules) -> bool:
    """Whether the limit of `rule` is the regulation's, and not a stricter one of the planner's."""
    law = _without_own_limits(rules)
    return all(rules.value(key) == law.value(key) for key in _deciding_keys(rule, rules))


@lru_cache(maxsize=64)
def _without_own_limits(rules: Rules) -> Rules:
    """With the regulation's value for each of its rules, however strict the planner's is."""
    keys = (key for rule in rules.floor for key in _deciding_keys(rule, rules))
    off = {key: None if _SPECS[key].can_be_off else 0 for key in keys}
    return rules.updated(off | {key: limit.value for key, limit in rules.floor.items()})


def _shape_faults(
    pairing: Pairing, rules: Rules, base: str | None, goes_on: bool = False
) -> Iterator[tuple[str, str]]:
    legs, break_after = pairing.legs, pairing.break_after
    starts, ends = {0}, set() if goes_on else {len(legs) - 1}
    if break_after is not None:
        starts.add(break_after)
        ends.add(break_after - 1)
        if not rules.allow_break:
            yield "allow_break", f"there is a break after leg {break_after}, and none is allowed"
    for index in sorted(starts | ends):
        flight = legs[index].flight
        if base is None and legs[index].deadhead:
            where = "is the first or last leg, or next to the break"
            yield "deadhead_position", f"the deadhead on {flight} {where}"
        if base is not None and index in starts and not same_airport(flight.origin, base):
            when = "resumes" if index else "starts"
            yield "base", f"it {when} with {flight}, away from its base {base}"
        if base is not None and index in ends and not same_airport(flight.destination, base):
            when = "ends" if index == len(legs) - 1 else "takes its break"
            yield "base", f"it {when} after {flight}, away from its base {base}"
    if base is not None and not (pairing.operated or pairing.history):
        yield "empty_pairing", "it operates no flight"
    for index, (before, after) in enumerate(pairwise(leg.flight for leg in legs), start=1):
        if index != break_after and not meet(before, after):
            yield "same_airport", f"{before} is followed by {after}, from another airport"
    if rules.min_rest_after_heavy_hours is not None:
        duties = pairing.duties(rules)
        heavy = heavy_flights(duties, rules)
        for leg in (leg for duty in duties for leg in duty.legs[:-1]):
            if not leg.deadhead and leg.flight in heavy:
                detail = f"{leg.flight} lands with {heavy[leg.flight]}, and does not end its duty"
                yield "min_rest_after_heavy_hours", detail


def _quantities(
    pairing: Pairing, duties: list[Duty], rules: Rules
) -> Iterator[tuple[str, str, float]]:
    """(rule, what is measured, minutes or a count)"""
    for number, duty in enumerate(duties, start=1):
        yield from _duty_quantities(duty, f"duty {number}", _missed_layover(duty, rules))
    yield from _rest_quantities(duties, rules)
    for rule in ("min_span_days", "max_span_days"):
        yield rule, "the span", pairing.span_minutes(rules)
    for rule in ("min_flight_hours", "max_flight_hours"):
        yield rule, "the flight time", pairing.flight_minutes
    if pairing.break_after is not None:
        flown = sum(not leg.deadhead for leg in pairing.legs[: pairing.break_after])
        for rule in ("break_after_min_flights", "break_after_max_flights"):
            yield rule, "the count before the break", flown
    yield "max_duties", "the count of duties", len(duties)
    yield "max_deadheads", "the count of deadheads", pairing.deadheads


def _missed_layover(duty: Duty, rules: Rules) -> str:
    """A clause on a stop that looks like a rest, but is shorter than the regulation's layover."""
    if "min_layover_hours" not in rules.floor:
        return ""
    gaps = (b.flight.departure - a.flight.arrival for a, b in pairwise(duty.legs))
    rest = max(gaps, default=0) - rules.report_minutes - rules.release_minutes
    least = rules.min_layover_hours * HOUR
    if rest < least / 2:
        return ""
    return f", where {format_duration(rest)} off is short of a {format_duration(least)} layover,"


def _duty_quantities(duty: Duty, name: str, why_long: str) -> Iterator[tuple[str, str, float]]:
    for before, after in pairwise(leg.flight for leg in duty.legs):
        what = f"the connection from {before.flight_id} to {after.flight_id}"
        yield "min_connection_minutes", what, after.departure - before.arrival
    yield "max_duty_hours", name + why_long, duty.release - duty.report
    flight_time = sum(flight.block_minutes for flight in duty.operated)
    yield "max_duty_flight_hours", f"the flight time in {name}", flight_time
    yield "max_duty_flights", f"the count in {name}", len(duty.operated)


def _rest_quantities(duties: list[Duty], rules: Rules) -> Iterator[tuple[str, str, float]]:
    stretch_starts = [0]
    for number, (before, after) in enumerate(pairwise(duties), start=1):
        rest = after.report - before.release
        if after.follows_break:
            yield "min_break_days", "the break", rest
            yield "max_break_days", "the break", rest
        else:
            yield "min_layover_hours", f"the layover after duty {number}", rest
            yield "max_layover_hours", f"the layover after duty {number}", rest
        if after.follows_break or rest >= rules.long_rest_hours * HOUR - TOLERANCE:
            stretch_starts.append(number)
    for start, end in pairwise([*stretch_starts, len(duties)]):
        what = f"the time without a long rest from duty {start + 1} to duty {end}"
        yield "max_hours_between_long_rests", what, duties[end - 1].release - duties[start].report
