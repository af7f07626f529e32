"""crewplan check"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solver.cli.crews import CrewChoice
from solver.cli.exits import ExitStatus
from solver.cli.options import Files, RuleChanges, json_file
from solver.cli.regulation import warn_of_report_time
from solver.cli.terminal import say, show_result
from solver.files import mixed_families_warning
from solver.files.plan_json import Claims, claims_from_dict
from solver.files.regulation_notes import regulation_statement
from solver.model import Pairing, Problem, Schedule
from solver.model.crews import Crews
from solver.model.groups import ALL_CREWS
from solver.model.wording import count


def check(
    files: Files,
    plan: Annotated[Path, typer.Option(help="A plan.json.")],
    rules: RuleChanges,
    crew_choice: CrewChoice,
) -> None:
    """Check a plan against the flights, the rules and the groups. Exits with 1 on a violation."""
    schedule, claims = files.read().schedule, claims_from_dict(json_file(plan))
    changes = {"max_crews": claims.max_crews} | rules.values(claims.rules)
    problem = crew_choice.applied(Problem(schedule), changes, claims.groups)
    source = rules.rules or ("the plan's own rules" if claims.rules else "the default rules")
    say(f"Checking against {source}{', changed by --set' if rules.changes else ''}.")
    crews, pairings = problem.crews, claims.pairings
    say(regulation_statement(crews))
    warn_of_report_time(crews)
    if crew_choice.is_given:
        names = {group.name for group in crews.groups}
        pairings = [p if p.group in names else replace(p, group="") for p in pairings]
    elif warning := mixed_families_warning(crews, pairings):
        say(f"Warning: {warning}")
    pairings = crews.placed(pairings)
    faults = [
        *map(str, crews.check_plan(pairings, claims.ids, problem.steering.max_crews)),
        *_false_claims(schedule, claims),
    ]
    if illegal := sum(bool(crews.check(pairing)) for pairing in pairings):
        say(f"Illegal: {illegal:,} of {count(len(pairings), 'pairing')}.")
    if faults:
        show_result(*faults, f"Violations: {len(faults):,}.", schedule.skipped_warning)
        raise typer.Exit(ExitStatus.BAD_RESULT)
    covered = sum(len(pairing.operated) for pairing in claims.pairings)
    show_result(
        f"Legal: {covered:,} of {len(schedule):,} flights covered; crews {len(claims.pairings)}.",
        *_group_lines(crews, pairings),
        schedule.skipped_warning,
    )


def _group_lines(crews: Crews, pairings: Sequence[Pairing]) -> Iterator[str]:
    for group in () if crews.groups == (ALL_CREWS,) else crews.groups:
        own = [len(p.operated) for p in pairings if crews.group_of(p) == group]
        yield f"Group {group.name}: covers {count(sum(own), 'flight')}, crews {len(own):,}."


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
