"""crewplan sweep"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from typer import Exit, Option

from solver.cli.crews import CrewChoice, warn_of_report_time
from solver.cli.exits import ExitStatus, stop_on_interrupt
from solver.cli.inputs import check_inputs_are_spared
from solver.cli.options import Files, Folder, RuleChanges, Solving, input_paths, pairs
from solver.cli.terminal import say, show_result
from solver.cli.typed_values import varied_values
from solver.files.disk.atomic import check_replaceable, prepare_folder
from solver.files.exports.notes import regulation_statement
from solver.model import InputError, Problem, SolveOptions
from solver.model.crews.warnings import travel_warnings


def sweep(
    files: Files,
    out: Folder,
    vary: Annotated[list[str], Option(metavar="KEY=V1,V2,...", help="May be repeated.")],
    rules: RuleChanges,
    crew_choice: CrewChoice,
    solving: Solving,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on Dask.")] = None,
) -> None:
    """Solve every combination of values. The time limit is for each. Ctrl-C keeps what is done."""
    from solver import whatif
    from solver.cli.sweep_folder import TABLE, SweepFolder
    from solver.whatif import Point, Status
    from solver.whatif.sweeps.sweep_table import describe
    from solver.whatif.sweeps.workers import workers_for

    axes = {key: varied_values(key, text) for key, text in pairs(vary, "--vary").items()}
    if len(axes) < len(vary):
        raise InputError("--vary names a key twice. Give all its values at once.")
    options = solving.options()
    if scheduler and not solving.threads:  # This machine's cores say nothing about the cluster's.
        options = replace(options, threads=SolveOptions.threads)
    problem, start = solving.problem(files, rules, crew_choice)
    folder = SweepFolder(out, whatif.sweep_points(problem, axes))
    if "regulation" not in axes:
        say(regulation_statement(problem.crews))
    _warn_of_points(problem, [p.values for p in folder.points if p.status == Status.WAITING])
    prepare_folder(out)
    check_inputs_are_spared(input_paths(files, rules, crew_choice, solving), folder.replaced())
    try:
        check_replaceable(out / TABLE)
    except InputError as error:
        say(f"Warning: {error} If that is still so at the end, the results go into a new folder.")

    def record(point: Point) -> None:
        point = point.as_shown()
        folder.record(point)
        if point.plan:
            say(f"{describe(point)}: {point.plan.summary.headline} {point.message}".rstrip())
        elif point.status != Status.CANCELLED:
            say(f"{describe(point)}: {point.status}. {point.message}")

    pool = whatif.dask_workers(scheduler) if scheduler else workers_for(options, solving.threads)
    with stop_on_interrupt() as stop, pool as workers, folder.saving():
        whatif.sweep(
            problem, axes, options, warm_start=start, workers=workers, stop=stop, on_point=record
        )
    tally = Counter(point.status for point in folder.points)
    if stop.is_set() and not folder.is_written:
        raise KeyboardInterrupt
    solved = tally.pop(Status.SOLVED, 0)
    others = "".join(f", {number:,} {status}" for status, number in tally.items())
    table = f"Wrote {out / TABLE}." if folder.is_written else f"The earlier sweep in {out} is kept."
    show_result(
        f"Solved {solved:,} of {len(folder.points):,} combinations{others}. {table}",
        problem.schedule.skipped_warning,
    )
    if tally[Status.FAILED] or not solved:
        raise Exit(ExitStatus.BAD_RESULT)


def _warn_of_points(problem: Problem, points: Sequence[Mapping[str, Any]]) -> None:
    """Give each warning once that the varied values add to those about `problem` itself."""
    said, has_warned_of_report_time = set(travel_warnings(problem.crews)), False
    for values in points:
        crews = problem.updated(values).crews
        has_warned_of_report_time = has_warned_of_report_time or warn_of_report_time(crews)
        for warning in travel_warnings(crews):
            if warning not in said:
                said.add(warning)
                say(f"Warning, for some combinations: {warning}")
