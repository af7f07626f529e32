"""Plans priced at the rates on screen, and what those prices leave unsaid."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.model import CostBreakdown, Costs, Plan
from solver.model.costs import placeholder_rates
from solver.model.credit_hours import CreditHours
from solver.model.crews.groups import CrewGroup
from solver.model.text.wording import listed


def priced(plan: Plan, rates: Costs) -> CostBreakdown:
    """A plan's cost at these rates, whatever its objective. Groups' and flights' own prices win."""
    return replace(plan.problem, costs=rates).crews.cost(plan.pairings, plan.uncovered)


def has_same_flights(plan: Plan, other: Plan) -> bool:
    return plan.problem.schedule.flights == other.problem.schedule.flights


def credit_hours(plan: Plan, rates: Costs) -> CreditHours | None:
    """The credit that `priced` charges for. None if no group has pay."""
    return CreditHours.of(replace(plan.problem, costs=rates).crews, plan.pairings)


def placeholders_left(rates: Costs) -> list[str]:
    """The keys of the rates that count towards a total cost, and are still placeholders."""
    changed = rates.differences(Costs())
    return [key for key in placeholder_rates(is_revision=False) if key not in changed]


def placeholder_note(rates: Costs) -> str:
    """A warning that some rates are still defaults. Empty once the planner has set them all."""
    labels = [Costs.specs()[key].label for key in placeholders_left(rates)]
    if len(labels) == len(placeholder_rates(is_revision=False)) and not rates.has_pay:
        return "The rates are placeholders, not market rates. Enter yours on the Costs page."
    return f"Still at a placeholder rate: {', '.join(labels)}." if labels else ""


def price_notes(plans: Mapping[int, Plan], groups_on_screen: Sequence[CrewGroup]) -> list[str]:
    """Caveats on comparing these scenarios' costs. They come by id, with the base first."""
    base = next(iter(plans.values()))
    now = {group.name: group.costs for group in groups_on_screen if group.costs}
    concerned: dict[str, list[str]] = {}
    for number, plan in plans.items():
        for note in _notes(plan, base, now):
            concerned.setdefault(note, []).append(f"#{number}")
    return [f"{', '.join(numbers)}: {note}" for note, numbers in concerned.items()]


def _notes(plan: Plan, base: Plan, own_rates_now: Mapping[str, object]) -> list[str]:
    groups, notes = plan.problem.crews.groups, []
    if not has_same_flights(plan, base):
        notes.append("other flights than the base's, so no saving is given.")
    elif _quotes(plan) != _quotes(base):
        notes.append("the file's subcontract costs differ from the base's, and enter the saving.")
    if any(quote is not None for quote in _quotes(plan)):
        notes.append("a flight with a subcontract cost in the file keeps it.")
    if own := [group.name for group in groups if group.costs]:
        notes.append(f"the own rates of {listed(own)} are those saved with the scenario.")
    if since := [g.name for g in groups if own_rates_now.get(g.name, g.costs) != g.costs]:
        notes.append(f"the rates that the Crews page now gives {listed(since)} are not used.")
    if plan.problem.revision:
        notes.append("the cost includes what has been flown, and no charge for changes.")
    return notes


def _quotes(plan: Plan) -> list[float | None]:
    return [flight.subcontract_cost for flight in plan.problem.schedule.flights]
