"""Choosing the table's shape by trial: which limits bind depends on the schedule and the duals."""

from solver.engine.arrays.network import Network
from solver.engine.parameters import Fitting
from solver.engine.pricing.pricer import EXACT
from solver.engine.pricing.prices import Prices
from solver.engine.pricing.shape import FINE, Shape, rivals_of
from solver.engine.state.run import Run
from solver.engine.state.worker import Worker

_TRIAL = EXACT._replace(work=Fitting.trial_work, tolerance=1e-5)


def fit_shape(run: Run, network: Network, prices: Prices, may_refine: bool) -> None:
    """Give every worker the shape under which a short search proves the lowest bounds."""
    workers, group = run.workers, network.group
    best = workers[0].pricer.shapes[group]
    starts = workers[0].rng.permutation(network.starts)[: Fitting.trial_starts]

    def bound_under(shape: Shape, worker: Worker) -> float:
        worker.pricer.shapes[group] = shape
        search = worker.pricer.prepare(network, prices)
        return worker.pricer.search(search, _TRIAL, starts).excess(len(starts))

    shapes = [best, *rivals_of(best, run.instance.limits[group])]
    by_worker = run.side_by_side(
        lambda n: {shape: bound_under(shape, workers[n]) for shape in shapes[n :: len(workers)]},
        range(len(workers)),
    )
    bounds = {shape: bound for part in by_worker for shape, bound in part.items()}
    if min(bounds.values()) < Fitting.worth_changing * bounds[best]:
        best = min(shapes, key=bounds.__getitem__)
    finer = best._replace(buckets=FINE)
    if may_refine and finer != best:
        is_worth_it = bound_under(finer, workers[0]) < Fitting.worth_refining * bounds[best]
        best = finer if is_worth_it else best
    for worker in workers:
        worker.pricer.shapes[group] = best
