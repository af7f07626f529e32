"""crewplan check"""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from solver.cli.exits import ExitStatus
from solver.cli.options import Files, RuleChanges, json_file
from solver.cli.terminal import say, show_result
from solver.files.plan_json import Claims, claims_from_dict
from solver.model import Rules, Schedule, check_plan


def check(
    files: Files, plan: Annotated[Path, typer.Option(help="A plan.json.")], rules: RuleChanges
) -> None:
    """Check a plan against the flights and the rules. Exits with 1 on a violation."""
    schedule, claims = files.read().schedule, claims_from_dict(json_file(plan))
    chosen = Rules().updated(rules.values(claims.rules))
    source = rules.rules or ("the plan's own rules" if claims.rules else "the default rules")
    say(f"Checking against {source}{', changed by --set' if rules.changes else ''}.")
    faults = [
        *map(str, check_plan(schedule, chosen, claims.pairings, claims.ids)),
        *_false_claims(schedule, claims),
    ]
    if faults:
        show_result(*faults, f"Violations: {len(faults):,}.", schedule.skipped_warning)
        raise typer.Exit(ExitStatus.BAD_RESULT)
    covered = sum(len(pairing.operated) for pairing in claims.pairings)
    show_result(
        f"Legal: {covered:,} of {len(schedule):,} flights covered; crews {len(claims.pairings)}.",
        schedule.skipped_warning,
    )


def _false_claims(schedule: Schedule, claims: Claims) -> Iterator[str]:
    operated = {flight for pairing in claims.pairings for flight in pairing.operated}
    for key, actual in (("covered", len(operated)), ("crews", len(claims.pairings))):
        if claims.summary.get(key, actual) != actual:
            yield f"summary: {key} is {claims.summary[key]}, but the pairings give {actual}"
    for flight in claims.uncovered or ():
        if flight in operated:
            yield f"uncovered: {flight} is listed, but a pairing operates it"
    if claims.uncovered:
        accounted = operated | set(claims.uncovered)
        for flight in schedule.flights:
            if flight not in accounted:
                yield f"uncovered: {flight} is neither listed nor operated"
