"""Measuring this checkout and an earlier release by turns, and printing their ratios."""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import one_solve
from benchmarks.cases import row
from benchmarks.one_solve import Case, Measures
from solver import Plan, load_plan

Figures = Sequence[float | None]
"""One for each column. None means not reached, or not measured."""


@dataclass(frozen=True)
class Contender:
    """The code in `folder`, to be run with so many `seeds` and with these solve `options`."""

    name: str
    seeds: int
    folder: Path = Path(__file__).parents[1]
    options: Mapping[str, Any] = field(default_factory=dict)

    def python(self, *arguments: object, stdin: str = "", **environment: str) -> str:
        """Run Python with `folder` first on its path, and return what it prints."""
        done = subprocess.run(
            [sys.executable, "-P", *map(str, arguments)],
            input=stdin,
            env={**os.environ, "PYTHONPATH": str(self.folder.resolve()), **environment},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            raise RuntimeError(f"The run of {self.name} failed:\n{done.stderr}")
        return done.stdout

    def fill_cache(self) -> None:
        """Compile now, so that no run's time or memory includes the compiler's."""
        self.python("-c", "from solver.engine import compile_kernels; compile_kernels().result()")

    def solve(
        self, case: Case, seconds: float, seed: int, stop_after: float | None = None
    ) -> tuple[Plan, Measures]:
        options = {"time_limit": seconds, "seed": seed, **self.options}
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "plan.json")
            job = {"case": asdict(case), "options": options, "stop_after": stop_after, "out": out}
            printed = self.python(one_solve.__file__, stdin=json.dumps(job, default=str))
            return load_plan(out), Measures(*json.loads(printed.splitlines()[-1]))


def contest(
    labels: Sequence[object],
    contenders: Sequence[Contender],
    measure: Callable[[Contender, int], Figures],
    worst_of_last: int = 0,
) -> None:
    """Print a row of medians for each contender, and then the first's divided by the second's.

    They take turns at `measure(contender, seed)`, so that a busy spell slows both. The last
    `worst_of_last` columns have the highest figure in place of the median.
    """
    runs: list[list[Figures]] = [[] for _ in contenders]
    rows: list[Figures] = [() for _ in contenders]
    for seed in range(max(each.seeds for each in contenders)):
        for place, each in enumerate(contenders):
            if seed < each.seeds:
                runs[place].append(measure(each, seed))
            if seed == each.seeds - 1:
                rows[place] = _summed_up(runs[place], worst_of_last)
                row(*labels, each.name, *rows[place])
    if len(rows) == 2:
        row(*labels, "ratio", *map(_ratio, *rows))


def _summed_up(runs: Sequence[Figures], worst_of_last: int) -> Figures:
    columns = list(zip(*runs, strict=True))
    split = len(columns) - worst_of_last
    worst = (max((x for x in each if x is not None), default=None) for each in columns[split:])
    return [*map(_median, columns[:split]), *worst]


def _median(figures: Figures) -> float | None:
    middle = median(math.inf if x is None else x for x in figures)
    if middle == math.inf:
        return None
    return int(middle) if isinstance(figures[0], int) and middle % 1 == 0 else middle


def _ratio(ours: float | None, theirs: float | None) -> str:
    return "" if ours is None or not theirs else f"{ours / theirs:.3f}"
