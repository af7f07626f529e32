"""What a plan costs, for the least-cost objective."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any, NamedTuple, Self

from solver.model.crews.links import Links, ends_of
from solver.model.flights.clock import DAY, HOUR
from solver.model.flights.schedule import Flight
from solver.model.pairing import Pairing
from solver.model.rules.rules import Rules
from solver.model.settings import Settings, Spec, setting

PLACEHOLDER = "A placeholder: enter your own rate"


def _rate(default: float, label: str, unit: str, help: str, step: float) -> Any:
    spec = Spec(label, unit, "Costs", help, PLACEHOLDER, highest=1e12, step=step)
    return setting(default, spec)


@dataclass(frozen=True)
class CostBreakdown:
    """A plan's cost, by what it is for."""

    subcontracting: float
    """Of the flights that no crew operates."""
    crews: float
    """The fixed charge for each pairing."""
    days_away: float
    """For the pairings' spans, less their breaks."""
    layovers: float
    """For hotels and transport."""
    deadheads: float
    """For the legs that crews travel as passengers."""
    breaks: float
    """For travel home and back."""

    @property
    def total(self) -> float:
        """The sum of the parts. A revision's charge for changes is not among them."""
        return sum(astuple(self))


@dataclass(frozen=True)
class Costs(Settings):
    """Rates in any one currency. The defaults are placeholders. `specs()` describes each rate."""

    cost_per_block_hour: float = _rate(
        1500,
        "Subcontracting",
        "per block hour",
        "For a flight that has no cost of its own in your file.",
        100,
    )
    cost_per_crew: float = _rate(20000, "Crew", "per pairing", "Fixed for each pairing.", 1000)
    cost_per_day_away: float = _rate(
        1000, "Day away", "per day", "For the span less the break, part days pro rata.", 100
    )
    cost_per_layover: float = _rate(600, "Layover", "per layover", "Hotels and transport.", 100)
    cost_per_deadhead: float = _rate(
        2000, "Deadhead", "per deadhead", "For each leg that a crew travels as passengers.", 250
    )
    cost_per_break: float = _rate(6000, "Break", "per break", "Travel home and back.", 500)
    cost_per_change: float = _rate(
        6000,
        "Change",
        "per changed pairing",
        "In a revision, for each old pairing not kept and each new crew. Not in the total cost.",
        500,
    )

    def of_subcontracting(self, flight: Flight) -> float:
        """The `subcontract_cost` of `flight`, or else its block time at `cost_per_block_hour`."""
        if flight.subcontract_cost is not None:
            return flight.subcontract_cost
        return self.cost_per_block_hour * flight.block_minutes / HOUR

    def of_plan(
        self, pairings: Sequence[Pairing], uncovered: Iterable[Flight], rules: Rules
    ) -> CostBreakdown:
        """What it costs to fly `pairings` under `rules`, and to subcontract `uncovered`.

        It knows no group's rates and no link's cost. `Plan.cost_breakdown` does.
        """
        own = cost_of_flying([Usage.of(pairing, rules, {}) for pairing in pairings], self)
        return replace(own, subcontracting=sum(map(self.of_subcontracting, uncovered)))


class Usage(NamedTuple):
    """What one pairing is charged for. No rate affects it, so it can be priced at many."""

    minutes_away: float
    layovers: int
    deadheads: int
    """Those at the rate `cost_per_deadhead`."""
    fares: float
    """For the others: transfers along links that have a cost of their own."""
    breaks: int

    @classmethod
    def of(cls, pairing: Pairing, rules: Rules, links: Links) -> Self:
        breaks = int(pairing.break_after is not None)
        layovers = len(pairing.duties(rules)) - 1 - breaks
        used = (links.get(ends_of(leg.flight)) for leg in pairing.legs if leg.transfer)
        fares = [link.cost for link in used if link and link.cost is not None]
        at_rate = pairing.deadheads - len(fares)
        return cls(pairing.span_minutes(rules), layovers, at_rate, sum(fares), breaks)


def cost_of_flying(pairings: Sequence[Usage], rates: Costs) -> CostBreakdown:
    """The one place outside the search where a pairing is priced."""
    return CostBreakdown(
        subcontracting=0,
        crews=rates.cost_per_crew * len(pairings),
        days_away=rates.cost_per_day_away * (sum(each.minutes_away for each in pairings) / DAY),
        layovers=rates.cost_per_layover * sum(each.layovers for each in pairings),
        deadheads=sum(rates.cost_per_deadhead * each.deadheads + each.fares for each in pairings),
        breaks=rates.cost_per_break * sum(each.breaks for each in pairings),
    )


RATE_FOR_A_CHANGE = "cost_per_change"


def rates_in_use(is_revision: bool) -> list[str]:
    """The keys of the rates that apply. Only a revision has changes to charge for."""
    return [key for key in Costs.specs() if is_revision or key != RATE_FOR_A_CHANGE]
