"""Sweeps on a Dask cluster that the tests start on loopback."""

import os
import sys
import threading

import cloudpickle
import distributed
import pytest

from solver import solve
from solver.model import InputError, SolveOptions, StopReason
from solver.whatif import Status, dask_workers, sweep
from tests.whatif.helpers import QUICK, best_possible, roomy_problem

PROBLEM = roomy_problem()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # The scheduler always has a health page, by default on every interface.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path_factory.mktemp("dask"),
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def before_each_solve(action):
    """Run on a worker: have it call `action` with the arguments of each solve."""
    from solver.whatif.sweeps import workers

    def wrapped(problem, options, **keywords):
        action(problem, **keywords)
        return solve(problem, options, **keywords)

    workers.solve = wrapped


def test_cancelling_reaches_a_remote_worker(client, tmp_path):
    begun = tmp_path / "begun"

    def wait_to_be_stopped(problem, stop, on_progress, **_):
        begun.touch()
        for _ in range(1200):
            on_progress(None)
            if stop.wait(0.05):
                return

    class OnceBegun(threading.Event):
        def is_set(self):
            return begun.exists()

    client.run(before_each_solve, wait_to_be_stopped)
    with dask_workers(client.scheduler.address) as cluster:
        vary = {"max_crews": [1, 2, 3]}
        points = sweep(PROBLEM, vary, SolveOptions(), workers=cluster, stop=OnceBegun())
    assert StopReason.STOPPED in [p.plan.summary.stop_reason for p in points if p.plan]
    assert points[2].status == Status.CANCELLED


@pytest.mark.slow
def test_every_point_is_solved_though_a_worker_dies(client, tmp_path):
    died = tmp_path / "died"

    def die_once(problem, **_):
        if problem.steering.max_crews == 2 and not died.exists():
            died.touch()
            os._exit(1)

    client.run(before_each_solve, die_once)
    with dask_workers(client.scheduler.address) as cluster:
        points = sweep(PROBLEM, {"max_crews": [1, 2, 3, "off"]}, QUICK, workers=cluster)
    assert died.exists()
    assert [p.status for p in points] == [Status.SOLVED] * 4
    assert [p.plan.summary.covered for p in points] == [
        best_possible(p.plan.problem) for p in points
    ]


def test_a_bad_address_or_a_missing_extra_is_a_clear_error(monkeypatch):
    address = "nonsense://127.0.0.1:0"
    with pytest.raises(InputError, match="Cannot reach a Dask scheduler"), dask_workers(address):
        pass
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[cluster\]"), dask_workers(address):
        pass
