"""The time that `crewplan solve` takes beyond its search, and the flights it cannot explain."""

import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.cases import header, row
from solver import load_plan
from solver.engine import compile_kernels
from solver.whatif import Cause

_SEEDS = (0, 1, 2)


def command(schedule: Path, seconds: float) -> None:
    compile_kernels().result()  # Fills the cache, so that no run compiles.
    header(
        f"The command on {schedule.name}, with a limit of {seconds:g} s: median of three seeds",
        ["Objective", "Beyond the search (s)", "Flights to subcontract", "Reasons undecided"],
    )
    for objective in ("coverage", "cost"):
        runs = [_run(schedule, seconds, objective, seed) for seed in _SEEDS]
        row(objective, *map(median, zip(*runs, strict=True)))


def _run(schedule: Path, seconds: float, objective: str, seed: int) -> tuple[float, int, int]:
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "solver.cli", "solve", str(schedule), f"--out={folder}"]
        arguments += [f"--time-limit={seconds}", f"--objective={objective}", f"--seed={seed}"]
        start = time.perf_counter()
        subprocess.run(arguments, check=True, capture_output=True)
        wall = time.perf_counter() - start
        searched = load_plan(Path(folder, "plan.json")).summary.seconds
        with Path(folder, "subcontract.csv").open(encoding="utf-8-sig", newline="") as file:
            reasons = [line["reason"] for line in csv.DictReader(file)]
    undecided = sum(reason.startswith(Cause.UNDECIDED.label) for reason in reasons)
    return wall - searched, len(reasons), undecided
