"""What the exports hold, as rows. A datetime with a zone is UTC, and one without is local."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from solver.files.exports.notes import (
    ESTIMATES,
    charge_statement,
    mixed_families_warning,
    regulation_statement,
    report_time_warning,
    revision_terms,
    transfer_count,
    transfers_note,
)
from solver.files.text import guard, one_line
from solver.model import Award, Changes, Flight, Leg, Pairing, Plan, Rules, Schedule
from solver.model.costs import parts_in_use
from solver.model.credit_hours import CreditHours, has_pay, paid_credit
from solver.model.flights.airports import local_time
from solver.model.flights.clock import HOUR, format_time, to_datetime
from solver.model.pay import Credit
from solver.model.rules.rules import DISCLAIMER
from solver.model.trips import Trips

Cell = str | float | datetime | None
Added = Mapping[str, Mapping[Flight, str]]
"""Further columns of the subcontract list, by header."""

_CLEAN = ["flight_id", "origin", "destination", "departure", "arrival"]
_DETAILS = ["block_hours", "departure_local", "arrival_local"]
_DUTY = ["leg", "duty", "deadhead", "duty_hours", "rest_after", "rest_after_hours"]
_TO_THE_MINUTE = len("2026-03-01T04:35")
_CREDIT = ["credit_hours", "credit_decided_by"]


class Table(NamedTuple):
    headers: list[str]
    rows: list[list[Cell]]


def cell_text(cell: Cell) -> str:
    if isinstance(cell, datetime):
        if cell.tzinfo:
            return f"{cell.isoformat()[:_TO_THE_MINUTE]}Z"
        return cell.isoformat(" ")[:_TO_THE_MINUTE]
    return guard(cell) if isinstance(cell, str) else "" if cell is None else str(cell)


def flights_table(flights: Sequence[Flight]) -> Table:
    extras = _extra_headers(flights, _CLEAN)
    return Table(_CLEAN + extras, [flight_cells(f) + _extras(f, extras) for f in flights])


def subcontract_table(
    plan: Plan, flights: Sequence[Flight] | None = None, added: Added | None = None
) -> Table:
    flights, added = plan.uncovered if flights is None else flights, added or {}
    costs, crews = plan.problem.costs, plan.problem.crews
    awards = plan.problem.steering.awards
    award_headers = [] if awards.keys().isdisjoint(plan.uncovered) else ["bidder", "price"]
    own = [*_DETAILS, *(["cost_to_subcontract"] if costs else []), *added, *award_headers]
    extras = _extra_headers(plan.problem.schedule.flights, _CLEAN)
    rows = [
        flight_cells(flight)
        + _extras(flight, extras)
        + _details(flight)
        + ([round(crews.subcontract_cost(flight), 2)] if costs else [])
        + [column.get(flight, "") for column in added.values()]
        + (_award_cells(awards.get(flight)) if award_headers else [])
        for flight in flights
    ]
    return Table(_CLEAN + apart_from(extras, own) + own, rows)


def _award_cells(award: Award | None) -> list[Cell]:
    return [award.bidder, award.price] if award else ["", None]


def pairings_table(plan: Plan) -> Table:
    crews, own = plan.problem.crews, ["pairing", *_CLEAN, *_DUTY, *_DETAILS, "group"]
    schedule = plan.problem.schedule
    extras = _extra_headers(schedule.all_flights, _CLEAN)
    last = [
        *(["history"] if plan.problem.revision else []),
        *(["margin"] if schedule.days else []),
        *(["transfer", "transfer_note"] if transfer_count(plan) else []),
    ]
    pay = _CREDIT if has_pay(crews) else []
    groups = (crews.group_of(pairing).name for pairing in plan.pairings)
    rows = [
        [
            name,
            *flight_cells(flight),
            *duty,
            *_details(flight),
            group,
            *_extras(flight, extras),
            *(_marks(pairing, place, schedule)[header] for header in last),
            # On the first leg alone, so that the column adds up.
            *(_credit_cells(None if place else paid_credit(crews, pairing)) if pay else []),
        ]
        for name, group, pairing in zip(plan.pairing_ids, groups, plan.pairings, strict=True)
        for place, (flight, duty) in enumerate(_legs(pairing, crews.rules_of(pairing)))
    ]
    return Table(own + apart_from(extras, own + last + pay) + last + pay, rows)


def _credit_cells(credit: Credit | None) -> list[Cell]:
    return [_hours(credit.minutes), credit.decided_by] if credit else [None, ""]


def is_margin(leg: Leg, schedule: Schedule) -> bool:
    return not (leg.transfer or schedule.is_in_period(leg.flight))


def _marks(pairing: Pairing, place: int, schedule: Schedule) -> dict[str, Cell]:
    """One leg's cells in the columns that only some plans have, by header."""
    leg = pairing.legs[place]
    return {
        "history": "yes" if place < pairing.history else "no",
        "margin": "yes" if is_margin(leg, schedule) else "no",
        "transfer": "yes" if leg.transfer else "no",
        "transfer_note": ESTIMATES if leg.transfer else "",
    }


def summary_table(plan: Plan, scenario: str = "") -> Table:
    summary, trips = plan.summary, Trips.of(plan)
    bounds: list[list[Cell]] = [
        ["No plan can cover more than (flights)", summary.most_coverable],
        ["Gap (%)", round(100 * summary.gap, 2)],
    ]
    rows: list[list[Cell]] = [
        ["Result", summary.headline],
        ["Schedule", plan.problem.schedule.title],
        ["Flights", summary.flights],
        ["Flights covered", summary.covered],
        ["Coverage (%)", round(100 * summary.coverage, 1)],
        *([] if plan.is_imported else bounds),
        ["Flights to subcontract", len(plan.uncovered)],
        ["Block hours to subcontract", _hours(sum(f.block_minutes for f in plan.uncovered))],
        ["Crews", summary.crews],
        ["Pairings with a break", trips.with_a_break],
        ["Deadheads", sum(pairing.deadheads for pairing in plan.pairings)],
    ]
    if breakdown := plan.cost_breakdown:
        parts = parts_in_use(breakdown) | {"total": breakdown.total}
        rows += [[f"Cost: {name}", round(amount, 2)] for name, amount in parts.items()]
    if breakdown and not plan.is_imported:
        rows.append(["No plan can cost less than", int(summary.cost_bound or 0)])
    rows += [["Run ended", summary.ending], ["Seconds", summary.seconds]]
    crews = plan.problem.crews
    rows.append(["Regulation", regulation_statement(crews)])
    if crews.counts_pilots:
        rows.append(["Pilots", sum(map(crews.size_of, plan.pairings))])
    as_good = f"as good{' after the charge' if plan.problem.revision else ''}{summary.assuming}"
    for staff, bound in (("crews", summary.crews_bound), ("pilots", summary.pilots_bound)):
        if bound is not None:
            rows.append([f"No plan {as_good} has fewer {staff} than", bound])
    rows.append(["Days away, in all", round(trips.days_away, 1)])
    if trips.longest_layover_hours is not None:
        rows.append(["Longest layover (hours)", round(trips.longest_layover_hours, 2)])
    rows += _credit_rows(plan) + _revision_rows(plan)
    warnings = mixed_families_warning(crews, plan.pairings), report_time_warning(crews)
    rows += [["Note", note] for note in (*plan.notes, *warnings, DISCLAIMER) if note]
    if scenario:
        rows.append(["Scenario", one_line(scenario)])  # Late, so that no released cell moves.
    rows += _period_and_transfer_rows(plan, trips) + _repair_rows(plan)
    return Table(["Figure", "Value"], rows)


def _credit_rows(plan: Plan) -> list[list[Cell]]:
    credit = CreditHours.of(plan.problem.crews, plan.pairings)
    if credit is None:
        return []
    return [
        ["Credit hours paid", round(credit.paid, 2)],
        ["Hours flown for that credit", round(credit.flown, 2)],
        ["Credit beyond the hours flown (%)", credit.percent_beyond_flown],
    ]


def _period_and_transfer_rows(plan: Plan, trips: Trips) -> list[list[Cell]]:
    schedule = plan.problem.schedule
    rows: list[list[Cell]] = []
    if schedule.days:
        rows += [
            ["Period", schedule.period],
            ["Flights around the period, not counted", len(schedule.margins)],
            ["Crews that set out before the period", trips.set_out_before],
            ["Crews that end after the period", trips.end_after],
        ]
    if note := transfers_note(plan):
        rows += [["Transfers, among the deadheads", transfer_count(plan)], ["Note", note]]
    return rows


def _revision_rows(plan: Plan) -> list[list[Cell]]:
    revision, summary = plan.problem.revision, plan.summary
    if revision is None:
        return []
    in_money, changes = plan.problem.costs is not None, Changes.of(plan)
    given = summary.assuming + ("" if revision.now is None else " that leave the past as it is")
    limits = "limits on coverage and cost" if in_money else "limit on coverage"
    bounds = (
        f"They are for all legal plans{given}. The gap and the {limits} leave out the charge for "
        "changes, so part of the gap may be the price of keeping pairings. The result at the top "
        "counts the charge."
    )
    charge = "not in the total cost" if in_money else "flights"
    weight: list[Cell] = ["Weight of a change (flights)", revision.change_cost]
    return [
        ["Revises", revision.parent or "an earlier plan"],
        ["Cut-off", "none" if revision.now is None else format_time(revision.now)],
        ["Changes", f"{changes.headline} {changes}"],
        *([] if in_money else [weight]),
        [f"Charge for changes ({charge})", round(summary.charge, 2)],
        ["What the bounds assume", bounds],
    ]


def _repair_rows(plan: Plan) -> list[list[Cell]]:
    if plan.problem.revision is None:
        return []
    changes = Changes.of(plan)
    notes: list[list[Cell]] = [["Note", sentence] for sentence in revision_terms(plan.problem)]
    return [
        ["Crews to tell, soonest first", ", ".join(crew.id for crew in changes.to_tell) or "none"],
        ["Flights that lose their crew", len(changes.lost)],
        ["What is charged", charge_statement(plan.problem)],
        *notes,
    ]


def skipped_table(schedule: Schedule) -> Table:
    rows: list[list[Cell]] = [[b.file, b.row, b.column, b.value, b.cause] for b in schedule.skipped]
    return Table(["File", "Row", "Column", "Value", "Cause"], rows)


def with_warning(table: Table, schedule: Schedule) -> Table:
    """For CSV, which has nowhere but a column to say that rows of the schedule were skipped."""
    warning = schedule.skipped_warning
    if not warning:
        return table
    headers = [*apart_from(table.headers, ["warning"]), "warning"]
    return Table(headers, [[*row, warning] for row in table.rows])


def _legs(pairing: Pairing, rules: Rules) -> Iterator[tuple[Flight, list[Cell]]]:
    duties, count = pairing.duties(rules), 0
    for number, (duty, following) in enumerate(zip(duties, [*duties[1:], None], strict=True), 1):
        for leg in duty.legs:
            count += 1
            rest: list[Cell] = ["", None]
            if leg is not duty.legs[-1]:
                gap = pairing.legs[count].flight.departure - leg.flight.arrival
                rest = ["connection", _hours(gap)]
            elif following:
                kind = "break" if following.follows_break else "layover"
                rest = [kind, _hours(following.report - duty.release)]
            deadhead = "yes" if leg.deadhead else "no"
            yield leg.flight, [count, number, deadhead, _hours(duty.release - duty.report), *rest]


def _hours(minutes: float) -> float:
    return round(minutes / HOUR, 2)


def flight_cells(flight: Flight) -> list[Cell]:
    times = map(to_datetime, (flight.departure, flight.arrival))
    return [flight.flight_id, flight.origin, flight.destination, *times]


def local_times(flight: Flight) -> list[Cell]:
    """The departure and the arrival, each None at an unknown airport."""
    local = (
        local_time(flight.departure, flight.origin),
        local_time(flight.arrival, flight.destination),
    )
    return [time and time.replace(tzinfo=None) for time in local]


def _details(flight: Flight) -> list[Cell]:
    return [_hours(flight.block_minutes), *local_times(flight)]


def _extra_headers(flights: Sequence[Flight], taken: list[str]) -> list[str]:
    return list(dict.fromkeys(name for f in flights for name in f.extra if name not in taken))


def apart_from(headers: list[str], taken: list[str]) -> list[str]:
    return [f"{header} (in file)" if header in taken else header for header in headers]


def _extras(flight: Flight, headers: list[str]) -> list[Cell]:
    return [flight.extra.get(header, "") for header in headers]
