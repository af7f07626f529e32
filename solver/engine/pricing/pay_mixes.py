"""How the completion table bounds pay.

A pairing's credit is the greatest of three terms, so any weighted mean of them is at most its
credit. Each such *mix* adds up leg by leg, and gives the table a column of valid bounds.
"""

import math
from itertools import product

import numpy as np

from solver.engine.arrays.extension import Charges, Limits
from solver.engine.arrays.kernel import Array

_STEPS = {1: 1, 2: 4, 3: 2}
"""By the number of terms in use: into how many parts the weights are cut."""


def table_columns(multipliers: Array, limits: Limits, charges: Charges) -> Array:
    """A row for each of `Completion.multipliers`, `per_credit`, `per_minute_away` and `guarantee`.

    Every mix comes without a multiplier on flight time, and every multiplier with the even mix.
    """
    if not charges.credit:
        return np.vstack([multipliers, np.zeros((3, len(multipliers)))])
    terms = charges.credit * np.array([1, limits.credit_per_minute_away, limits.least_credit])
    used = int(np.count_nonzero(terms))
    steps = _STEPS[used]
    parts = product(*(range(steps + 1 if term else 1) for term in terms))
    columns = [(0.0, *(terms * each / steps)) for each in parts if sum(each) == steps]
    has_limit = np.where(multipliers > 0, limits.min_flown > 0, math.isfinite(limits.max_flown))
    columns += [(each, *(terms / used)) for each in multipliers[has_limit] if each]
    return np.ascontiguousarray(np.array(columns).T)
