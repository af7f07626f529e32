"""Choosing the completion table's shape by trial: which limits bind depends on the duals."""

import logging
import math

from solver.engine.arrays.network import Network
from solver.engine.parameters import Fitting, Running
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.shape import Shape, rivals_of
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker

_log = logging.getLogger(__name__)
_TRIAL = EXACT._replace(work=Fitting.trial_work, tolerance=1e-5)


def fit_shape(run: Run, network: Network, prices: Prices) -> None:
    """Give every worker the shape under which a short search comes closest to a proof."""
    workers, group = run.workers[: Running.full_size_workers], network.group
    present = workers[0].pricer.shapes[group]
    starts = workers[0].rng.permutation(network.starts)[: Fitting.trial_starts]

    def trial(shape: Shape, worker: Worker) -> Priced:
        worker.pricer.shapes[group] = shape
        return worker.pricer.search(worker.pricer.prepare(network, prices), _TRIAL, starts)

    rivals = rivals_of(present, run.instance.limits[group])
    # Pricing only gets harder as the duals settle, so a table never gets smaller.
    shapes = [present, *(shape for shape in rivals if shape.cells >= present.cells)]
    by_worker = run.side_by_side(
        lambda n: {shape: trial(shape, workers[n]) for shape in shapes[n :: len(workers)]},
        range(len(workers)),
    )
    trials = {shape: priced for part in by_worker for shape, priced in part.items()}
    found = max(priced.profit_found for priced in trials.values())

    def looseness(shape: Shape) -> float:
        distance = max(0.0, trials[shape].excess(len(starts)) - found) + 0.01
        distance /= Fitting.worth_doubling ** math.log2(shape.cells / present.cells)
        return distance * Fitting.worth_changing if shape == present else distance

    best = min(shapes, key=looseness)
    _log.debug("Shapes: %s", {shape: round(looseness(shape), 2) for shape in shapes})
    for worker in run.workers:
        worker.pricer.shapes[group] = best
