"""crewplan revise: follow a new schedule, and say what differs from the old plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from solver.cli.crews import CrewChoice
from solver.cli.given_plans import is_table, plan_of_table
from solver.cli.options import Files, RuleChanges, Solving, input_paths
from solver.cli.planning import Outputs, check_before_solving, collector_paused, solve_and_write
from solver.cli.terminal import say
from solver.cli.typed_values import decimal_option, moment
from solver.files import Reading, load_plan
from solver.files.reading.results import EmptyPeriodError
from solver.model import Flight, InputError, Plan, Problem, Revision, Steering, Violation
from solver.model.flights.clock import format_time
from solver.model.revision.commitments import Commitments
from solver.model.revision.revision import CHANGE_COST, NOTICE
from solver.model.text.wording import count, listed

_MOST_LINES = 20


@dataclass(frozen=True)
class Revising(Solving):
    time_limit: Annotated[float, decimal_option("--time-limit", "SECONDS")] = 10
    lock: Annotated[list[str] | None, Option(help="Keep this pairing of --plan.")] = None


def revise(
    files: Files,
    plan: Annotated[Path, Option(help="The plan.json or table of pairings that crews were told.")],
    outputs: Outputs,
    rules: RuleChanges,
    crew_choice: CrewChoice,
    solving: Revising,
    now: Annotated[
        str | None,
        Option(metavar="TIME", help="Nothing that departs earlier may change. UTC by default."),
    ] = None,
    notice: Annotated[float, decimal_option("--notice", "HOURS", NOTICE.help)] = 0,
    unavailable: Annotated[
        list[str] | None,
        Option(metavar="ID", help="This crew gets no leg from the cut-off on. May be repeated."),
    ] = None,
    change_cost: Annotated[
        float | None,
        decimal_option(
            "--change-cost", "FLIGHTS", f"{CHANGE_COST.help} Default: {Revision.change_cost}."
        ),
    ] = None,
    request_new_only: Annotated[
        bool, Option("--request-new-only", help="Only newly uncovered flights in request.xlsx.")
    ] = False,
    old_flights: Annotated[
        list[Path] | None, Option(help="The schedule that a table of pairings was made for.")
    ] = None,
) -> None:
    """Follow a new schedule or new rules, with few changes. The old plan's settings apply."""
    options, cut_off = solving.options(), None if now is None else moment("--now", now)
    weight = Revision.change_cost if change_cost is None else change_cost
    CHANGE_COST.parse("--change-cost", weight)
    NOTICE.parse("--notice", notice)
    with collector_paused():
        if is_table(plan):
            reading = files.read()
            then = replace(files, flights=old_flights, period=None) if old_flights else None
            earlier = then.read() if then else reading
            base = Problem(earlier.schedule, steering=earlier.steering)
            old = _imported(plan, solving.settled(base, rules, crew_choice), files, bool(then))
        elif old_flights:
            raise InputError("--old-flights is for a table of pairings. A plan.json has its own.")
        else:
            old = load_plan(plan)
            reading = _read_in_period(files, old)
        from solver.engine import solve
        from solver.whatif.plans import revising

    if unavailable and cut_off is None and revising.cut_off_of(old) is None:
        raise InputError("--unavailable needs a cut-off. Say from when with --now.")
    followed = revising.revised_problem(
        _with_locks(old, solving),
        reading.schedule,
        now=cut_off,
        change_cost=weight,
        parent=_name(plan, old),
        notice=notice,
        unavailable=unavailable or (),
    )
    followed = replace(followed, steering=_with_marks(followed.steering, reading.steering))
    problem, start = solving.started(solving.settled(followed, rules, crew_choice), files)
    if problem.costs and change_cost is not None:
        say("Warning: under costs, --change-cost is not used. The charge is cost_per_change.")
    tables = [plan, *(old_flights or ())] if is_table(plan) else []
    inputs = [*input_paths(files, rules, crew_choice, solving), *tables]
    check_before_solving(problem, outputs, inputs)
    say_what_differs(problem, old.problem)
    search = partial(revising.repair, old, problem, options)
    if start and revising.needs_repair(old, problem):
        search = partial(solve, problem, options, warm_start=start)
    elif start:
        say("Warning: nothing needs repair, so --warm-start is not used.")
    solve_and_write(search, outputs, request_new_only)


def _imported(path: Path, problem: Problem, files: Files, has_old_flights: bool) -> Plan:
    plan = plan_of_table(path, problem, files)
    if plan.unmatched and not has_old_flights:
        raise InputError(
            f"{count(len(plan.unmatched), 'leg')} of {path} could not be matched, so a crew might "
            "not be told of a change. Give the schedule that it was made for with --old-flights."
        )
    return plan


def _read_in_period(files: Files, old: Plan) -> Reading:
    """The old plan's period holds, unless --period is given or no new flight departs in it."""
    period = old.problem.schedule.days
    try:
        return files.read(plans_period=period)
    except EmptyPeriodError:
        if files.period:
            raise
    say(f"No flight departs in the old plan's period, {period}, so every flight read counts.")
    return files.read()


def _name(path: Path, plan: Plan) -> str:
    """What to call the old plan. Its path alone will not do, since the revision may replace it."""
    return f"{path} for {plan.problem.schedule.title}".encode(errors="replace").decode()


def _with_locks(old: Plan, solving: Solving) -> Plan:
    steering = old.problem.steering
    locked = dict.fromkeys([*solving.locks(old, "--plan"), *steering.locked])
    problem = replace(old.problem, steering=replace(steering, locked=tuple(locked)))
    return replace(old, problem=problem)


def _with_marks(followed: Steering, own: Steering) -> Steering:
    """The old plan's must-fly and subcontracted marks, overruled by the new file's `own`."""
    return replace(
        followed,
        must_fly=followed.must_fly - own.subcontracted | own.must_fly,
        subcontracted=followed.subcontracted - own.must_fly | own.subcontracted,
    )


def say_what_differs(new: Problem, old: Problem) -> None:
    commitments = new.commitments
    assert commitments
    say(_cut_off(commitments))
    if keys := new.rules.differences(old.rules):
        say(f"Rules that differ from the old plan's: {listed(keys)}.")
    flights, counts = commitments.flights, new.schedule.is_in_period
    _say_list("Flights added", [flight for flight in flights.added if counts(flight)])
    _say_list("Flights cancelled", [flight for flight in flights.cancelled if counts(flight)])
    retimed = (times for times in flights.retimed if any(map(counts, times)))
    _say_list("Flights retimed", [_moved(*times) for times in retimed])
    _say_list("Pairings broken", [_first_fault(f) for f in commitments.broken().values()])


def _cut_off(commitments: Commitments) -> str:
    revision = commitments.revision
    if revision.now is None:
        idle = ", and --notice does nothing" if revision.notice else ""
        return (
            f"Warning: there is no cut-off, so any leg may change{idle}. "
            "If crews have set out, give --now."
        )
    under_way = count(sum(each.is_under_way for each in commitments.all), "crew")
    notice = f" Notice: {NOTICE.format(revision.notice)}." if revision.notice else ""
    return f"Cut-off: {format_time(revision.now)}, with {under_way} under way.{notice}"


def _moved(old: Flight, new: Flight) -> str:
    return f"{old}: now {format_time(new.departure)} to {format_time(new.arrival)}"


def _first_fault(faults: Sequence[Violation]) -> str:
    more = f" (and {count(len(faults) - 1, 'more fault')})" if faults[1:] else ""
    return f"{faults[0]}{more}"


def _say_list(title: str, items: Sequence[object]) -> None:
    lines = [f"{title}: {len(items):,}", *map(str, items[:_MOST_LINES])]
    if more := len(items[_MOST_LINES:]):
        lines.append(f"and {more:,} more")
    say("\n  ".join(lines))
