"""crewplan solve"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Option

from solver.cli.crews import CrewChoice, group_lines
from solver.cli.interrupts import stop_on_interrupt
from solver.cli.options import Files, Folder, RuleChanges, Solving
from solver.cli.regulation import warn_of_report_time
from solver.cli.terminal import progress_display, show_result
from solver.files.atomic import check_replaceable, prepare_folder
from solver.files.regulation_notes import regulation_statement
from solver.model import InputError, Plan, Schedule
from solver.model.rules import DISCLAIMER
from solver.model.trips import Trips
from solver.model.wording import listed

_OUTPUTS = ("plan.json", "pairings.csv", "subcontract.csv", "plan.xlsx", "request.xlsx")
_SECONDS_FOR_REASONS = 1.5
"""Short, so that the command ends soon after its time limit."""


def solve(
    files: Files,
    out: Folder,
    rules: RuleChanges,
    crew_choice: CrewChoice,
    solving: Solving,
    request_column: Annotated[
        list[str] | None, Option(metavar="HEADER", help="A column of yours to put in request.xlsx.")
    ] = None,
) -> None:
    """Find legal pairings and the flights to subcontract. Ctrl-C keeps the best plan so far."""
    options = solving.options()
    with _collector_paused():
        problem, start = solving.problem(files.read(), rules, crew_choice)
    warn_of_report_time(problem.crews)
    request_columns = tuple(request_column or ())
    _check_columns(request_columns, problem.schedule)
    prepare_folder(out)
    for name in _OUTPUTS:
        check_replaceable(out / name)
    with _collector_paused():
        from solver import engine
        from solver.whatif.uncovered.exporting import export_plan

    with stop_on_interrupt() as stop:
        with progress_display() as show:
            plan = engine.solve(problem, options, warm_start=start, stop=stop, on_progress=show)
        if plan.was_stopped_too_soon:
            raise KeyboardInterrupt
        seconds = max(_SECONDS_FOR_REASONS, min(10, options.time_limit - plan.summary.seconds))
        written = export_plan(
            plan, out, time_limit=seconds, stop=stop, request_columns=request_columns
        )
        show_result(*_summary(plan, written, out))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """For work that makes many objects and keeps them, which Python would scan again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _check_columns(headers: tuple[str, ...], schedule: Schedule) -> None:
    if unknown := [repr(header) for header in headers if header not in schedule.extra_columns]:
        own = listed([repr(header) for header in schedule.extra_columns]) or "it has none"
        raise InputError(
            f"--request-column {listed(unknown)}: not among the schedule's other columns ({own})."
        )


def _summary(plan: Plan, written: list[str], out: Path) -> list[str]:
    summary = plan.summary
    return [
        summary.headline,
        f"Coverage {summary.coverage:.1%}, crews {summary.crews:,}, "
        f"flights to subcontract {len(plan.uncovered):,}, gap {summary.gap:.1%}.",
        str(Trips.of(plan)),
        *group_lines(plan),
        regulation_statement(plan.problem.crews),
        f"Ended after {summary.seconds:.1f} s: {summary.ending}.",
        *plan.notes,
        f"Wrote {', '.join(written[:-1])} and {written[-1]} in {out}.",
        DISCLAIMER,
    ]
