"""Choosing the completion table's shape by trial: which limits bind depends on the duals."""

import logging
import math
from collections.abc import Sequence

from solver.engine.arrays.network import Network
from solver.engine.parameters import Fitting, Running
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Priced, Prices
from solver.engine.pricing.shape import FINE, Shape, rivals_of
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker

_log = logging.getLogger(__name__)
_TRIAL = EXACT._replace(work=Fitting.trial_work, tolerance=1e-5)


class ShapeFitting:
    """Decides when one column generation loop tries other shapes, and which."""

    def __init__(self, run: Run, networks: Sequence[Network]) -> None:
        self._run, self._networks = run, networks
        self._next_iteration = Fitting.first_iteration
        self.has_refitted = False

    def slim(self, prices: Prices) -> None:
        """Drop the multipliers where no limit on flight time binds: they take most of a table."""
        for network in self._networks:
            present = self._shape_of(network)
            if not present.is_slim:
                best = _best_shape(self._run, network, prices, [present, present.slim])
                # What a slim table saves goes to the span, where a bound is wanted.
                self._use(network, present if best == present else best._replace(buckets=FINE))

    def refit(self, iteration: int, prices: Prices, by_network: Sequence[Priced]) -> None:
        """Try other shapes, ever more rarely, while bounds far exceed the profit found."""
        if iteration < self._next_iteration:
            return
        for network, priced in zip(self._networks, by_network, strict=True):
            is_hard = priced.work > Fitting.work_per_start_to_refit * len(network.starts)
            allowed = Fitting.looseness_per_start * len(network.starts) * (not self.has_refitted)
            if is_hard and priced.bound_by_flight.sum() > 1.5 * priced.profit_found + allowed:
                self.has_refitted, self._next_iteration = True, round(1.2 * iteration) + 6
                present = self._shape_of(network)
                rivals = rivals_of(present, self._run.instance.limits[network.group])
                # Pricing only gets harder as the duals settle, so a table does not shrink again.
                larger = [shape for shape in rivals if shape.cells >= present.cells]
                self._use(network, _best_shape(self._run, network, prices, [present, *larger]))

    def _shape_of(self, network: Network) -> Shape:
        return self._run.workers[0].pricer.shapes[network.group]

    def _use(self, network: Network, shape: Shape) -> None:
        for worker in self._run.workers:
            worker.pricer.shapes[network.group] = shape


def _best_shape(run: Run, network: Network, prices: Prices, shapes: Sequence[Shape]) -> Shape:
    """The one under which a short search comes closest to a proof. The first is the one in use."""
    workers, group, present = run.workers[: Running.full_size_workers], network.group, shapes[0]
    starts = workers[0].rng.permutation(network.starts)[: Fitting.trial_starts]

    def trial(shape: Shape, worker: Worker) -> Priced:
        worker.pricer.shapes[group] = shape
        return worker.pricer.search(worker.pricer.prepare(network, prices), _TRIAL, starts)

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

    _log.debug("Shapes: %s", {shape: round(looseness(shape), 2) for shape in shapes})
    return min(shapes, key=looseness)
