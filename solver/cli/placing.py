"""Finding a group for each pairing of a plan file that names none."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from solver.model import Pairing
from solver.model.crews import Crews


def placed(crews: Crews, pairings: Sequence[Pairing]) -> list[Pairing]:
    """Each in a group where it is legal, and within the caps if there is a way to be."""
    unplaced = [index for index, pairing in enumerate(pairings) if not pairing.group]
    if not unplaced or all(group.max_crews is None for group in crews.groups):
        return [pairing if pairing.group else crews.assigned(pairing) for pairing in pairings]
    import networkx as nx  # Slow to load.

    # Groups may share a fleet, so taking the first that fits could exceed a cap needlessly.
    network = nx.DiGraph()
    network.add_edges_from((("start", index) for index in unplaced), capacity=1)
    used = Counter(pairing.group for pairing in pairings)
    for group in crews.groups:
        cap = len(pairings) if group.max_crews is None else group.max_crews
        network.add_edge(group, "end", capacity=max(0, cap - used[group.name]))
        network.add_edges_from(
            (index, group)
            for index in unplaced
            if not crews.check(replace(pairings[index], group=group.name))
        )
    flows, result = nx.maximum_flow(network, "start", "end")[1], list(pairings)
    for index in unplaced:
        name = next((group.name for group, flow in flows[index].items() if flow), "")
        result[index] = crews.assigned(replace(pairings[index], group=name))
    return result
