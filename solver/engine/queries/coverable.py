"""Can any legal pairing contain these flights? And if none exists at all, why not?"""

import threading
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace

from solver.engine.arrays.instance import Instance
from solver.engine.generation.reachability import reach, reach_in_samples
from solver.engine.state.budget import Budget
from solver.engine.state.worker import Worker
from solver.model import Flight, Pairing, Problem, Rules, SolveOptions, Steering
from solver.model.flights.clock import DAY, HOUR, format_duration
from solver.model.rules.regulations import labelled_regulation
from solver.model.text.plain_words import joined, message


@dataclass(frozen=True)
class Coverable:
    """Which of the flights asked about can be in a legal pairing."""

    witnesses: dict[Flight, Pairing]
    """For each flight that was found to be coverable, a legal pairing that operates it."""
    is_proven: bool
    """Whether the other flights are proven uncoverable. If not, the search was cut short."""


def find_coverable(
    problem: Problem,
    flights: Iterable[Flight],
    time_limit: float = 10,
    stop: threading.Event | None = None,
) -> Coverable:
    """Look for a legal pairing that operates each of `flights`, which are flights of `problem`.

    Each flight is judged alone, so the pairings found may overlap. The schedule, rules and groups
    of `problem` apply, and so does a revision's history. Costs, caps on crews and the planner's
    demands do not.

    The search ends early after `time_limit` seconds, or when another thread sets `stop`.
    """
    return coverable_until(problem, set(flights), Budget(SolveOptions(time_limit), stop).halted)


def coverable_until(
    problem: Problem,
    flights: set[Flight],
    halted: Callable[[], bool],
    closed: Collection[Flight] = (),
    busy: Collection[str] = (),
    groups: Collection[str] | None = None,
    known: Iterable[Pairing] = (),
) -> Coverable:
    """Like `find_coverable`, until `halted()` is true.

    No pairing found operates a flight in `closed`, or is for a crew under way whose id is in
    `busy`. If `groups` names any, only their crews are tried. The transfers of the `known`
    pairings stay on offer.
    """
    crews = problem.crews
    unsteered = replace(problem, steering=Steering(), costs=None, groups=crews.groups)
    instance = Instance(unsteered, known=(*known, *problem.steering.locked))
    left_out = {group.name for group in crews.groups if groups and group.name not in groups}
    for number, group in enumerate(crews.groups):
        instance.operable[number] &= group.name not in left_out
    anchors = instance.legs.anchors(
        crew for crew in instance.past.under_way if crew.id in busy or crew.past.group in left_out
    )
    worker, scope = (
        Worker(instance, [0], halted),
        instance.whole.only(~instance.mask(closed) & ~anchors),
    )
    sampled = reach_in_samples(worker, scope, instance.mask(flights))
    found = reach(worker, scope, sampled.unreached)
    pairings = instance.to_pairings(sampled.witnesses) + instance.to_pairings(found.witnesses)
    witnesses = {f: pairing for pairing in pairings for f in pairing.operated if f in flights}
    return Coverable(witnesses, found.is_proven)


def why_no_pairing(problem: Problem, halted: Callable[[], bool]) -> str:
    """A note that explains why `problem`, which has no legal pairing, has none."""
    flights, rules = problem.schedule.flights, problem.rules.in_force
    if not flights:
        return "The schedule has no flights."
    if not any(map(problem.crews.groups_for, flights)):
        return "No legal pairing exists. No group operates the fleet of any flight."
    if any(group.rules or group.base for group in problem.crews.groups):
        return "No legal pairing exists, for any group, under its own base and rules."
    if problem.revision and problem.revision.now is not None:
        return "No legal pairing can be made of the flights that depart from the cut-off on."
    causes = []
    overhead = rules.report_minutes + rules.release_minutes
    every = problem.schedule.all_flights
    horizon = max(flight.arrival for flight in every) - every[0].departure + overhead
    has_links = any(map(problem.crews.links_of, problem.crews.groups))
    if horizon < rules.min_span_days * DAY and not has_links:  # Transfers can lengthen a pairing.
        causes.append(_against("The schedule spans", horizon, rules, "min_span_days"))
    flown = sum(flight.block_minutes for flight in every)
    if flown < rules.min_flight_hours * HOUR:
        causes.append(_against("All its flights add up to", flown, rules, "min_flight_hours"))
    shortest = min(flight.block_minutes for flight in flights) + overhead
    if shortest > rules.max_duty_hours * HOUR:
        causes.append(_against("The shortest possible duty is", shortest, rules, "max_duty_hours"))
    keys = [
        Rules.labelled(key)
        for key in problem.rules.values()
        if (lifted := problem.rules.lifted(key)).in_force != rules
        and not halted()
        and coverable_until(replace(problem, rules=lifted), set(flights), halted).witnesses
    ]
    if keys:
        causes.append(message("Relaxing one of these would admit some: {}.", joined(keys, ", ")))
    if rules.floor:
        regulation = labelled_regulation(rules.regulation)
        causes.append(message("The regulation {} is in force.", regulation))
    if halted():
        causes.append("The search for rules whose relaxing would admit some was cut short.")
    fallback = "The flights do not chain into a pairing that meets all the rules together."
    return joined(["No legal pairing exists.", *(causes or [fallback])])


def _against(fact: str, minutes: float, rules: Rules, key: str) -> str:
    """As in: The schedule spans 9 d 2 h, but min_span_days is 12."""
    length = format_duration(minutes)
    return message("{} {}, but {} is {:g}.", fact, length, Rules.labelled(key), rules.value(key))
