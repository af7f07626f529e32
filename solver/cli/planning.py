"""What `solve` and `revise` share: checking the folder, searching, writing and reporting."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from solver.cli.crews import group_lines, warn_of_report_time
from solver.cli.exits import stop_on_interrupt
from solver.cli.inputs import check_inputs_are_spared
from solver.cli.options import Folder
from solver.cli.terminal import progress_display, show_result
from solver.files import mixed_families_warning
from solver.files.disk.atomic import check_replaceable, prepare_folder
from solver.files.exports.notes import regulation_statement, transfers_statement
from solver.files.exports.outputs import replaced_files
from solver.model import Changes, Fate, InputError, Plan, Problem, Schedule
from solver.model.credit_hours import credit_statement
from solver.model.crews.warnings import crew_warnings
from solver.model.flights.clock import format_time
from solver.model.lots import LONGEST_WAIT_HOURS, check_longest_wait
from solver.model.rules.rules import DISCLAIMER
from solver.model.text.wording import listed
from solver.model.trips import Trips

_SECONDS_FOR_REASONS = 1.5
"""The least time for explaining uncovered flights. It comes on top of the time limit."""


@dataclass(frozen=True)
class Outputs:
    out: Folder
    request_column: Annotated[
        list[str] | None, Option(metavar="HEADER", help="A column of yours to put in request.xlsx.")
    ] = None
    name: Annotated[str, Option(help="The scenario's name, for the report and both workbooks.")] = (
        ""
    )
    trip_sheets: Annotated[
        bool, Option("--trip-sheets", help="Add a page for each crew to report.html.")
    ] = False
    longest_wait: Annotated[
        float, Option(metavar="HOURS", help="The longest wait between two flights of a lot.")
    ] = LONGEST_WAIT_HOURS


def check_before_solving(problem: Problem, outputs: Outputs, inputs: list[Path | None]) -> None:
    warn_of_report_time(problem.crews)
    check_longest_wait(outputs.longest_wait)
    _check_columns(outputs.request_column or [], problem.schedule)
    prepare_folder(outputs.out)
    replaced = [outputs.out / name for name in replaced_files(problem, outputs.out)]
    check_inputs_are_spared(inputs, replaced)
    for path in replaced:
        check_replaceable(path)


def solve_and_write(
    search: Callable[..., Plan], outputs: Outputs, request_new_only: bool = False
) -> None:
    """Run `search(stop=..., on_progress=...)`, write its plan's files, and print the result."""
    with collector_paused():
        from solver.whatif.exporting import reason_lines, write_with_reasons
        from solver.whatif.uncovered.reasons import explain_uncovered

    with stop_on_interrupt() as stop:
        with progress_display() as show:
            plan = search(stop=stop, on_progress=show)
        if stop.is_set() and plan.was_stopped_too_soon:
            raise KeyboardInterrupt
        seconds = max(_SECONDS_FOR_REASONS, min(10, plan.options.time_limit - plan.summary.seconds))
        reasons = explain_uncovered(plan, seconds, stop)
        with collector_paused():
            written = write_with_reasons(
                plan,
                outputs.out,
                reasons,
                request_columns=outputs.request_column or (),
                request_flights=Changes.of(plan).joining if request_new_only else None,
                scenario=outputs.name,
                trip_sheets=outputs.trip_sheets,
                longest_wait_hours=outputs.longest_wait,
            )
        show_result(*_summary(plan, reason_lines(plan, reasons), written, outputs.out))


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, and spare it what exists afterwards until the command ends.

    Reading, importing and writing make many objects and keep them, so the collector would scan
    them often and free nothing.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _check_columns(headers: list[str], schedule: Schedule) -> None:
    if unknown := [repr(header) for header in headers if header not in schedule.extra_columns]:
        own = listed([repr(header) for header in schedule.extra_columns]) or "it has none"
        raise InputError(
            f"--request-column {listed(unknown)}: not among the schedule's other columns ({own})."
        )


def _summary(plan: Plan, reasons: list[str], written: list[str], out: Path) -> list[str]:
    summary, is_revision = plan.summary, plan.problem.revision is not None
    said_before_solving = crew_warnings(plan.problem.crews)
    return [
        summary.headline,
        *(_change_lines(plan) if is_revision else ()),
        f"Coverage {summary.coverage:.1%}, crews {summary.crews:,}, "
        f"flights to subcontract {len(plan.uncovered):,}, gap {summary.gap:.1%}"
        f"{' with changes not counted' if is_revision else ''}.",
        str(Trips.of(plan)),
        credit_statement(plan.problem.crews, plan.pairings),
        transfers_statement(plan),
        *group_lines(plan),
        regulation_statement(plan.problem.crews),
        f"Ended after {summary.seconds:.1f} s: {summary.ending}.",
        *(note for note in plan.notes if note not in said_before_solving),
        *reasons,
        mixed_families_warning(plan.problem.crews, plan.pairings),
        f"Wrote {', '.join(written[:-1])} and {written[-1]} in {out}.",
        DISCLAIMER,
    ]


def _change_lines(plan: Plan) -> Iterator[str]:
    changes, revision = Changes.of(plan), plan.problem.revision
    yield changes.headline
    for crew in changes.to_tell:
        yield f"  {crew.id}, from {format_time(crew.first_affected or 0)}: {crew.label}"
    if changes.lost:
        yield f"Left with no crew: {listed(changes.lost)}."
    if changes.lost and not plan.problem.costs and revision and revision.change_cost:
        yield "A lighter --change-cost may save flights, by moving more crews."
    if unavailable := [crew.id for crew in changes.crews if crew.fate == Fate.UNAVAILABLE]:
        yield f"Unavailable: {listed(unavailable)}."
    yield str(changes)
