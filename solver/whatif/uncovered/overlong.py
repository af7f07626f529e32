"""Flights that break a rule by their length alone, which takes no search to see."""

from bisect import bisect_left
from collections.abc import Collection, Iterable

from solver.model import Flight, Pairing, Problem, Rules, Violation, check_pairing
from solver.model.flights.clock import HOUR, format_duration
from solver.model.rules.rolling import Window
from solver.model.rules.rules import TOLERANCE


def too_long(problem: Problem, flights: Collection[Flight]) -> set[Flight]:
    """Those that are too long for every group that may operate them."""
    crews, overlong = problem.crews, set(flights)
    for group in crews.groups:
        own = (flight for flight in flights if crews.may_operate(group, flight))
        overlong -= short_enough(crews.rules_of(group), own)
    return overlong


def short_enough(rules: Rules, flights: Iterable[Flight]) -> set[Flight]:
    """Those that are not too long. Only block time matters, so bisection finds the cut."""
    ordered, rules = sorted(flights, key=lambda flight: flight.block_minutes), rules.in_force
    return set(ordered[: bisect_left(ordered, True, key=lambda f: _is_too_long(rules, f))])


def _is_too_long(rules: Rules, flight: Flight) -> bool:
    """For a duty, or for a rolling limit."""
    return _exceeds_a_duty(rules, flight) or bool(_broken_alone(rules, flight))


def why_too_long(problem: Problem, flight: Flight) -> str:
    rule_sets = rules_for(problem, flight)
    if not all(_exceeds_a_duty(rules, flight) for rules in rule_sets):
        fault = next(fault for rules in rule_sets for fault in _broken_alone(rules, flight))
        whose = " for every group that may operate it. For one" if len(rule_sets) > 1 else ""
        return f"It alone is too long{whose}: {fault.detail}."
    duties = [_shortest_duty(rules, flight) for rules in rule_sets]
    at_least = "at least " if len(set(duties)) > 1 else ""
    for_all = ", too long for every group that may operate it" if len(duties) > 1 else ""
    return f"It alone makes a duty of {at_least}{format_duration(min(duties))}{for_all}."


def rules_for(problem: Problem, flight: Flight) -> list[Rules]:
    return [problem.crews.rules_of(group) for group in problem.crews.groups_for(flight)]


def _exceeds_a_duty(rules: Rules, flight: Flight) -> bool:
    return _shortest_duty(rules, flight) > rules.max_duty_hours * HOUR + TOLERANCE


def _broken_alone(rules: Rules, flight: Flight) -> list[Violation]:
    """Its breaches of the flight duty period and the rolling limits. No leg can mend those."""
    faults = check_pairing(Pairing.of([flight]), rules)
    return [fault for fault in faults if fault.rule == "max_fdp_hours" or Window.named(fault.rule)]


def _shortest_duty(rules: Rules, flight: Flight) -> float:
    return rules.report_minutes + flight.block_minutes + rules.release_minutes
