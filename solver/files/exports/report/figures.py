"""The figures and notes on the report's first page."""

from solver.files.exports.group_table import group_rows
from solver.files.exports.notes import (
    charge_statement,
    mixed_families_warning,
    report_time_warning,
    revision_terms,
    transfers_note,
)
from solver.files.exports.report.wording import Listing, listing
from solver.files.exports.tables import Cell
from solver.model import Costs, Plan
from solver.model.costs import parts_in_use, placeholder_rates
from solver.model.credit_hours import credit_statement
from solver.model.crews.groups import ALL_CREWS
from solver.model.flights.clock import HOUR, to_datetime
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count, listed
from solver.model.trips import Trips

_GROUPS = {
    "Group": "name",
    "Fleets": "fleets",
    "Base": "base",
    "May operate": "flights",
    "Covers": "covered",
    "Crews": "crews",
    "Most crews": "max_crews",
    "Pilots": "pilots",
}


def tiles(plan: Plan) -> list[tuple[str, str, str]]:
    """Each is a label, a figure and a line under it."""
    summary, crews = plan.summary, plan.problem.crews
    hours = sum(flight.block_minutes for flight in plan.uncovered) / HOUR
    pilots = count(sum(map(crews.size_of, plan.pairings)), "pilot") if crews.counts_pilots else ""
    whole = "period" if plan.problem.schedule.days else "schedule"
    found = [
        ("Flights covered", f"{summary.covered:,}", f"{summary.coverage:.1%} of the {whole}"),
        ("Flights to subcontract", f"{len(plan.uncovered):,}", f"{hours:,.1f} block hours"),
        ("Crews", f"{summary.crews:,}", pilots or "one pairing each"),
    ]
    if breakdown := plan.cost_breakdown:
        found.append(("Total cost", f"{breakdown.total:,.0f}", "with subcontracting"))
    return found


def notes(plan: Plan) -> list[str]:
    crews = plan.problem.crews
    warnings = mixed_families_warning(crews, plan.pairings), report_time_warning(crews)
    found = *plan.notes, *warnings, _placeholders(plan), transfers_note(plan)
    return [in_plain_words(note) for note in found if note]


def trips(plan: Plan) -> str:
    return f"{Trips.of(plan)} {credit_statement(plan.problem.crews, plan.pairings)}".strip()


def groups(plan: Plan) -> Listing | None:
    crews = plan.problem.crews
    if crews.groups == (ALL_CREWS,):
        return None
    rows = [{h: _shown(cell) for h, cell in row.items()} for row in group_rows(plan, _GROUPS)]
    return listing([rows], ("May operate", "Covers", "Crews", "Most crews", "Pilots"))


def costs(plan: Plan) -> Listing | None:
    if not (breakdown := plan.cost_breakdown):
        return None
    parts = parts_in_use(breakdown) | {"total": breakdown.total}
    row = {key.capitalize(): f"{value:,.0f}" for key, value in parts.items()}
    return listing([[row]], list(row))


def terms(plan: Plan) -> str:
    """What a revision revises, and how freely."""
    revision = plan.problem.revision
    if revision is None:
        return ""
    sentences = [f"This plan revises {revision.parent or 'an earlier plan'}."]
    if revision.now is not None:
        now = to_datetime(revision.now)
        sentences.append(f"Nothing changes before the cut-off, {now.day} {now:%b %Y %H:%M} UTC.")
    sentences += [*revision_terms(plan.problem), charge_statement(plan.problem)]
    if plan.problem.costs:
        charge = f"{plan.summary.charge:,.0f}"
        sentences.append(f"The charge for changes, {charge}, is not in the total cost.")
    return " ".join(sentences)


def _shown(cell: Cell) -> str:
    return f"{cell:,}" if isinstance(cell, int) else str(cell or "")


def _placeholders(plan: Plan) -> str:
    problem, defaults = plan.problem, Costs().values()
    used = [rates.values() for g in problem.crews.groups if (rates := problem.crews.costs_of(g))]
    labels = [
        Costs.specs()[key].label.lower()
        for key in placeholder_rates(bool(problem.revision))
        if any(rates[key] == defaults[key] for rates in used)
    ]
    return f"These rates are at their placeholder values: {listed(labels)}." if labels else ""
