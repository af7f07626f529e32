"""The credit of whole columns, in minutes. A crew under way counts only what its new legs add."""

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.extension import Limits
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.leg_table import LegTable
from solver.model.crews.crews import Crews
from solver.model.pay import Credit


class ColumnCredit:
    def __init__(self, legs: LegTable, crews: Crews) -> None:
        self._departure, self._arrival = legs.by_id["departure"], legs.by_id["arrival"]
        self._is_anchor, block = legs.by_id["is_past"], self._arrival - self._departure
        self._flown = legs.by_id["flown"].copy()
        self._on_deadheads = block * legs.by_id["is_deadhead"]
        # By leg id, the state of a column that starts there. An anchor has its history's.
        self._length, self._span = block.copy(), block.copy()
        self._earlier, self._paid = np.zeros((2, len(block)))
        for anchor in legs.histories:
            past = legs.crews[anchor].past
            if costs := crews.costs_of(past):
                usage, terms = crews.usage_of(past), costs.pay_terms
                *earlier, latest = usage.duties
                self._flown[anchor], self._on_deadheads[anchor], self._length[anchor] = latest
                self._span[anchor] = usage.minutes_away
                self._earlier[anchor] = Credit.of(earlier, 0, terms._replace(least=0)).minutes
                self._paid[anchor] = usage.credit(costs).minutes

    def of(self, columns: Columns, is_leg: Array, limits: Array) -> Array:
        """`limits` has a record of `Limits` for each column."""
        legs, first, overhead = columns.legs, columns.legs[:, 0], limits["overhead"]
        on_board = self._flown[legs]
        on_board += limits["credit_per_deadhead_minute"][:, None] * self._on_deadheads[legs]
        opening = overhead * ~self._is_anchor[first]
        length, span = self._length[first] + opening, self._span[first] + opening
        total, duty = self._earlier[first], on_board[:, 0]

        def credit_of_duty() -> Array:
            rigged = limits["credit_per_duty_minute"] * length
            return np.maximum(duty, np.maximum(rigged, limits["least_duty_credit"]))

        for place in range(1, legs.shape[1]):
            leg, goes_on = legs[:, place], is_leg[:, place]
            gap = self._departure[leg] - self._arrival[legs[:, place - 1]]
            block, is_break = (
                self._arrival[leg] - self._departure[leg],
                columns.break_after == place,
            )
            is_new = goes_on & (is_break | (gap >= limits["min_layover_gap"]))
            total = total + is_new * credit_of_duty()
            duty = duty * ~is_new + goes_on * on_board[:, place]
            length = np.where(is_new, overhead + block, length + goes_on * (gap + block))
            span = span + goes_on * (np.where(is_break, overhead, gap) + block)
        guarantee = np.maximum(limits["credit_per_minute_away"] * span, limits["least_credit"])
        return np.maximum(total + credit_of_duty(), guarantee) - self._paid[first]


def most_credit(limits: Limits, span: float, legs: int) -> float:
    """No pairing within `span` earns more."""
    duties = min(legs, limits.max_duties, 2 + span / max(1.0, limits.min_layover_gap))
    rate = max(1.0, limits.credit_per_deadhead_minute, limits.credit_per_duty_minute)
    of_duties = rate * min(span, duties * limits.max_duty) + duties * limits.least_duty_credit
    return max(of_duties, limits.credit_per_minute_away * span, limits.least_credit)
