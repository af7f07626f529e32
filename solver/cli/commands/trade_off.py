"""crewplan trade-off"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from solver.cli.exits import ExitStatus, stop_on_interrupt
from solver.cli.options import Folder, Threads, with_threads
from solver.cli.terminal import say, show_result
from solver.cli.typed_values import decimal_option
from solver.files import load_plan
from solver.files.disk.atomic import check_replaceable, prepare_folder
from solver.files.exports.notes import regulation_statement
from solver.model import SolveOptions

if TYPE_CHECKING:
    from solver.whatif import Point


def trade_off(
    plan: Annotated[Path, Argument(help="A plan.json, which has the flights and the settings.")],
    out: Folder,
    time_limit: Annotated[float, decimal_option("--time-limit", "SECONDS", "For each cap.")] = 6,
    iteration_limit: Annotated[int | None, Option(help="Makes a run reproducible.")] = None,
    seed: int = SolveOptions.seed,
    threads: Threads = None,
) -> None:
    """Show what a plan loses with fewer and fewer crews. Ctrl-C keeps what is done."""
    from solver import whatif
    from solver.cli.sweep_folder import TABLE, SweepFolder
    from solver.whatif.sweeps.trade_off import trade_off_points

    options = with_threads(SolveOptions(time_limit, iteration_limit, seed), threads)
    base = load_plan(plan)
    folder = SweepFolder(out, trade_off_points(base))
    prepare_folder(out)
    check_replaceable(out / TABLE)
    say(regulation_statement(base.problem.crews))

    def record(point: "Point") -> None:
        if folder.points[point.index].status == whatif.Status.WAITING and point.plan:
            say(_line(point))
        folder.record(point)

    with stop_on_interrupt() as stop, folder.saving():
        points = whatif.trade_off(base, options, stop=stop, on_point=record)
    show_result(
        *map(_line, reversed(points)),
        f"Wrote {out / TABLE}, and each plan beside it.",
        base.problem.schedule.skipped_warning,
    )
    if any(point.status == whatif.Status.FAILED for point in points):
        raise Exit(ExitStatus.BAD_RESULT)


def _line(point: "Point") -> str:
    from solver.whatif.sweeps.sweep_table import describe, plan_file

    if point.plan is None:
        return f"{describe(point)}: {point.status}. {point.message}".rstrip()
    return f"{describe(point)} ({plan_file(point)}): {point.plan.summary.headline}"
