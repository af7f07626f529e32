"""One crew's trip, duty by duty, to hand to that crew."""

from itertools import zip_longest
from typing import NamedTuple

from solver.files.exports.notes import past_breaches
from solver.files.exports.report.wording import local, utc
from solver.files.exports.tables import is_margin
from solver.model import Duty, Fate, Leg, Pairing, Plan, Rules
from solver.model.credit_hours import credit_in_words, paid_credit
from solver.model.crews.groups import ALL_CREWS
from solver.model.crews.links import ends_of
from solver.model.flights.clock import format_duration
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count, period


class LegLine(NamedTuple):
    cells: list[str]
    is_transfer: bool


class DutyLines(NamedTuple):
    legs: list[LegLine]
    times: str
    rest: str
    """What follows it."""
    ends_in_break: bool


class TripSheet(NamedTuple):
    crew: str
    facts: list[str]
    duties: list[DutyLines]
    has_transfer: bool
    breaches: list[str]
    """The rules that were broken before the cut-off."""


def trip_sheet(plan: Plan, pairing: Pairing, fate: Fate | None) -> TripSheet:
    crews = plan.problem.crews
    group, base, rules = crews.group_of(pairing), crews.base_of(pairing), crews.rules_of(pairing)
    duties, past = pairing.duties(rules), set(pairing.legs[: pairing.history])
    facts = [
        period(int(duties[0].report), int(duties[-1].release)),
        "" if group == ALL_CREWS else f"Group {group.name}",
        f"Base {base}" if base else "",
        count(len(pairing.operated), "flight"),
        f"{format_duration(pairing.flight_minutes)} of flying",
        credit_in_words(paid_credit(crews, pairing)),
        f"{fate.capitalize()} in this revision" if fate else "",
    ]
    lines = [
        DutyLines(
            [_leg(plan, pairing, leg, leg in past) for leg in duty.legs],
            _times(duty, rules),
            _rest(duty, following),
            following is not None and following.follows_break,
        )
        for duty, following in zip_longest(duties, duties[1:])
    ]
    has_transfer = any(leg.transfer for leg in pairing.legs)
    breaches = list(map(in_plain_words, past_breaches(crews, pairing)))
    return TripSheet(pairing.id, list(filter(None, facts)), lines, has_transfer, breaches)


def _leg(plan: Plan, pairing: Pairing, leg: Leg, is_past: bool) -> LegLine:
    flight, crews = leg.flight, plan.problem.crews
    how = "as passengers" if leg.deadhead else crews.fleet_of(flight)
    if leg.transfer:
        link = crews.links_of(pairing).get(ends_of(flight))
        how = f"{link.kind}, estimated times" if link else "estimated times"
    remarks = (
        how,
        "outside the period" if is_margin(leg, plan.problem.schedule) else "",
        "before the cut-off" if is_past else "",
    )
    cells = [
        flight.flight_id,
        flight.route,
        utc(flight.departure),
        utc(flight.arrival),
        local(flight.departure, flight.origin),
        local(flight.arrival, flight.destination),
        ", ".join(filter(None, remarks)),
    ]
    return LegLine(cells, leg.transfer)


def _times(duty: Duty, rules: Rules) -> str:
    sentences = [f"Duty of {format_duration(duty.release - duty.report)}."]
    for name, margin, minute, airport in (
        ("Report", rules.report_minutes, duty.report, duty.legs[0].flight.origin),
        ("Release", rules.release_minutes, duty.release, duty.legs[-1].flight.destination),
    ):
        if margin:
            sentences.append(f"{name} {utc(minute)} UTC (local: {local(minute, airport)}).")
    return " ".join(sentences)


def _rest(duty: Duty, following: Duty | None) -> str:
    airport = duty.legs[-1].flight.destination
    if following is None:
        return f"The trip ends at {airport}."
    length = format_duration(following.report - duty.release)
    if following.follows_break:
        return f"Break at home of {length}; resume at {following.legs[0].flight.origin}."
    return f"Layover of {length} at {airport}."
