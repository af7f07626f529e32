"""How many cores there are, and how many threads a run gets of them."""

import math
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from solver.model.options import SolveOptions

_CGROUP = Path("/sys/fs/cgroup")
_QUOTA_FILES = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])
"""A container's CPU time and the period that it is for, in cgroups 2 and 1."""


def usable_cores() -> int:
    """Those that this process may run on, within its container's quota."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    for names in _QUOTA_FILES:
        with suppress(OSError, ValueError):  # Without a quota the time is "max" or -1.
            time, period = map(int, " ".join((_CGROUP / n).read_text() for n in names).split())
            if time > 0:
                return min(cores, math.ceil(time / period))
    return cores


def on_cores(options: SolveOptions, cores: int) -> SolveOptions:
    """`options` with a thread for each of `cores`, and at least one.

    With an iteration limit they stay as they are, so that the plan does not depend on the machine.
    """
    if options.iteration_limit is not None:
        return options
    return replace(options, threads=max(1, cores))


def within_cores(options: SolveOptions, cores: int | None = None) -> SolveOptions:
    """As `on_cores`, but never with more threads than before. By default on this machine's."""
    return on_cores(options, min(options.threads, usable_cores() if cores is None else cores))
