"""plan.json, format 1. docs/reference/command-line.md describes it."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Any

from solver.files.disk.atomic import mend_folder, read_bytes, write_atomically
from solver.files.exports.notes import ESTIMATES, transfer_count
from solver.files.plans.flights_json import (
    Document,
    awards_to_dict,
    flight_to_dict,
    links_to_list,
    list_field,
    pairing_to_dict,
    period_to_dict,
    read_awards,
    read_flights,
    read_links,
    read_pairing,
    read_period,
    read_time,
)
from solver.files.plans.indented_json import indented_json
from solver.files.plans.json_fields import checked, record
from solver.files.settings.crews_file import groups_from_list, groups_to_list
from solver.files.text import decode
from solver.model import (
    Costs,
    CrewGroup,
    Flight,
    InputError,
    Link,
    Pairing,
    Period,
    Plan,
    Problem,
    Progress,
    Revision,
    Rules,
    Schedule,
    SolveOptions,
    Steering,
    StopReason,
    Summary,
    Violation,
)
from solver.model.crews.groups import ALL_CREWS
from solver.model.flights.clock import format_time
from solver.model.flights.schedule import BadRow, by_departure
from solver.model.objective import score
from solver.model.pairing import pairing_ids
from solver.model.short_breaks import short_break_notes, short_breaks
from solver.model.text.plain_words import Message, message, worded
from solver.model.text.wording import quoted
from solver.model.trips import Trips

FORMAT = 1
_MALFORMED = ("break_position", "history", "unknown_group")
"""Faults that no import makes. An imported plan opens with any other."""


@dataclass(frozen=True)
class Claims:
    """What a plan file says, unchecked. Only the pairings need be there."""

    ids: list[str]
    pairings: list[Pairing]
    rules: Document | None
    summary: Document
    uncovered: list[Flight] | None
    groups: tuple[CrewGroup, ...]
    """A file that names none has one, of all crews."""
    max_crews: int | None
    revision: Revision | None
    period: Period | None
    links: tuple[Link, ...]
    unmatched: tuple[Violation, ...]


def plan_to_dict(plan: Plan) -> Document:
    """The whole `plan`, with its schedule and rules, as the document in plan.json."""
    problem, scheduled = plan.problem, set(plan.problem.schedule.all_flights)
    options = asdict(plan.options)
    options["time_limit"] = min(options["time_limit"], 1e9)  # JSON has no infinity
    return {
        "format": FORMAT,
        "rules": problem.rules.to_dict(),
        "groups": groups_to_list(problem.crews.groups),
        "groups_by_family": problem.crews.are_made,
        "summary": {**asdict(plan.summary), "gap": None if plan.is_imported else plan.summary.gap},
        "by_group": [{**vars(figures), "group": figures.group.name} for figures in plan.by_group],
        "pairings": [
            {
                **pairing_to_dict(replace(pairing, group=problem.crews.group_of(pairing).name)),
                **_beyond_the_schedule(pairing, scheduled),
                **({"edited": True} if pairing in plan.edited else {}),
            }
            for pairing in plan.pairings
        ],
        "uncovered": [flight_to_dict(flight) for flight in plan.uncovered],
        "notes": list(plan.notes),
        **(
            {"unmatched": [[v.pairing, v.detail] for v in plan.unmatched]} if plan.unmatched else {}
        ),
        "plain_notes": {note: note.plain for note in plan.notes if isinstance(note, Message)},
        **_about(problem.schedule),
        **_across_the_ends(plan),
        **({"transfer_note": ESTIMATES} if transfer_count(plan) else {}),
        "links": links_to_list(problem.links),
        "steering": steering_to_dict(problem.steering),
        "costs": problem.costs.to_dict() if problem.costs else None,
        "cost_breakdown": asdict(plan.cost_breakdown) if plan.cost_breakdown else None,
        "options": options,
        "history": [asdict(record) for record in plan.history],
        "last_number": plan.last_number,
        "revision": problem.revision and revision_to_dict(problem.revision),
    }


def plan_json(plan: Plan) -> bytes:
    """The contents of plan.json for `plan`."""
    return f"{indented_json(plan_to_dict(plan))}\n".encode()


def parse_json(content: bytes, name: str) -> Document:
    try:
        return json.loads(decode(content)[0])
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}.") from error


def claims_from_dict(document: Document) -> Claims:
    with _as_input_error():
        if checked(document, dict, "the plan").get("format", FORMAT) != FORMAT:
            raise InputError(
                f"The plan has format {quoted(document['format'])}, and this version reads "
                f"format {FORMAT}. Upgrade Cargo Crew Planner to open it."
            )
        pairings = [
            checked(p, dict, "a pairing") for p in list_field(document, "pairings", required=True)
        ]
        numbered = zip(map(read_pairing, pairings), pairing_ids(len(pairings)), strict=True)
        named = [replace(pairing, id=pairing.id or default) for pairing, default in numbered]
        revision = document.get("revision")
        if revision is not None and len({pairing.id for pairing in named}) < len(named):
            raise InputError("The plan is a revision, and gives one id to two pairings.")
        has_list = document.get("uncovered") is not None
        groups = document.get("groups")
        cap = checked(document.get("steering", {}), dict, "steering").get("max_crews")
        return Claims(
            ids=[pairing.id for pairing in named],
            pairings=named,
            rules=checked(document["rules"], dict, "rules") if "rules" in document else None,
            summary=checked(document.get("summary", {}), dict, "summary"),
            uncovered=list(read_flights(document, "uncovered")) if has_list else None,
            groups=(ALL_CREWS,) if groups is None else groups_from_list(groups),
            max_crews=Steering(max_crews=cap).max_crews,
            revision=None if revision is None else revision_from_dict(revision),
            period=read_period(document),
            links=read_links(document),
            unmatched=tuple(
                Violation(checked(name, str, "an id"), "unknown_flight", checked(leg, str, "a leg"))
                for name, leg in list_field(document, "unmatched")
            ),
        )


def plan_from_dict(document: Document) -> Plan:
    """The plan in `document`, as from `plan_to_dict`. A bad one raises `InputError`."""
    claims = claims_from_dict(document)
    with _as_input_error():
        if claims.uncovered is None:
            raise KeyError("uncovered")
        operated = dict.fromkeys(flight for p in claims.pairings for flight in p.operated)
        for flight in _unscheduled(document, claims):
            operated.pop(flight, None)
        schedule = _read_schedule(document, (*operated, *claims.uncovered))
        problem = _read_problem(document, schedule, claims)
        violations = problem.updated({"max_crews": None}).violations(claims.pairings)
        if claims.summary.get("stop_reason") == StopReason.IMPORTED:
            violations = [each for each in violations if each.rule in _MALFORMED]
        excused = short_breaks(problem, claims.pairings) if violations else []
        if violations := [each for each in violations if each not in excused]:
            raise InputError(
                message("The plan is not legal under its own rules. {}", violations[0])
            )
        notes = _read_notes(document)
        flags = (checked(p.get("edited", False), bool, "edited") for p in document["pairings"])
        plan = Plan(
            problem,
            tuple(problem.crews.placed(claims.pairings)),
            record(Summary, claims.summary, "summary"),
            record(SolveOptions, document.get("options", {}), "options"),
            tuple(record(Progress, each, "history") for each in list_field(document, "history")),
            (*(note for note in short_break_notes(excused) if note not in notes), *notes),
            edited=frozenset(compress(claims.pairings, flags)),
            last_number=checked(document.get("last_number", 0), int, "last_number"),
            unmatched=claims.unmatched,
        )
        _check_figures(plan)
        return plan if "locked" in claims.summary else _with_assumptions(plan)


def steering_to_dict(steering: Steering) -> Document:
    return {
        "must_fly": [flight_to_dict(flight) for flight in by_departure(steering.must_fly)],
        "subcontracted": [
            flight_to_dict(flight) for flight in by_departure(steering.subcontracted)
        ],
        "locked": [pairing_to_dict(pairing) for pairing in steering.locked],
        "max_crews": steering.max_crews,
        **awards_to_dict(steering.awards),
    }


def steering_from_dict(document: Document) -> Steering:
    return Steering(
        frozenset(read_flights(checked(document, dict, "steering"), "must_fly")),
        frozenset(read_flights(document, "subcontracted")),
        tuple(map(read_pairing, list_field(document, "locked"))),
        document.get("max_crews"),
        read_awards(document),
    )


def revision_to_dict(revision: Revision) -> Document:
    return {
        "parent": revision.parent,
        "now": None if revision.now is None else format_time(revision.now),
        "change_cost": revision.change_cost,
        "last_number": revision.last_number,
        "pairings": [pairing_to_dict(pairing) for pairing in revision.pairings],
        "uncovered": [flight_to_dict(flight) for flight in revision.uncovered],
        "commercial": [flight_to_dict(flight) for flight in revision.commercial],
        "margins": [flight_to_dict(flight) for flight in revision.margins],
        "notice": None if revision.has_early_terms else revision.notice,
        "unavailable": sorted(revision.unavailable),
        **awards_to_dict(revision.awards),
    }


def revision_from_dict(document: Document) -> Revision:
    has_now = checked(document, dict, "revision").get("now") is not None
    notice = checked(document.get("notice"), float | None, "notice")
    return Revision(
        tuple(map(read_pairing, list_field(document, "pairings", required=True))),
        read_flights(document, "uncovered"),
        read_flights(document, "commercial"),
        read_time(document, "now") if has_now else None,
        checked(
            document.get("change_cost", 0.5 if notice is None else Revision.change_cost),
            float,
            "change_cost",
        ),
        checked(document.get("parent", ""), str, "parent"),
        checked(document.get("last_number", 0), int, "last_number"),
        read_flights(document, "margins"),
        notice or 0,
        frozenset(checked(name, str, "an id") for name in list_field(document, "unavailable")),
        has_early_terms=notice is None,
        awards=read_awards(document),
    )


def schedule_to_dict(schedule: Schedule) -> Document:
    """A schedule without a plan, in the fields that a plan uses."""
    return {"flights": [flight_to_dict(flight) for flight in schedule.flights], **_about(schedule)}


def schedule_from_dict(document: Document) -> Schedule:
    return _read_schedule(document, read_flights(document, "flights"))


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"The plan file lacks the field {error}.") from error
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"The plan file is not laid out as a plan: {error}.") from error


def _read_problem(document: Document, schedule: Schedule, claims: Claims) -> Problem:
    rates = checked(document.get("costs"), dict | None, "costs")
    problem = Problem(
        schedule,
        Rules().updated(claims.rules or {}),
        steering_from_dict(document.get("steering", {})),
        None if rates is None else Costs().updated(rates),
        revision=claims.revision,
        links=claims.links,
    )
    by_family = document.get("groups_by_family", document.get("groups") is None)
    # Another version may tell families apart otherwise, and then the stored groups stand.
    if checked(by_family, bool, "groups_by_family") and problem.crews.groups == claims.groups:
        return problem
    return replace(problem, groups=claims.groups)


def _read_notes(document: Document) -> list[str]:
    """A note that has no wording with labels, as in an older file, is shown as it is stored."""
    plain = checked(document.get("plain_notes", {}), dict, "plain_notes")
    notes = (checked(note, str, "a note") for note in list_field(document, "notes"))
    return [worded(note, checked(plain.get(note, note), str, "a plain note")) for note in notes]


def _with_assumptions(plan: Plan) -> Plan:
    """An older plan's bound made these assumptions too, but its summary did not record them."""
    steering = plan.problem.steering
    must_fly = score(plan.problem, plan.pairings).must_fly
    locked = len(set(steering.locked) & set(plan.pairings))
    return replace(plan, summary=replace(plan.summary, must_fly_covered=must_fly, locked=locked))


def _check_figures(plan: Plan) -> None:
    summary, problem = plan.summary, plan.problem
    money = [summary.cost, summary.cost_bound]
    money += [amount for r in plan.history for amount in (r.cost, r.lp_cost, r.cost_bound)]
    if any((amount is None) != (problem.costs is None) for amount in money):
        raise ValueError(
            "cost, lp_cost and cost_bound must be numbers with costs, and null without"
        )
    flights = len(problem.schedule)
    counts = (flights, flights - len(plan.uncovered), len(plan.pairings))
    agrees = (summary.flights, summary.covered, summary.crews) == counts
    if problem.costs and plan.cost_breakdown:
        # The solver works down from the cost of no crews at all, and rounds on that scale.
        scale = problem.crews.cost([], problem.schedule.flights).total
        agrees &= math.isclose(
            summary.cost or 0, plan.cost_breakdown.total, rel_tol=1e-4, abs_tol=1 + 1e-9 * scale
        )
    agrees &= summary.covered <= summary.upper_bound < flights + 1
    if not agrees or not _has_true_changes(plan) or summary.beats_its_bounds:
        raise InputError("The plan's summary does not agree with its pairings.")


def _has_true_changes(plan: Plan) -> bool:
    summary, commitments = plan.summary, plan.problem.commitments
    counts = summary.changes, summary.homecomings
    if commitments is None:
        return counts == (None, 0) and not summary.charge and summary.room_after_charge is None
    changed = commitments.not_kept(plan.pairings)
    charge = commitments.charge(plan.pairings)
    return (
        counts == (len(changed), commitments.homecomings(plan.pairings))
        and math.isclose(summary.charge, charge, rel_tol=1e-6, abs_tol=1e-6)
        and summary.room_after_charge is not None
    )


def _about(schedule: Schedule) -> Document:
    return {
        "schedule": {"name": schedule.name, "skipped": [asdict(row) for row in schedule.skipped]},
        "commercial": [flight_to_dict(flight) for flight in schedule.commercial],
        "period": schedule.days and period_to_dict(schedule.days),
        "margins": [flight_to_dict(flight) for flight in schedule.margins],
    }


def _across_the_ends(plan: Plan) -> Document:
    if plan.problem.schedule.days is None:
        return {}
    trips = Trips.of(plan)
    return {"crews_before_period": trips.set_out_before, "crews_after_period": trips.end_after}


def _beyond_the_schedule(pairing: Pairing, scheduled: set[Flight]) -> Document:
    """A reader rebuilds the schedule from the pairings, and must leave these legs out."""
    flown = enumerate(pairing.legs[: pairing.history], start=1)
    numbers = [n for n, leg in flown if not leg.deadhead and leg.flight not in scheduled]
    return {"unscheduled": numbers} if numbers else {}


def _unscheduled(document: Document, claims: Claims) -> Iterator[Flight]:
    for given, pairing in zip(document["pairings"], claims.pairings, strict=True):
        numbers = list_field(given, "unscheduled")
        flown = enumerate(pairing.legs[: pairing.history], start=1)
        yield from (leg.flight for n, leg in flown if n in numbers)


def _read_schedule(document: Document, flights: tuple[Flight, ...]) -> Schedule:
    about = checked(document.get("schedule", {}), dict, "schedule")
    margins = read_flights(document, "margins")
    listed = set(margins)  # `flights` may come from the pairings, which operate some margins too.
    return Schedule(
        tuple(flight for flight in flights if flight not in listed),
        read_flights(document, "commercial"),
        checked(about.get("name", ""), str, "schedule.name"),
        tuple(record(BadRow, row, "schedule.skipped") for row in list_field(about, "skipped")),
        read_period(document),
        margins,
    )


def save_plan(plan: Plan, path: str | Path) -> None:
    """Write `plan`, with its schedule and rules, to the file `path`, in the form of plan.json."""
    mend_folder(Path(path).parent)
    write_atomically(Path(path), plan_json(plan))


def load_plan(path: str | Path) -> Plan:
    """The plan in the file `path`. Raises `InputError` if it is unreadable or illegal."""
    return plan_from_dict(plan_document(Path(path)))


def plan_document(path: Path) -> dict[str, Any]:
    """The file's JSON, not yet validated. A killed command may have left the file hidden."""
    mend_folder(path.parent)
    return parse_json(read_bytes(path), str(path))
