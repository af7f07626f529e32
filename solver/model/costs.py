"""What a plan costs, for the least-cost objective."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, astuple, dataclass, replace
from typing import Any, NamedTuple, Self

from solver.model.crews.links import Links, ends_of
from solver.model.flights.clock import DAY, HOUR
from solver.model.flights.schedule import Flight
from solver.model.pairing import Pairing
from solver.model.pay import Credit, DutyMinutes, PayTerms
from solver.model.rules.rules import Rules
from solver.model.settings import Settings, Spec, setting

PLACEHOLDER = "A placeholder: enter your own rate"


def _rate(default: float, label: str, unit: str, help: str, step: float) -> Any:
    spec = Spec(label, unit, "Costs", help, PLACEHOLDER, highest=1e12, step=step)
    return setting(default, spec)


def _pay(
    default: float | None, label: str, unit: str, help: str, step: float, highest: float
) -> Any:
    is_rig = default is None
    spec = Spec(label, unit, "Pay", help, "", highest, is_rig, must_be_positive=is_rig, step=step)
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
    pay: float = 0.0
    """For the pairings' credit hours."""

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
    cost_per_credit_hour: float = _pay(
        0, "Pay", "per credit hour", "For the whole crew. At 0, credit is not paid for.", 50, 1e12
    )
    credit_per_deadhead_hour: float = _pay(
        1,
        "Deadhead credit",
        "per deadhead hour",
        "The credit for an hour as a passenger.",
        0.25,
        100,
    )
    duty_rig: float | None = _pay(
        None,
        "Duty rig",
        "duty hours per credit hour",
        "A duty earns at least its length divided by this.",
        0.25,
        1000,
    )
    min_credit_hours_per_duty: float = _pay(
        0, "Duty minimum", "hours", "The least credit that a duty earns.", 0.5, 1000
    )
    trip_rig: float | None = _pay(
        None,
        "Trip rig",
        "hours away per credit hour",
        "A pairing earns at least its span, less the break, divided by this.",
        0.25,
        1000,
    )
    min_credit_hours: float = _pay(
        0, "Trip minimum", "hours", "The least credit that a pairing earns.", 1, 10_000
    )

    @property
    def has_pay(self) -> bool:
        """Whether credit hours cost anything."""
        return self.cost_per_credit_hour > 0

    @property
    def pay_terms(self) -> PayTerms:
        """The rigs and guarantees, in minutes."""
        return PayTerms(
            per_deadhead_minute=float(self.credit_per_deadhead_hour),
            per_duty_minute=1 / self.duty_rig if self.duty_rig else 0.0,
            least_per_duty=float(self.min_credit_hours_per_duty * HOUR),
            per_minute_away=1 / self.trip_rig if self.trip_rig else 0.0,
            least=float(self.min_credit_hours * HOUR),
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
    duties: tuple[DutyMinutes, ...]

    @classmethod
    def of(cls, pairing: Pairing, rules: Rules, links: Links) -> Self:
        breaks = int(pairing.break_after is not None)
        duties = tuple(map(DutyMinutes.of, pairing.duties(rules)))
        layovers = len(duties) - 1 - breaks
        used = (links.get(ends_of(leg.flight)) for leg in pairing.legs if leg.transfer)
        fares = [link.cost for link in used if link and link.cost is not None]
        at_rate = pairing.deadheads - len(fares)
        return cls(pairing.span_minutes(rules), layovers, at_rate, sum(fares), breaks, duties)

    def credit(self, rates: Costs) -> Credit:
        return Credit.of(self.duties, self.minutes_away, rates.pay_terms)


def cost_of_flying(pairings: Sequence[Usage], rates: Costs) -> CostBreakdown:
    """The one place outside the search where a pairing is priced."""
    credit = sum(each.credit(rates).minutes for each in pairings) if rates.has_pay else 0
    return CostBreakdown(
        subcontracting=0,
        crews=rates.cost_per_crew * len(pairings),
        days_away=rates.cost_per_day_away * (sum(each.minutes_away for each in pairings) / DAY),
        layovers=rates.cost_per_layover * sum(each.layovers for each in pairings),
        deadheads=sum(rates.cost_per_deadhead * each.deadheads + each.fares for each in pairings),
        breaks=rates.cost_per_break * sum(each.breaks for each in pairings),
        pay=rates.cost_per_credit_hour * credit / HOUR,
    )


RATE_FOR_A_CHANGE = "cost_per_change"
PAY_RATES = tuple(key for key, spec in Costs.specs().items() if spec.group == "Pay")


def rates_in_use(is_revision: bool, has_pay: bool) -> list[str]:
    """The keys of the rates that apply. Only a revision has changes to charge for."""
    unused = [*(() if is_revision else [RATE_FOR_A_CHANGE]), *(() if has_pay else PAY_RATES)]
    return [key for key in Costs.specs() if key not in unused]


def placeholder_rates(is_revision: bool) -> list[str]:
    """The keys of the rates that apply and whose defaults are made up. Pay is off by default."""
    return rates_in_use(is_revision, has_pay=False)


def parts_in_use(breakdown: CostBreakdown) -> dict[str, float]:
    """Each amount by its name in words. Pay is left out where there is none."""
    parts = asdict(breakdown).items()
    return {key.replace("_", " "): amount for key, amount in parts if amount or key != "pay"}
