"""What a plan costs, for the least-cost objective."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from typing import Any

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
    subcontracting: float
    crews: float
    days_away: float
    layovers: float
    deadheads: float
    breaks: float

    @property
    def total(self) -> float:
        return sum(astuple(self))


@dataclass(frozen=True)
class Costs(Settings):
    """Rates in any one currency. The defaults are placeholders."""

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
        2000, "Deadhead", "per deadhead", "For each flight ridden as passengers.", 250
    )
    cost_per_break: float = _rate(6000, "Break", "per break", "Travel home and back.", 500)
    cost_per_change: float = _rate(
        6000,
        "Change",
        "per changed pairing",
        "In a revision, for each old pairing that is not kept. It is not part of the total cost.",
        500,
    )

    def of_subcontracting(self, flight: Flight) -> float:
        if flight.subcontract_cost is not None:
            return flight.subcontract_cost
        return self.cost_per_block_hour * flight.block_minutes / HOUR

    def of_plan(
        self, pairings: Sequence[Pairing], uncovered: Iterable[Flight], rules: Rules
    ) -> CostBreakdown:
        breaks = sum(pairing.break_after is not None for pairing in pairings)
        rests = sum(len(pairing.duties(rules)) - 1 for pairing in pairings)
        days = sum(pairing.span_minutes(rules) for pairing in pairings) / DAY
        return CostBreakdown(
            subcontracting=sum(self.of_subcontracting(flight) for flight in uncovered),
            crews=self.cost_per_crew * len(pairings),
            days_away=self.cost_per_day_away * days,
            layovers=self.cost_per_layover * (rests - breaks),
            deadheads=self.cost_per_deadhead * sum(pairing.deadheads for pairing in pairings),
            breaks=self.cost_per_break * breaks,
        )


RATE_FOR_A_CHANGE = "cost_per_change"


def rates_in_use(is_revision: bool) -> list[str]:
    """By key. Only a revision has changes to charge for."""
    return [key for key in Costs.specs() if is_revision or key != RATE_FOR_A_CHANGE]
