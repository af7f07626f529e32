"""The credit of a label, in minutes. `solver/model/pay.py` has the terms for whole pairings.

A label's value leaves its pay out, since pay is the greatest of several sums. `final_value` takes
it off at the end.
"""

import math
from typing import TYPE_CHECKING

from solver.engine.arrays.kernel import Record, helper

if TYPE_CHECKING:
    from solver.engine.arrays.extension import Limits


@helper
def credit_of_duty(label: Record, last: Record, limits: "Limits") -> float:
    """Of the label's latest duty, if it ends with `last`."""
    length = last.arrival + limits.overhead - label.duty_start
    on_board = label.duty_flown + label.duty_deadhead_credit
    return max(on_board, max(limits.credit_per_duty_minute * length, limits.least_duty_credit))


@helper
def credit_of_pairing(label: Record, last: Record, limits: "Limits") -> float:
    span = last.arrival + limits.overhead - label.span_start
    guarantee = max(limits.credit_per_minute_away * span, limits.least_credit)
    return max(label.credit + credit_of_duty(label, last, limits), guarantee)


@helper
def credit_before_connecting(label: Record, leg: Record, own: float, limits: "Limits") -> float:
    """The least by which a duty that goes on with `leg` earns more than a fresh one from `leg`.

    The table values every boarding as a fresh duty, so this much can be added and no more. A fresh
    duty may be paid by any of its three terms, and each leaves another difference. `own` is at most
    the credit for the time on board `leg`. At 0, the result holds for later departures too.
    """
    on_board = label.duty_flown + label.duty_deadhead_credit
    rigged = limits.credit_per_duty_minute * (leg.departure - label.duty_start)
    least = min(on_board, rigged if limits.credit_per_duty_minute else math.inf)
    if limits.least_duty_credit:
        return min(least, max(0.0, max(on_board + own, rigged) - limits.least_duty_credit))
    return least
