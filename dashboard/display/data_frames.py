"""Tables for the screen. The downloads have their own, in solver.files."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import pandas as pd

from dashboard.display.wording import from_and_to
from solver.files import local_time
from solver.model import Duty, Flight, Leg, Measure, Pairing, Rules, Summary, measure_pairing
from solver.model.crews.crews import Crews
from solver.model.crews.links import ends_of
from solver.model.flights.clock import HOUR, format_duration, to_datetime

_TIME = "%a %d %b %H:%M"
_ITINERARY_COLUMNS = (
    "Duty",
    "Activity",
    "Flight",
    "Route",
    "Start (UTC)",
    "End (UTC)",
    "Start (local)",
    "End (local)",
    "Length",
)


def flights_table(flights: Sequence[Flight]) -> pd.DataFrame:
    """A row for each flight, with the user's own columns last."""
    table = pd.DataFrame(
        {
            "Flight": [flight.flight_id for flight in flights],
            "From": [flight.origin for flight in flights],
            "To": [flight.destination for flight in flights],
            "Departure (UTC)": pd.to_datetime([60 * f.departure for f in flights], unit="s"),
            "Arrival (UTC)": pd.to_datetime([60 * f.arrival for f in flights], unit="s"),
            "Block (h)": [flight.block_minutes / HOUR for flight in flights],
        }
    )
    for name in dict.fromkeys(name for flight in flights for name in flight.extra):
        heading = f"{name} (yours)" if name in (*table, "Family", "Lot", "Why") else name
        table[heading] = [flight.extra.get(name, "") for flight in flights]
    return table


def summary_row(summary: Summary) -> dict[str, float]:
    """A plan's figures by heading. Those that it lacks, such as a cost, are left out."""
    is_bounded = not summary.is_imported
    must_fly = None if summary.must_fly_bound is None else summary.must_fly_covered
    figures = {
        "Covered (flights)": summary.covered,
        "Coverage (%)": round(100 * summary.coverage, 1),
        "Bound (flights)": summary.most_coverable if is_bounded else None,
        "Crews": summary.crews,
        "Bound (crews)": summary.crews_bound,
        "Pilots": summary.pilots,
        "Bound (pilots)": summary.pilots_bound,
        "Must-fly covered": must_fly,
        "Gap (%)": round(100 * summary.gap, 1) if is_bounded else None,
        "Pairings not kept": summary.changes,
    }
    row = {label: figure for label, figure in figures.items() if figure is not None}
    if summary.cost is not None:
        row["Total cost"] = round(summary.cost)
        if is_bounded:
            row["Lower bound on cost"] = int(summary.cost_bound or 0)
    return row


def itinerary_table(pairing: Pairing, crews: Crews) -> pd.DataFrame:
    duties = pairing.duties(crews.rules_of(pairing))
    rows = list(_leg_rows(duties[0], 1, pairing, crews))
    for number, (before, after) in enumerate(pairwise(duties), start=2):
        rows += [_rest_row(before, after), *_leg_rows(after, number, pairing, crews)]
    return pd.DataFrame(rows, columns=list(_ITINERARY_COLUMNS))


def limits_table(pairing: Pairing, rules: Rules) -> pd.DataFrame:
    """For each rule, the place where the pairing comes closest to it. The tightest is first."""
    closest: dict[str, Measure] = {}
    for measure in sorted(measure_pairing(pairing, rules), key=lambda measure: measure.slack):
        if measure.limit:
            closest.setdefault(measure.rule, measure)
    specs = rules.specs()
    return pd.DataFrame(
        {
            "Rule": specs[measure.rule].label,
            "Closest at": measure.what[0].upper() + measure.what[1:],
            "Value": measure.value_text,
            "Limit": measure.format(measure.limit),
            "To spare": measure.slack_text,
            "Closeness": _closeness(measure),
        }
        for measure in sorted(closest.values(), key=_closeness, reverse=True)
    )


def _closeness(measure: Measure) -> float:
    smaller, larger = sorted((measure.value, measure.limit))
    return 100 * smaller / larger


def _leg_rows(duty: Duty, number: int, pairing: Pairing, crews: Crews) -> Iterator[list[str]]:
    for leg in duty.legs:
        flight = leg.flight
        yield [
            str(number),
            _activity(leg, pairing, crews),
            _means(flight, pairing, crews) if leg.transfer else flight.flight_id,
            from_and_to(flight),
            *_times(flight.departure, flight.origin, flight.arrival, flight.destination),
        ]


def _activity(leg: Leg, pairing: Pairing, crews: Crews) -> str:
    activity = "Transfer" if leg.transfer else "Deadhead" if leg.deadhead else "Operate"
    if leg in pairing.legs[: pairing.history]:
        return f"{activity} (history)"
    is_margin = not (leg.deadhead or crews.schedule.is_in_period(leg.flight))
    return f"{activity} (margin)" if is_margin else activity


def _means(transfer: Flight, pairing: Pairing, crews: Crews) -> str:
    """Empty for a transfer in a crew's history whose link has since gone."""
    link = crews.links_of(pairing).get(ends_of(transfer))
    return link.kind.capitalize() if link else ""


def _rest_row(before: Duty, after: Duty) -> list[str]:
    start, end = before.legs[-1].flight.destination, after.legs[0].flight.origin
    what = ["Break", "", "At home"] if after.follows_break else ["Layover", "", start]
    return ["", *what, *_times(before.release, start, after.report, end)]


def _times(start: float, start_airport: str, end: float, end_airport: str) -> list[str]:
    local = [local_time(round(start), start_airport), local_time(round(end), end_airport)]
    return [
        *(to_datetime(minute).strftime(_TIME) for minute in (start, end)),
        *(moment.strftime(_TIME) if moment else "zone unknown" for moment in local),
        f"{'overlap of ' if end < start else ''}{format_duration(abs(end - start))}",
    ]
