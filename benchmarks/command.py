"""`crewplan solve` as a whole: its time beyond the search, and its first run after installing."""

import csv
import tempfile
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.cases import header
from benchmarks.contenders import Contender, Figures, contest
from sample_data import SAMPLES
from solver import load_plan
from solver.whatif import Cause


def command(schedule: Path, contenders: Sequence[Contender], seconds: float) -> None:
    def measure(objective: str, contender: Contender, seed: int) -> Figures:
        flags = [f"--time-limit={seconds}", f"--objective={objective}", f"--seed={seed}"]
        with tempfile.TemporaryDirectory() as folder:
            wall = _seconds_to_exit(contender, schedule, f"--out={folder}", *flags)
            searched = load_plan(Path(folder, "plan.json")).summary.seconds
            with Path(folder, "subcontract.csv").open(encoding="utf-8-sig", newline="") as file:
                reasons = [line["reason"] for line in csv.DictReader(file)]
        undecided = sum(reason.startswith(Cause.UNDECIDED.label) for reason in reasons)
        return wall - searched, len(reasons), undecided

    columns = ["Objective", "Code", "Beyond the search (s)", "Flights to subcontract"]
    title = f"The command on {schedule.name}, with a limit of {seconds:g} s"
    header(title, [*columns, "Most reasons undecided"])
    for objective in ("coverage", "cost"):
        contest([objective], contenders, partial(measure, objective), worst_of_last=1)


def first_run(contenders: Sequence[Contender]) -> None:
    def measure(contender: Contender, seed: int) -> Figures:
        with tempfile.TemporaryDirectory() as out, tempfile.TemporaryDirectory() as cache:
            sample, flags = next(iter(SAMPLES.values())), ["--time-limit=1", f"--seed={seed}"]
            wall = _seconds_to_exit(
                contender, sample, f"--out={out}", *flags, NUMBA_CACHE_DIR=cache
            )
            return wall, load_plan(Path(out, "plan.json")).summary.covered

    header("The first run, with a limit of 1 s", ["Code", "Until the command exits (s)", "Covered"])
    contest([], contenders, measure)


def _seconds_to_exit(contender: Contender, *arguments: object, **environment: str) -> float:
    began = time.monotonic()
    contender.python("-m", "solver.cli", "solve", *arguments, **environment)
    return time.monotonic() - began
