"""Subcontract lots: the fewest chains of uncovered flights that connect in place and time."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from solver.model.flights.airports import airport_key
from solver.model.flights.schedule import Flight
from solver.model.plan import Plan
from solver.model.rules.rules import TOLERANCE

_READY, _DEPARTS = 0, 1


@dataclass(frozen=True)
class Lot:
    """Each flight leaves from where the one before it lands."""

    id: str
    flights: tuple[Flight, ...]

    @property
    def route(self) -> str:
        return "-".join([self.flights[0].origin, *(f.destination for f in self.flights)])

    @property
    def block_minutes(self) -> int:
        return sum(flight.block_minutes for flight in self.flights)


def subcontract_lots(plan: Plan) -> list[Lot]:
    """The lots of `plan`, which hold each of its uncovered flights once.

    A lot has one family of aircraft, and its legs are at least `min_connection_minutes` apart.
    Flights that are already subcontracted make lots of their own, and so do those that departed
    before a revision's cut-off.
    """
    import networkx as nx  # Slow to load, and only exports need it.

    flights, given_away = plan.uncovered, plan.problem.steering.subcontracted
    is_past, crews = plan.problem.is_past, plan.problem.crews
    kinds = [(flight in given_away, is_past(flight), crews.family_of(flight)) for flight in flights]
    links = nx.empty_graph(len(flights))
    links.add_edges_from(_most_links(flights, kinds, plan.problem.rules.min_connection_minutes))
    chains = sorted(sorted(chain) for chain in nx.connected_components(links))
    width = max(2, len(str(len(chains))))
    return [
        Lot(f"L{number:0{width}d}", tuple(flights[index] for index in chain))
        for number, chain in enumerate(chains, start=1)
    ]


def _most_links(
    flights: Sequence[Flight], kinds: Sequence[Hashable], turnaround: float
) -> Iterator[tuple[int, int]]:
    """A maximum matching of arrivals to onward departures of their kind; each link saves one chain.

    An arrival that is ready for one departure is ready for every later one at that airport, so any
    choice among those waiting is optimal, and the quadratic graph of connections is not needed.
    The latest is taken, which keeps waits short.
    """
    events = [(f.arrival + turnaround - TOLERANCE, _READY, n) for n, f in enumerate(flights)]
    events += [(f.departure, _DEPARTS, n) for n, f in enumerate(flights)]
    waiting: dict[tuple[Hashable, str], list[int]] = defaultdict(list)
    for _, event, index in sorted(events):
        if event == _READY:
            waiting[kinds[index], airport_key(flights[index].destination)].append(index)
        elif arrivals := waiting[kinds[index], airport_key(flights[index].origin)]:
            yield arrivals.pop(), index
