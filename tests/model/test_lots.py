import random
from dataclasses import replace
from functools import cache
from itertools import pairwise

import networkx as nx
import pytest

from solver.model import InputError, Problem, Rules, Schedule
from solver.whatif import subcontract_lots
from tests.cases import random_flights
from tests.whatif.helpers import flight, plan_of


def lots_of(flights, turnaround=60, longest=48):
    rules = Rules(min_connection_minutes=turnaround)
    return subcontract_lots(plan_of(Problem(Schedule(tuple(flights)), rules)), longest)


def connects(a, b, turnaround=60, longest=48):
    return a.destination == b.origin and turnaround <= b.departure - a.arrival <= 60 * longest


def fewest_chains(flights, turnaround, longest):
    """Try each flight at the end of each chain, and as a new one."""

    @cache
    def place(index, ends):
        if index == len(flights):
            return len(ends)
        new = flights[index]
        choices = [ends] + [ends - {end} for end in ends if connects(end, new, turnaround, longest)]
        return min(place(index + 1, rest | {new}) for rest in choices)

    return place(0, frozenset())


@pytest.mark.parametrize("seed", range(40))
def test_lots_are_the_fewest_chains(seed):
    rng = random.Random(seed)
    flights, turnaround = Schedule(random_flights(rng, 11, days=2)).flights, rng.choice([0, 60, 90])
    longest = rng.choice([3, 8, 20, 48])
    lots = lots_of(flights, turnaround, longest)
    assert sorted(f.flight_id for lot in lots for f in lot.flights) == sorted(
        f.flight_id for f in flights
    )
    assert all(
        connects(a, b, turnaround, longest) for lot in lots for a, b in pairwise(lot.flights)
    )
    assert len(lots) == fewest_chains(flights, turnaround, longest)


def test_many_flights_agree_with_a_general_matching():
    flights = random_flights(random.Random(0), 400, days=30, airports="ABCDEFGH")
    graph = nx.Graph([((a, 0), (b, 1)) for a in flights for b in flights if connects(a, b)])
    matching = nx.bipartite.maximum_matching(graph, [node for node in graph if node[1] == 0])
    assert len(lots_of(flights)) == len(flights) - len(matching) // 2


def test_a_connection_at_the_limit_counts_and_the_shorter_wait_is_taken():
    lots = lots_of([flight("AB", 0), flight("CB", 20), flight("BD", 26)])
    assert [lot.route for lot in lots] == ["A-B", "C-B-D"]
    assert lots_of([]) == []


def test_a_wait_of_two_days_is_the_longest_unless_the_planner_says_otherwise():
    first = flight("AB", 0)
    on_time, late = (
        replace(flight("BC", 0), departure=first.arrival + wait, arrival=first.arrival + wait + 60)
        for wait in (48 * 60, 48 * 60 + 1)
    )
    assert [len(lots_of([first, each])) for each in (on_time, late)] == [1, 2]
    assert len(lots_of([first, late], longest=72)) == 1
    with pytest.raises(InputError, match="0 hours or more"):
        lots_of([first], longest=-1)


def test_a_number_stays_with_its_flights_and_never_passes_to_others():
    rng, flights = random.Random(0), random_flights(random.Random(0), 60, days=10)
    numbered = {
        (lot.id, lot.flights) for _ in range(30) for lot in lots_of(rng.sample(flights, 40))
    }
    assert len(numbered) == len(dict(numbered)) == len({chain for _, chain in numbered}) > 60


def test_a_delay_keeps_the_number_but_another_day_or_a_twin_does_not():
    def moved(minutes):
        return replace(first, departure=first.departure + minutes, arrival=first.arrival + minutes)

    first = flight("AB", 2)
    numbers = [lots_of([moved(minutes)])[0].id for minutes in (0, 30, 24 * 60)]
    assert numbers[0] == numbers[1] != numbers[2]
    assert len({lot.id for lot in lots_of([first, moved(30)])}) == 2
