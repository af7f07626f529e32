"""Choosing the two flights to branch on."""

import numpy as np

from solver.engine.arrays.kernel import Array
from solver.engine.parameters import Proof
from solver.engine.proof.node import Branch, NodeMaster
from solver.engine.state.worker import Worker


def split(node: NodeMaster, worker: Worker, least_level: float) -> list[NodeMaster]:
    """The two children whose LPs look set to fall the most, or none if the LP is integral."""
    best: list[NodeMaster] = []
    best_fall, value = -1.0, node.estimate()
    for first, second in _candidates(node, least_level).tolist():
        children = [node.branched(Branch(first, second, together)) for together in (True, False)]
        fall = 1.0
        for child in children:
            child.improve(Proof.branching_sweeps, worker.rng)
            fall *= max(1e-3, value - child.estimate())
        if fall > best_fall:
            best, best_fall = children, fall
        if worker.halted():
            break
    return best


def _candidates(node: NodeMaster, least_level: float) -> Array:
    """Pairs of flights that the LP flies partly together and partly apart, the most even first."""
    flights, is_used = node.instance.legs.first_claim, node.x > least_level
    legs, levels = node.columns.legs[is_used], node.x[is_used]
    legs = np.where(legs < flights, legs, -1).astype(np.int64)
    earlier, later = (legs[:, places] for places in np.triu_indices(legs.shape[1], 1))
    is_pair = (earlier >= 0) & (later >= 0)
    codes, which = np.unique((earlier * flights + later)[is_pair], return_inverse=True)
    together = np.bincount(which, np.broadcast_to(levels[:, None], is_pair.shape)[is_pair])
    load = np.bincount(legs[legs >= 0], np.repeat(levels, (legs >= 0).sum(axis=1)), flights)
    pairs = np.column_stack(np.divmod(codes, flights))
    alone = load[pairs] - together[:, None]
    is_split = alone.sum(axis=1) > least_level / 2
    # A branch hurts more where the flights are dear, and where each is often flown alone.
    promise = together * (alone.prod(axis=1) + 0.01 * alone.sum(axis=1))
    promise *= 0.1 + node.duals[pairs].sum(axis=1)
    chosen, seen = list[int](), set[int]()
    for index in np.flatnonzero(is_split)[np.argsort(-promise[is_split], kind="stable")][:500]:
        if len(chosen) < Proof.branching_candidates and seen.isdisjoint(pairs[index]):
            chosen.append(index)
            seen.update(pairs[index])
    return pairs[np.array(chosen, int)]
