"""The credit that a plan pays for, as results show it. Where no one is paid, there is none."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from solver.model.crews.crews import Crews
from solver.model.flights.clock import HOUR, format_duration
from solver.model.pairing import Pairing
from solver.model.pay import Credit


def has_pay(crews: Crews) -> bool:
    """Whether any group is paid for credit hours."""
    return any(costs.has_pay for costs in map(crews.costs_of, crews.groups) if costs)


def paid_credit(crews: Crews, pairing: Pairing) -> Credit | None:
    """None unless the pairing's group is paid for credit hours."""
    costs = crews.costs_of(pairing)
    return crews.credit_of(pairing) if costs and costs.has_pay else None


def credit_in_words(credit: Credit | None) -> str:
    if credit is None:
        return ""
    return f"{format_duration(round(credit.minutes))} of credit, by {credit.decided_by}"


class CreditHours(NamedTuple):
    """The totals of the pairings that are paid for credit hours."""

    paid: float
    flown: float
    unpaid_pairings: int
    """Those left out, since their group has no rate of pay."""

    @classmethod
    def of(cls, crews: Crews, pairings: Iterable[Pairing]) -> Self | None:
        """None unless some group is paid for credit hours."""
        if not has_pay(crews):
            return None
        credits = [paid_credit(crews, pairing) for pairing in pairings]
        return cls(
            sum(credit.minutes for credit in credits if credit) / HOUR,
            sum(credit.flown for credit in credits if credit) / HOUR,
            credits.count(None),
        )

    @property
    def percent_beyond_flown(self) -> float | None:
        """As a share of the hours flown. None if there are none."""
        return round(100 * max(0, self.paid / self.flown - 1), 1) if self.flown else None

    def __str__(self) -> str:
        """Empty if nothing is paid for."""
        if not self.paid:
            return ""
        share = self.percent_beyond_flown
        whose = " in the groups that have pay" if self.unpaid_pairings else ""
        beyond = "with no" if share is None else f"{share:,.1f}% beyond the {self.flown:,.1f}"
        return f"{self.paid:,.1f} credit hours are paid{whose}, {beyond} hours flown."


def credit_statement(crews: Crews, pairings: Iterable[Pairing]) -> str:
    return str(CreditHours.of(crews, pairings) or "")
