"""crewplan check"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solver.cli.crews import CrewChoice, warn_of_report_time
from solver.cli.exits import ExitStatus
from solver.cli.given_plans import import_table, is_table, mending_lines
from solver.cli.options import Files, RuleChanges
from solver.cli.terminal import say, show_result
from solver.files import mixed_families_warning
from solver.files.exports.notes import past_breaches, regulation_statement, revision_terms
from solver.files.plans.plan_json import Claims, claims_from_dict, plan_document
from solver.model import Flight, Pairing, Problem, Schedule, Violation
from solver.model.crews.groups import ALL_CREWS
from solver.model.revision.notes import caps_exceeded
from solver.model.text.wording import count, listed


def check(
    files: Files,
    plan: Annotated[Path, typer.Option(help="A plan.json, or a table of pairings.")],
    rules: RuleChanges,
    crew_choice: CrewChoice,
) -> None:
    """Check a plan against the flights, the rules and the groups. Exits with 1 on a violation."""
    if is_table(plan):
        _check_table(files, plan, rules, crew_choice)
        return
    claims = claims_from_dict(plan_document(plan))
    schedule = files.read(plans_period=claims.period).schedule
    changes = {"max_crews": claims.max_crews} | rules.values(claims.rules)
    problem = crew_choice.applied(
        Problem(schedule, revision=claims.revision, links=claims.links), changes, claims.groups
    )
    source = rules.rules or ("the plan's own rules" if claims.rules else "the default rules")
    say(f"Checking against {source}{', changed by --set' if rules.changes else ''}.")
    crews, pairings = problem.crews, claims.pairings
    say(regulation_statement(crews))
    warn_of_report_time(crews)
    if crew_choice.names_groups:
        names = {group.name for group in crews.groups}
        pairings = [p if p.group in names else replace(p, group="") for p in pairings]
    pairings = crews.placed(pairings)
    if warning := mixed_families_warning(crews, pairings):
        say(f"Warning: {warning}")
    if problem.revision:
        violations = [*problem.violations(pairings), *_against_early_terms(problem, pairings)]
    else:
        violations = crews.check_plan(pairings, claims.ids, problem.steering.max_crews)
    faults = [*map(str, (*claims.unmatched, *violations)), *_false_claims(schedule, claims)]
    remarks = [
        *_history_lines(claims),
        *revision_terms(problem),
        _breach_line(problem, pairings),
        *caps_exceeded(problem),
        schedule.skipped_warning,
    ]
    _conclude(problem, pairings, faults, remarks)


def _check_table(files: Files, path: Path, rules: RuleChanges, crew_choice: CrewChoice) -> None:
    schedule = files.read().schedule
    problem = crew_choice.applied(Problem(schedule), rules.values())
    imported = import_table(path, problem, files)
    source = rules.rules or "the default rules"
    say(f"Checking against {source}{', changed by --set' if rules.changes else ''}.")
    say(regulation_statement(problem.crews))
    warn_of_report_time(problem.crews)
    plan, remarks = imported.plan, [*mending_lines(imported), schedule.skipped_warning]
    if warning := mixed_families_warning(problem.crews, plan.pairings):
        say(f"Warning: {warning}")
    _conclude(plan.problem, plan.pairings, list(map(str, imported.faults)), remarks)


def _conclude(
    problem: Problem, pairings: Sequence[Pairing], faults: list[str], remarks: list[str]
) -> None:
    crews, schedule = problem.crews, problem.schedule
    if illegal := sum(bool(crews.check(pairing)) for pairing in pairings):
        say(f"Illegal: {illegal:,} of {count(len(pairings), 'pairing')}.")
    if faults:
        show_result(*faults, f"Violations: {len(faults):,}.", *remarks)
        raise typer.Exit(ExitStatus.BAD_RESULT)
    covered = len(_covered(schedule, pairings))
    show_result(
        f"Legal: {covered:,} of {len(schedule):,} flights covered; crews {len(pairings)}.",
        *_group_lines(problem, pairings),
        *remarks,
    )


def _against_early_terms(problem: Problem, pairings: Sequence[Pairing]) -> Iterator[Violation]:
    """Early releases ended a crew whose history breaks a rule, and their revisions still must."""
    if problem.revision and problem.revision.has_early_terms:
        for pairing in (each for each in pairings if not each.is_all_history):
            for breach in past_breaches(problem.crews, pairing):
                yield Violation(pairing.id, "history", f"it goes on, although {breach}")


def _breach_line(problem: Problem, pairings: Sequence[Pairing]) -> str:
    found = [f"{p.id}: {breach}" for p in pairings for breach in past_breaches(problem.crews, p)]
    every = listed(found, ". ", most=len(found))
    return f"A rule was broken before the cut-off. {every}." if found else ""


def _covered(schedule: Schedule, pairings: Sequence[Pairing]) -> set[Flight]:
    """The period's flights that are operated, except history that the schedule does not list."""
    flown = {leg.flight for pairing in pairings for leg in pairing.legs[: pairing.history]}
    operated = {flight for pairing in pairings for flight in pairing.operated}
    return set(filter(schedule.is_in_period, operated - flown.difference(schedule.flights)))


def _history_lines(claims: Claims) -> Iterator[str]:
    if not (begun := [pairing for pairing in claims.pairings if pairing.history]):
        return
    how = "is taken as given, since the file has no old plan to check it against"
    if claims.revision:
        how = "was checked against the old plan in the file"
    yield f"The history of {count(len(begun), 'pairing')} {how}."
    if over := sum(pairing.is_all_history for pairing in begun):
        yield f"Not judged, being all history: {count(over, 'pairing')}."


def _group_lines(problem: Problem, pairings: Sequence[Pairing]) -> Iterator[str]:
    crews = problem.crews
    for group in () if crews.groups == (ALL_CREWS,) else crews.groups:
        own = [pairing for pairing in pairings if crews.group_of(pairing) == group]
        covered = len(_covered(problem.schedule, own))
        yield f"Group {group.name}: covers {count(covered, 'flight')}, crews {len(own):,}."


def _false_claims(schedule: Schedule, claims: Claims) -> Iterator[str]:
    operated = _covered(schedule, claims.pairings)
    for key, actual in (("covered", len(operated)), ("crews", len(claims.pairings))):
        if claims.summary.get(key, actual) != actual:
            yield f"summary: {key} is {claims.summary[key]}, but the pairings give {actual}"
    for flight in claims.uncovered or ():
        if flight in operated:
            yield f"uncovered: {flight} is listed, but a pairing operates it"
        elif not schedule.is_in_period(flight):
            yield f"uncovered: {flight} is listed, but departs outside the period"
    if claims.uncovered:
        accounted = operated | set(claims.uncovered)
        for flight in schedule.flights:
            if flight not in accounted:
                yield f"uncovered: {flight} is neither listed nor operated"
