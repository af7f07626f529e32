"""What a revision asks the planner to do, as rows.

docs/reference/command-line.md describes them.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from solver.files.exports.notes import ESTIMATES
from solver.files.exports.tables import Cell, Table, flight_cells
from solver.model import BidderChange, Changes, CrewChange, Flight, Leg, Pairing, Plan
from solver.model.flights.clock import to_datetime
from solver.model.pairing import leg_before_break

_HEADERS = [
    "pairing",
    "group",
    "change",
    "leg_change",
    "flight_id",
    "origin",
    "destination",
    "departure",
    "arrival",
    "deadhead",
    "old_departure",
    "old_arrival",
    "detail",
]
_THE_LIST = "the subcontract list"


class _Step(NamedTuple):
    """One thing to tell a crew, or to do about the subcontract list."""

    kind: str
    leg: Leg
    detail: str = ""
    was: Flight | None = None


def changes_table(plan: Plan) -> Table:
    """A row for each step, and one for each crew that has none. The crews to tell come first."""
    changes, steps = Changes.of(plan), _Steps(plan)
    rows: list[list[Cell]] = []
    for crew in dict.fromkeys([*changes.to_tell, *changes.crews]):
        whose: list[Cell] = [crew.id, _group(plan, crew), str(crew.fate)]
        own = sorted(steps.of_crew(crew), key=_order)
        rows += [[*whose, *_cells(step, _is_deadhead(step.leg))] for step in own]
        if not own:
            detail = "all its legs are history" if crew.new and crew.new.is_all_history else ""
            rows.append([*whose, *[None] * (len(_HEADERS) - len(whose) - 1), detail])
    listed = sorted(steps.of_list(changes), key=_order)
    return Table(_HEADERS, rows + [["", "", "subcontract", *_cells(step, "")] for step in listed])


def holds_changes(path: Path) -> bool:
    """Whether it is such a table, and not a file of the planner's that has the same name."""
    try:
        with path.open("rb") as file:
            return b"leg_change" in file.readline(500)
    except OSError:
        return path.is_file()  # It may be open in Excel, and must not stay unnoticed.


class _Steps:
    def __init__(self, plan: Plan) -> None:
        assert plan.problem.commitments
        self._commitments = plan.problem.commitments
        self._flights, self._revision = self._commitments.flights, self._commitments.revision
        self._holders = _holders(plan.pairings, plan.uncovered)
        before = _holders(self._revision.pairings, self._revision.uncovered)
        self._old_holders = {new: before.get(old) for old, new in self._flights.match.items()}
        """None for a margin flight that no crew operated."""

    def of_crew(self, crew: CrewChange) -> Iterator[_Step]:
        yield from (_Step("out", leg, self._where_to(leg)) for leg in crew.legs_out)
        yield from (_Step("in", leg, self._where_from(leg)) for leg in crew.legs_in)
        yield from (_Step("retimed", leg, was=was.flight) for was, leg in crew.retimed)
        if crew.new is None:
            return
        own = self._commitments.of(crew.new)
        old, new = leg_before_break(own.pairing) if own else None, leg_before_break(crew.new)
        if old and (new is None or new.flight != old.flight):
            yield _Step("break out", old, "no break follows this flight any more")
        if new and (old is None or new.flight != old.flight):
            yield _Step("break in", new, "the break follows this flight")

    def of_list(self, changes: Changes) -> Iterator[_Step]:
        for leg in map(Leg, changes.joining):
            is_past = self._revision.is_past(leg.flight)
            late = "; departed before the cut-off" if is_past else ""
            yield _Step("in", leg, self._where_from(leg) + late)
        awarded = {old for _, old, _ in changes.bidders_to_tell}
        for flight in changes.leaving:
            if crew := self._holders.get(flight):
                yield _Step("out", Leg(flight), f"to {crew}")
            elif flight not in awarded:
                yield _Step("out", Leg(flight), "cancelled")
        for old, new in changes.retimed:
            if old not in awarded:
                yield _Step("retimed", Leg(new), was=old)
        yield from map(_for_bidder, changes.bidders_to_tell)

    def _where_to(self, old: Leg) -> str:
        if (leg := self._flights.followed(old)) is None:
            return "cancelled"
        if leg.deadhead:
            return ""
        holder = self._holders.get(leg.flight)
        return f"to {holder}" if holder else "outside the period, and left with no crew"

    def _where_from(self, leg: Leg) -> str:
        if leg.deadhead:
            return ""
        if leg.flight not in self._old_holders:
            return "added to the schedule"
        holder = self._old_holders[leg.flight]
        return f"from {holder}" if holder else "had no crew, outside the old plan's period"


def _for_bidder(change: BidderChange) -> _Step:
    if change.new is None:
        return _Step("out", Leg(change.old), f"cancelled; tell {change.bidder}")
    return _Step("retimed", Leg(change.new), f"tell {change.bidder}", was=change.old)


def _holders(pairings: tuple[Pairing, ...], uncovered: tuple[Flight, ...]) -> dict[Flight, str]:
    operators = {flight: pairing.id for pairing in pairings for flight in pairing.operated}
    return dict.fromkeys(uncovered, _THE_LIST) | operators


def _group(plan: Plan, crew: CrewChange) -> str:
    if crew.new:
        return plan.problem.crews.group_of(crew.new).name
    return crew.old.group if crew.old else ""


def _order(step: _Step) -> int:
    return step.leg.flight.departure


def _is_deadhead(leg: Leg) -> str:
    return "yes" if leg.deadhead else "no"


def _cells(step: _Step, deadhead: str) -> list[Cell]:
    old = map(to_datetime, (step.was.departure, step.was.arrival)) if step.was else (None, None)
    detail = "; ".join(filter(None, (step.detail, ESTIMATES if step.leg.transfer else "")))
    return [step.kind, *flight_cells(step.leg.flight), deadhead, *old, detail]
