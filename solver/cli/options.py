"""The groups of options that several commands share."""

import inspect
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, is_dataclass, replace
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from solver.cli.account import say_what_was_read
from solver.cli.crews import CrewChoice
from solver.cli.given_plans import is_table, plan_of_table
from solver.cli.terminal import say, show_log
from solver.cli.typed_values import decimal_option, period_of
from solver.files import FIELDS, Reading, ReadOptions, load_plan, read_schedule
from solver.files.disk.atomic import read_bytes
from solver.files.reading.results import DOUBTFUL, NO_CREW, EmptyPeriodError
from solver.files.settings.rules_file import parse_settings
from solver.model import (
    METHODS,
    Costs,
    InputError,
    Pairing,
    Period,
    Plan,
    Problem,
    Rules,
    SolveOptions,
)
from solver.model.cores import on_cores, usable_cores
from solver.model.costs import PAY_RATES, placeholder_rates
from solver.model.credit_hours import has_pay
from solver.model.text.wording import listed, quoted

Folder = Annotated[Path, Option("--out", help="The folder to write into.")]
Threads = Annotated[
    int | None,
    Option(min=1, help="By default one for each core, or two with --iteration-limit."),
]


@dataclass(frozen=True)
class Files:
    flights: Annotated[list[Path], Argument(help="Files or folders, read as one schedule.")]
    times: Annotated[str | None, Option(help="utc, local or a zone such as Asia/Dubai.")] = None
    date_order: Annotated[Literal["dmy", "mdy"] | None, Option(help="For 01/03/2026.")] = None
    first: Annotated[
        datetime | None, Option("--from", formats=["%Y-%m-%d"], help="First UTC day.")
    ] = None
    last: Annotated[datetime | None, Option("--to", formats=["%Y-%m-%d"], help="Last UTC day.")] = (
        None
    )
    period: Annotated[
        str | None,
        Option(metavar="FIRST..LAST", help="The UTC days to plan. Other flights are margins."),
    ] = None
    sheet: Annotated[list[str] | None, Option(help="A workbook's sheet to read.")] = None
    column: Annotated[
        list[str] | None, Option(metavar="FIELD=HEADER", help=f"Fields: {', '.join(FIELDS)}.")
    ] = None
    skip_bad_rows: Annotated[bool, Option("--skip-bad-rows", help="List them and go on.")] = False
    commercial: Annotated[list[Path] | None, Option(help="Flights only for deadheads.")] = None
    keep: Annotated[
        list[str] | None, Option(metavar="KIND", help=f"Rows to plan too: {', '.join(NO_CREW)}.")
    ] = None
    leave_out: Annotated[
        list[str] | None, Option(metavar="KIND", help=f"Rows to drop: {', '.join(DOUBTFUL)}.")
    ] = None
    ignore_column: Annotated[
        list[str] | None, Option(metavar="HEADER", help="A column that changes no flight.")
    ] = None

    def read(self, in_detail: bool = False, plans_period: Period | None = None) -> Reading:
        """Read the files, and say how. `plans_period` applies unless --period is given."""
        options = ReadOptions(
            self.times,
            self.date_order,
            self.first.date() if self.first else None,
            self.last.date() if self.last else None,
            tuple(self.sheet or ()),
            pairs(self.column, "--column"),
            self.skip_bad_rows,
            _kinds(self.keep, NO_CREW, "--keep"),
            _kinds(self.leave_out, DOUBTFUL, "--leave-out"),
            tuple(self.ignore_column or ()),
            plans_period if self.period is None else period_of(self.period),
        )
        try:
            reading = read_schedule(self.flights, options, self.commercial or ())
        except EmptyPeriodError as error:
            source = f"--period {self.period}" if self.period else "The plan has a period"
            error.args = (f"{source}: {error}",)
            raise
        say_what_was_read(reading, in_detail)
        return reading


@dataclass(frozen=True)
class RuleChanges:
    rules: Annotated[Path | None, Option(help="A TOML file of rules.")] = None
    changes: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="Overrides the file.")
    ] = None

    def values(self, fallback: dict[str, Any] | None = None) -> dict[str, Any]:
        """The rules file's values, or else `fallback`, with --set on top.

        They are not validated here, so that --set can repair a contradiction in the file.
        """
        base = _toml(self.rules) if self.rules else fallback or {}
        return base | pairs(self.changes, "--set")


@dataclass(frozen=True)
class Solving:
    time_limit: Annotated[float, decimal_option("--time-limit", "SECONDS")] = (
        SolveOptions.time_limit
    )
    iteration_limit: Annotated[int | None, Option(help="Makes a run reproducible.")] = None
    seed: int = SolveOptions.seed
    threads: Threads = None
    method: Annotated[str, Option(help=", ".join(METHODS))] = SolveOptions.method
    break_arcs: Annotated[int, Option(help="H, for arc selection.")] = SolveOptions.break_arcs
    exact: Annotated[bool, Option("--exact", help="Give the proof more time.")] = False
    max_crews: Annotated[int | None, Option(help="Use at most this many crews.")] = None
    objective: Annotated[
        Literal["coverage", "cost"] | None, Option(help="Coverage, unless there are rates.")
    ] = None
    costs: Annotated[Path | None, Option(help="A TOML file of rates; implies cost.")] = None
    warm_start: Annotated[
        Path | None, Option(help="A plan.json or table of pairings to start from.")
    ] = None
    lock: Annotated[list[str] | None, Option(help="Keep this pairing of --warm-start.")] = None
    verbose: Annotated[bool, Option("--verbose", help="Log each phase of the search.")] = False

    def options(self) -> SolveOptions:
        if self.verbose:
            show_log()
        options = SolveOptions(
            time_limit=self.time_limit,
            iteration_limit=self.iteration_limit,
            seed=self.seed,
            method=self.method,
            break_arcs=self.break_arcs,
            exact=self.exact,
        )
        return with_threads(options, self.threads)

    def problem(
        self, files: Files, rules: RuleChanges, crew_choice: CrewChoice
    ) -> tuple[Problem, Plan | None]:
        """The problem, and the plan to start from."""
        reading = files.read()
        base = Problem(reading.schedule, steering=reading.steering)
        problem, start = self.started(self.settled(base, rules, crew_choice), files)
        steering = replace(problem.steering, locked=self.locks(start, "a --warm-start plan"))
        return replace(problem, steering=steering), start

    def started(self, problem: Problem, files: Files) -> tuple[Problem, Plan | None]:
        """The plan to start from, and `problem` with the commercial flights of a table."""
        if not (self.warm_start and is_table(self.warm_start)):
            return problem, load_plan(self.warm_start) if self.warm_start else None
        start = plan_of_table(self.warm_start, problem, files)
        return replace(problem, schedule=start.problem.schedule), start

    def locks(self, plan: Plan | None, source: str) -> tuple[Pairing, ...]:
        pairings = {pairing.id: pairing for pairing in plan.pairings} if plan else {}
        if unknown := [name for name in self.lock or () if name not in pairings]:
            raise InputError(f"--lock {listed(unknown)}: no such pairing in {source}.")
        return tuple(pairings[name] for name in self.lock or ())

    def settled(self, base: Problem, rules: RuleChanges, crew_choice: CrewChoice) -> Problem:
        """`base`, changed by the options. A rules file takes the place of all its rules."""
        if self.costs and self.objective == "coverage":
            raise InputError("--costs needs the cost objective.")
        changes = (_toml(self.costs) if self.costs else {}) | rules.values()
        if self.max_crews is not None:
            changes["max_crews"] = self.max_crews
        costs = base.costs or (Costs() if self.costs or self.objective == "cost" else None)
        plain = replace(
            base,
            rules=Rules() if rules.rules else base.rules,
            costs=None if self.objective == "coverage" else costs,
            groups=None,
        )
        problem = crew_choice.applied(plain, changes, base.groups)
        _warn_of_rates(problem, [*changes, *(costs.differences(Costs()) if costs else ())])
        return problem


def with_threads(options: SolveOptions, threads: int | None) -> SolveOptions:
    return replace(options, threads=threads) if threads else on_cores(options, usable_cores())


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Spread each dataclass parameter of `command` into its fields, which typer can read."""
    own = inspect.signature(command).parameters
    groups = {
        name: inspect.signature(parameter.annotation).parameters
        for name, parameter in own.items()
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)
    }

    @wraps(command)
    def run(**values: Any) -> None:
        built = {
            name: own[name].annotation(**{field: values.pop(field) for field in fields})
            for name, fields in groups.items()
        }
        command(**built, **values)

    flat = [
        field.replace(kind=field.KEYWORD_ONLY)
        for name, parameter in own.items()
        for field in (groups[name].values() if name in groups else [parameter])
    ]
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {field.name: field.annotation for field in flat}
    return run


def pairs(items: Iterable[str] | None, option: str) -> dict[str, str]:
    found = {}
    for item in items or ():
        key, equals, value = item.partition("=")
        if not equals:
            raise InputError(f"{option} takes KEY=VALUE, not {quoted(item)}.")
        found[key.strip()] = value.strip().strip('"')
    return found


def input_paths(
    files: Files, rules: RuleChanges, crew_choice: CrewChoice, solving: Solving
) -> list[Path | None]:
    """The files that results must not replace. A plan to start from is not one of them."""
    schedules = [*files.flights, *(files.commercial or ())]
    return [*schedules, rules.rules, crew_choice.crews, crew_choice.transfers, solving.costs]


def _warn_of_rates(problem: Problem, given: Collection[str]) -> None:
    groups = problem.crews.groups
    if problem.costs:
        left = [key for key in placeholder_rates(bool(problem.revision)) if key not in given]
        if unset := [key for key in left if any(key not in group.costs for group in groups)]:
            say(f"Warning: these rates are placeholders: {', '.join(unset)}.")
        stated = {*problem.costs.differences(Costs()), *(key for g in groups for key in g.costs)}
        if not has_pay(problem.crews) and stated.intersection(PAY_RATES) - {"cost_per_credit_hour"}:
            say("Warning: rigs and minimum credits count only with cost_per_credit_hour above 0.")
    elif any(group.costs for group in groups):
        say("Warning: the groups' costs count only with --objective cost.")


def _kinds(given: Iterable[str] | None, known: Collection[str], option: str) -> tuple[str, ...]:
    kinds = tuple(given or ())
    if unknown := [kind for kind in kinds if kind not in known]:
        raise InputError(f"{option} takes one of {', '.join(known)}, not {quoted(unknown[0])}.")
    return kinds


def _toml(path: Path) -> dict[str, Any]:
    settings = parse_settings(read_bytes(path), str(path))
    if not settings:
        say(f"Warning: {path} sets nothing. A line that starts with # is a comment.")
    return settings
