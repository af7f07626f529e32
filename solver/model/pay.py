"""Credit: the time that pilots are paid for, with rigs and guarantees."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from solver.model.pairing import Duty

_Term = tuple[float, list[str]]
"""Minutes of credit, and the words for what earns them."""


class PayTerms(NamedTuple):
    """How credit is earned, in minutes. A rig that is off earns 0 for each minute."""

    per_deadhead_minute: float = 0.0
    per_duty_minute: float = 0.0
    least_per_duty: float = 0.0
    per_minute_away: float = 0.0
    least: float = 0.0


class DutyMinutes(NamedTuple):
    flown: float
    on_deadheads: float
    length: float
    """From report to release."""

    @classmethod
    def of(cls, duty: Duty) -> Self:
        flown = sum(flight.block_minutes for flight in duty.operated)
        on_board = sum(leg.flight.block_minutes for leg in duty.legs)
        return cls(flown, on_board - flown, duty.release - duty.report)


class Credit(NamedTuple):
    """What one pairing is paid for."""

    minutes: float
    flown: float
    """Its block time, without deadheads."""
    decided_by: str
    """The term that gave the most, in words. Where that is the duties' sum, each of their terms."""

    @classmethod
    def of(cls, duties: Sequence[DutyMinutes], minutes_away: float, terms: PayTerms) -> Self:
        each = [_of_duty(duty, terms) for duty in duties]
        minutes, words = _greatest(
            (sum(own for own, _ in each), [word for _, own in each for word in own]),
            (terms.per_minute_away * minutes_away, ["trip rig"]),
            (terms.least, ["trip minimum"]),
        )
        *others, last = dict.fromkeys(words or ["block time"])
        decided_by = f"{', '.join(others)} and {last}" if others else last
        return cls(minutes, sum(duty.flown for duty in duties), decided_by)


def _of_duty(duty: DutyMinutes, terms: PayTerms) -> _Term:
    on_board = {
        "block time": duty.flown,
        "deadheads": terms.per_deadhead_minute * duty.on_deadheads,
    }
    return _greatest(
        (sum(on_board.values()), [word for word, own in on_board.items() if own] or ["deadheads"]),
        (terms.per_duty_minute * duty.length, ["duty rig"]),
        (terms.least_per_duty, ["duty minimum"]),
    )


def _greatest(*terms: _Term) -> _Term:
    """A tie goes to the first, since a guarantee that adds nothing has decided nothing."""
    return max(terms, key=lambda term: round(term[0], 9))
