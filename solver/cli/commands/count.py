"""crewplan count"""

from typing import Annotated

from solver.cli.crews import CrewChoice
from solver.cli.exits import stop_on_interrupt
from solver.cli.options import Files, RuleChanges
from solver.cli.terminal import show_result
from solver.cli.typed_values import decimal_option
from solver.model import Problem, Rules


def count(
    files: Files,
    rules: RuleChanges,
    crew_choice: CrewChoice,
    time_limit: Annotated[float, decimal_option("--time-limit", "SECONDS")] = 60,
) -> None:
    """Count all the legal pairings."""
    from solver.engine import count_pairings

    schedule, chosen = files.read().schedule, Rules().updated(rules.values())
    problem = crew_choice.applied(Problem(schedule, chosen), {})
    with stop_on_interrupt() as stop:
        found = count_pairings(
            schedule, chosen, time_limit, stop, problem.crews.groups, problem.links
        )
    if stop.is_set() and not (found.pairings or found.is_complete):
        raise KeyboardInterrupt
    result = f"{found.pairings:,} legal pairings"
    show_result(
        result if found.is_complete else f"At least {result}: the count was cut short",
        f"{found.arcs:,} arcs and {found.break_arcs:,} break arcs; {found.seconds:.1f} s",
        schedule.skipped_warning,
    )
