"""Prints the tables of docs/benchmarks.md. Run nothing else meanwhile."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from benchmarks.airlines import airline, airlines, subcontract_lists, threads
from benchmarks.awards import awards
from benchmarks.cases import MONTHS, month
from benchmarks.command import command, first_run
from benchmarks.contenders import Contender
from benchmarks.one_solve import Case
from benchmarks.pay import pay
from benchmarks.repairs import repairs
from benchmarks.schedules import extremes, methods, months, regulations, schedules
from benchmarks.side_by_side import peers
from solver import SolveOptions, solve
from solver.cli.terminal import tolerate_any_text
from solver.files.settings.rules_file import parse_settings
from solver.model.rules.regulations import REGULATIONS

_COMPARED = "airlines, months, schedules, command, first-run"
_OURS_ALONE = (
    "threads, subcontract-lists, extremes, regulations, repairs, methods, peers, awards, pay"
)


def main(
    tables: Annotated[list[str], Argument(help=f"{_COMPARED}, {_OURS_ALONE}")],
    schedule: Annotated[list[Path] | None, Option(help="May be repeated.", exists=True)] = None,
    rules: Annotated[Path | None, Option(help="For each schedule.")] = None,
    least_cost: Annotated[bool, Option(help="For each schedule.")] = False,
    costs: Annotated[Path | None, Option(help="For each schedule.")] = None,
    crews: Annotated[Path | None, Option(help="For each schedule.")] = None,
    mix_fleets: Annotated[bool, Option(help="For each schedule.")] = False,
    settings: Annotated[
        Path | None,
        Option("--airlines", help="A folder of settings for each schedule, by its name."),
    ] = None,
    published: Annotated[
        Path | None, Option(help="For pay: the published pairings of the first schedule.")
    ] = None,
    breaks: Annotated[bool | None, Option(help="For months: only with, or without.")] = None,
    seconds: Annotated[float, Option(help="The time limit, where a table has none.")] = 60,
    quick: Annotated[float, Option(help="The seconds of a quick run.")] = 10,
    seeds: Annotated[int, Option(help="The runs behind each median.", min=1)] = 3,
    against: Annotated[
        Path | None, Option(help=f"A checkout of an earlier release, for {_COMPARED}.")
    ] = None,
    release_seeds: Annotated[int | None, Option(help="By default, as --seeds.", min=1)] = None,
) -> None:
    tolerate_any_text()
    contenders = [Contender("ours", seeds)]
    if against:
        if not (against / "solver" / "__init__.py").exists():  # Python would quietly run ours.
            raise typer.BadParameter(f"{against} has no package `solver`.", param_hint="--against")
        contenders.append(Contender("release", release_seeds or seeds, against))
    rates = parse_settings(costs.read_bytes(), costs.name) if costs else {} if least_cost else None
    cases = {
        path.stem: (
            airline(path, settings) if settings else Case(path, rules, crews, mix_fleets, rates)
        )
        for path in schedule or ()
    }
    problems = {name: case.problem() for name, case in cases.items()}
    sections: dict[str, Callable[[], object]] = {
        "airlines": lambda: airlines(cases, contenders, seconds, quick),
        "months": lambda: months(contenders, seconds, quick, breaks),
        "schedules": lambda: schedules(cases, contenders, seconds),
        "command": lambda: command(schedule[0], contenders, seconds) if schedule else None,
        "first-run": lambda: first_run(contenders),
        "threads": lambda: threads(cases, seeds, quick),
        "subcontract-lists": lambda: subcontract_lists(problems, seeds, seconds, quick),
        "extremes": extremes,
        "regulations": lambda: (
            regulations(problems, ["faa-3-pilots", "easa-4-pilots"], 60, early=30)
            if problems
            else regulations({str(n): month(n) for n in MONTHS}, list(REGULATIONS), 30, early=10)
        ),
        "repairs": lambda: repairs(
            {name: solve(each, SolveOptions(seconds)) for name, each in problems.items()}, draws=5
        ),
        "methods": methods,
        "peers": peers,
        "awards": lambda: awards(bidders=10, flights=1000, draws=3),
        "pay": lambda: pay(problems, seconds, published),
    }
    if unknown := [table for table in tables if table not in sections]:
        raise typer.BadParameter(f"There is no table {unknown[0]!r}.")
    if tables != ["first-run"]:
        for contender in contenders:
            contender.fill_cache()
    for table in tables:
        sections[table]()


if __name__ == "__main__":
    typer.run(main)
