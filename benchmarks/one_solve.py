"""One solve in a process of its own: a `Case` as JSON on stdin, and `Measures` as JSON on stdout.

An earlier release runs this file too, so it may import only what every release exports.
"""

import json
import re
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from solver import Costs, CrewGroup, Problem, Rules, SolveOptions, read_schedule, save_plan, solve
from solver.engine import compile_kernels
from solver.files import parse_crews, parse_rules


@dataclass(frozen=True)
class Case:
    """A problem, as files that each release reads for itself."""

    schedule: Path
    rules: Path | None = None
    crews: Path | None = None
    mix_fleets: bool = False
    rates: dict[str, Any] | None = None
    """Changes to the placeholder rates, or None for the coverage objective."""
    rule_changes: dict[str, Any] = field(default_factory=dict)

    def problem(self) -> Problem:
        groups = (CrewGroup("All crews"),) if self.mix_fleets else None
        return Problem(
            read_schedule(self.schedule).schedule,
            parse_rules(Path(self.rules).read_bytes()) if self.rules else Rules(),
            costs=None if self.rates is None else Costs().updated(self.rates),
            groups=parse_crews(Path(self.crews).read_bytes()) if self.crews else groups,
        ).updated(self.rule_changes)


class Measures(NamedTuple):
    megabytes: int | None
    seconds_to_stop: float | None
    """From Stop to the plan. None if the run ended before Stop."""


def peak_megabytes() -> int | None:
    if sys.platform == "win32":
        return None
    if sys.platform == "linux":  # Its getrusage would count the parent's peak too.
        return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) >> 10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 20


def _measure(
    case: dict[str, Any], options: dict[str, Any], stop_after: float | None, out: str
) -> Measures:
    problem, stop = Case(**case).problem(), threading.Event()
    compile_kernels().result()
    began, timer = time.monotonic(), threading.Timer(stop_after or 0, stop.set)
    if stop_after:
        timer.start()
    plan = solve(problem, SolveOptions(**options), stop=stop)
    timer.cancel()
    late = time.monotonic() - began - (stop_after or 0)
    measures = Measures(peak_megabytes(), late if stop.is_set() else None)
    save_plan(plan, Path(out))
    return measures


if __name__ == "__main__":
    print(json.dumps(_measure(**json.load(sys.stdin))))
