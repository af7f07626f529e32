"""What every rule must satisfy, so that a new one cannot give a false bound in silence."""

import math
import random
from collections import defaultdict
from itertools import permutations

import numpy as np
import pytest
from numba import njit

from solver import Pairing, Problem, Rules
from solver.engine.arrays.extension import LABEL, Limits, dominates, extend, final_value, fits_alone
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.windows import passes_windows
from solver.model.rules.rules import TRAVEL
from tests.cases import all_pairings, random_fatigue_rules, random_problem, random_rules

BOOKKEEPING = {"leg", "legs"}
"""The fields of a label that no rule reads."""


@njit
def follow(labels, legs, windows, path, break_after, limits, charges):
    """The value of the pairing, minus infinity if it cannot end there, or NaN if it is illegal."""
    for n in range(len(path)):
        leg = legs[path[n]]
        if n:
            labels[n] = labels[n - 1]
            fits = extend(labels[n], legs[path[n - 1]], leg, n == break_after, limits, charges)
        else:
            fits = fits_alone(labels[0], leg, limits, charges)
        if not fits or not passes_windows(labels, n, legs, windows, limits):
            return math.nan
    return final_value(labels[len(path) - 1], legs[path[-1]], limits, charges)


@njit
def first_dominates(labels, legs, last, limits):
    return dominates(labels[0], labels[1], legs[last], limits)


class Walker:
    def __init__(self, problem):
        self.instance = Instance(problem)
        network = self.instance.network(self.instance.whole, 0)
        self.legs, self._windows = network.legs, network.windows
        self._index = np.argsort(self.legs["id"])

    def path(self, legs):
        return self._index[self.instance.to_columns([Pairing(legs)]).legs[0]]

    def follow(self, path, break_after=None):
        labels, instance = np.zeros(len(path), LABEL), self.instance
        return follow(
            labels,
            self.legs,
            self._windows,
            path,
            break_after or 0,
            instance.limits[0],
            instance.charges[0],
        ), labels[-1:]

    def dominates(self, one, other):
        return first_dominates(
            np.concatenate([one, other]), self.legs, one["leg"][0], self.instance.limits[0]
        )


LIMITS = [key for key, spec in Rules.specs().items() if spec.group != TRAVEL]
"""The rules for travel make links, and limit nothing. test_links.py has those."""


def test_the_random_cases_vary_every_rule():
    drawn = [
        random_rules(rng).updated(random_fatigue_rules(rng))
        for rng in map(random.Random, range(40))
    ]
    fixed = [key for key in LIMITS if len({getattr(rules, key) for rules in drawn}) == 1]
    assert fixed == ["max_deadheads"]  # Which each test chooses for itself.


@pytest.mark.parametrize("key", LIMITS)
def test_every_rule_reaches_the_search(key):
    value = getattr(Rules(), key)
    if key == "regulation":
        changed = "faa-3-pilots"
    else:
        changed = not value if isinstance(value, bool) else 99 if value is None else value + 1
    assert Limits.of(Rules().updated({key: changed})) != Limits.of(Rules())


@pytest.mark.parametrize("field", sorted(set(LABEL.names) - BOOKKEEPING))
def test_dominance_looks_at_every_field_of_a_label(field):
    walker = Walker(Problem(random_problem(0, flights=40).schedule, Rules(max_duties=9)))
    last = np.flatnonzero(walker.legs["connections_from"] < walker.legs["connections_to"])[:1]
    _, label = walker.follow(last)
    assert walker.dominates(label, label)
    verdicts = []
    for change in (-10_000, 10_000, -label[field]):
        other = label.copy()
        other[field] += change
        verdicts += [walker.dominates(label, other), walker.dominates(other, label)]
    assert not all(verdicts)


@pytest.mark.parametrize("seed", range(40))
def test_forgetting_the_past_never_makes_a_leg_illegal(seed):
    problem = random_problem(seed, flights=16, deadheads=seed % 3)
    if seed % 2:
        problem = problem.updated(random_fatigue_rules(random.Random(seed)))
    walker = Walker(problem)
    for pairing in all_pairings(problem):
        path = walker.path(pairing.legs)
        assert walker.follow(path, pairing.break_after)[0] > -math.inf
        for stay in np.split(path, [pairing.break_after or 0]):
            assert not any(math.isnan(walker.follow(stay[n:])[0]) for n in range(len(stay)))


def test_a_dominating_label_can_do_all_that_the_other_can():
    tried = 0
    for seed in range(40):
        problem = random_problem(seed, flights=18, deadheads=seed % 2, costs=seed % 3 == 0)
        walker, heads = Walker(problem), defaultdict(dict)
        for pairing in all_pairings(problem)[:300]:
            path, at = tuple(walker.path(pairing.legs)), pairing.break_after or 0
            for n in range(1, len(path) + 1):
                head = path[:n], at if at < n else 0
                heads[path[n - 1]].setdefault(head, []).append(
                    (path[n:], at - n if at >= n else None)
                )
        for tails in heads.values():
            labels = {
                head: walker.follow(np.array(head[0]), head[1])[1] for head in list(tails)[:12]
            }
            for one, other in permutations(labels, 2):
                if not walker.dominates(labels[one], labels[other]):
                    continue
                for tail, gap in tails[other][:5]:
                    values = [
                        walker.follow(
                            np.array(legs + tail), at if gap is None else len(legs) + gap
                        )[0]
                        for legs, at in (one, other)
                    ]
                    assert values[0] >= values[1] - 1e-9 and not (gap is not None and one[1])
                    tried += 1
    assert tried > 200
