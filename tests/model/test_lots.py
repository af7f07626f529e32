import random
from functools import cache
from itertools import pairwise

import networkx as nx
import pytest

from solver.model import Problem, Rules, Schedule
from solver.whatif import subcontract_lots
from tests.cases import random_flights
from tests.whatif.helpers import flight, plan_of


def lots_of(flights, turnaround=60):
    rules = Rules(min_connection_minutes=turnaround)
    return subcontract_lots(plan_of(Problem(Schedule(tuple(flights)), rules)))


def connects(a, b, turnaround=60):
    return a.destination == b.origin and b.departure - a.arrival >= turnaround


def fewest_chains(flights, turnaround):
    """Try each flight at the end of each chain, and as a new one."""

    @cache
    def place(index, ends):
        if index == len(flights):
            return len(ends)
        new = flights[index]
        choices = [ends] + [ends - {end} for end in ends if connects(end, new, turnaround)]
        return min(place(index + 1, rest | {new}) for rest in choices)

    return place(0, frozenset())


@pytest.mark.parametrize("seed", range(40))
def test_lots_are_the_fewest_chains(seed):
    rng = random.Random(seed)
    flights, turnaround = Schedule(random_flights(rng, 11, days=2)).flights, rng.choice([0, 60, 90])
    lots = lots_of(flights, turnaround)
    assert sorted(f.flight_id for lot in lots for f in lot.flights) == sorted(
        f.flight_id for f in flights
    )
    assert all(connects(a, b, turnaround) for lot in lots for a, b in pairwise(lot.flights))
    assert len(lots) == fewest_chains(flights, turnaround)


def test_many_flights_agree_with_a_general_matching():
    flights = random_flights(random.Random(0), 400, days=30, airports="ABCDEFGH")
    graph = nx.Graph([((a, 0), (b, 1)) for a in flights for b in flights if connects(a, b)])
    matching = nx.bipartite.maximum_matching(graph, [node for node in graph if node[1] == 0])
    assert len(lots_of(flights)) == len(flights) - len(matching) // 2


def test_a_connection_at_the_limit_counts_and_the_shorter_wait_is_taken():
    lots = lots_of([flight("AB", 0), flight("CB", 20), flight("BD", 26)])
    assert [(lot.id, lot.route) for lot in lots] == [("L01", "A-B"), ("L02", "C-B-D")]
    assert lots_of([]) == []
