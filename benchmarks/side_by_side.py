"""Our search beside outside solvers, on the same pairings and the same duals."""

import ast
import math
import pickle
import subprocess
import sys
import time
from typing import Any

import numpy as np

from benchmarks.cases import apart, header, month, row, seconds_to_cover, watched
from solver import Problem, SolveOptions
from solver.engine import compile_kernels
from solver.engine.arrays.columns import Columns
from solver.engine.arrays.instance import Instance
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.generation.greedy import fill_greedily
from solver.engine.master.highs import solve_mip
from solver.engine.master.master import Master
from solver.engine.pricing.pricer import EXACT
from solver.engine.state.budget import Budget
from solver.engine.state.incumbent import Incumbent
from solver.engine.state.run import Run

_CALL = """
import pickle, sys
from benchmarks import peers
name, job = pickle.load(sys.stdin.buffer)
print(repr(getattr(peers, name)(*job)))
"""


def peers() -> None:
    integer_peers([606], seconds=30)
    pricing_peer()


def integer_peers(sizes: list[int], seconds: float = 60) -> None:
    header(
        f"Peers: a MIP over our generated pairings for {seconds:g} s, with breaks",
        ["Month", "Pairings", "HiGHS", "CP-SAT", "auto reaches the better (s)", "Times faster"],
    )
    for size in sizes:
        run, master = _generated(month(size), iterations=math.inf)
        master.add(run.incumbent.best)
        start = np.isin(run.instance.keys(master.columns), run.instance.keys(run.incumbent.best))
        chosen = solve_mip(master.packing(), start, lambda: False, time_limit=float(seconds))
        highs = 0 if chosen is None else round(master.columns.value[chosen].sum())
        columns = [legs[legs >= 0].tolist() for legs in master.columns.legs]
        cp_sat = _peer("cp_sat", columns, start.tolist(), seconds)
        ours = seconds_to_cover(
            apart(watched, month(size), SolveOptions(), 4)[0], max(highs, cp_sat)
        )
        row(size, len(columns), highs, cp_sat, ours, ours and round(seconds / ours))


def pricing_peer(seconds: float = 20) -> None:
    header(
        "Peers: one pricing problem, 606 flights, no break", ["Solver", "Best reduced profit", "ms"]
    )
    run, master = _generated(month(606, allow_break=False), iterations=5)
    instance, prices = run.instance, master.prices()
    network = instance.network(master.scope, 0)
    began = time.monotonic()
    priced = run.workers[0].pricer.price([network], prices, EXACT)
    row("ours, every rule", float(priced.flight_bounds.max()), 1000 * (time.monotonic() - began))
    legs, profit = network.legs, (instance.worth - prices.legs)[network.legs["id"]]
    flights = np.column_stack([legs["departure"], legs["arrival"], profit]).tolist()
    arcs = [
        (int(leg["index"]), int(following))
        for leg in legs
        for kind in ("connections", "layovers")
        for following in network.by_airport[leg[f"{kind}_from"] : leg[f"{kind}_to"]]
    ]
    limits = instance.limits[0]._asdict()
    for name, changes in (
        ("span and flight time", {}),
        ("their maximums", {"min_span": 0, "min_flown": 0}),
    ):
        best, taken = _peer("cspy_pricing", flights, arcs, limits | changes, seconds)
        row(f"cspy, {name} only", best, 1000 * taken)


def _generated(problem: Problem, iterations: float) -> tuple[Run, Master]:
    compile_kernels().result()
    instance, options = Instance(problem), SolveOptions(time_limit=math.inf)
    scope, budget = instance.whole, Budget(options, None)
    master, incumbent = (
        Master(instance, scope),
        Incumbent(instance, scope, Columns.empty(), budget, None),
    )
    with Run(instance, options, budget, incumbent) as run:
        fill_greedily(run, master)
        ColumnGeneration(run, master).advance(iterations=iterations)
    return run, master


def _peer(name: str, *job: Any) -> Any:
    done = subprocess.run(
        [sys.executable, "-c", _CALL],
        input=pickle.dumps((name, job)),
        stdout=subprocess.PIPE,
        check=True,
    )
    return ast.literal_eval(done.stdout.decode().splitlines()[-1])
