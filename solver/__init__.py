"""Legal crew pairings for a month of cargo flights, with a proven bound.

The public API is the names listed here and in `solver.model`, `solver.files`, `solver.engine` and
`solver.whatif`. Everything else may change between releases.
docs/reference/library.md has an example.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.model import (
    Costs,
    CrewGroup,
    Flight,
    InputError,
    Leg,
    Link,
    Pairing,
    Period,
    Plan,
    Problem,
    Progress,
    Rules,
    Schedule,
    SolveOptions,
    Steering,
    check_plan,
)
from solver.model.version import __version__ as __version__

if TYPE_CHECKING:
    from solver.engine import solve
    from solver.files import ReadOptions, load_plan, parse_crews, read_schedule, save_plan
    from solver.whatif import compare, export_plan, revise, sweep, trade_off

__all__ = [
    "Costs",
    "CrewGroup",
    "Flight",
    "InputError",
    "Leg",
    "Link",
    "Pairing",
    "Period",
    "Plan",
    "Problem",
    "Progress",
    "ReadOptions",
    "Rules",
    "Schedule",
    "SolveOptions",
    "Steering",
    "check_plan",
    "compare",
    "export_plan",
    "load_plan",
    "parse_crews",
    "read_schedule",
    "revise",
    "save_plan",
    "solve",
    "sweep",
    "trade_off",
]

# Loaded on first use, so that reading or checking a file does not wait for numba.
_LAZY = {
    "solve": "solver.engine",
    **dict.fromkeys(
        ["ReadOptions", "load_plan", "parse_crews", "read_schedule", "save_plan"], "solver.files"
    ),
    **dict.fromkeys(["compare", "export_plan", "revise", "sweep", "trade_off"], "solver.whatif"),
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'solver' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
