"""Whether two problems are the same, so that a plan or a bound for one holds for the other.

`==` on problems cannot say: it overlooks the flights' fleets and prices and the locks' groups, and
tells groups that were made by family from the same groups written out.
"""

from solver.model.crews.links import ends_of
from solver.model.pairing import Pairing
from solver.model.problem import Problem


def is_same_problem(problem: Problem, other: Problem, *, in_effect: bool = False) -> bool:
    """With `in_effect`, rules may differ where a regulation overrules both values."""
    return _terms(problem, in_effect) == _terms(other, in_effect)


def _terms(problem: Problem, in_effect: bool) -> tuple[object, ...]:
    """All that decides which plans are legal, and what they are worth."""
    schedule, crews, demands = problem.schedule, problem.crews, problem.steering
    return (
        schedule,
        [(crews.fleet_of(f), problem.costs and f.subcontract_cost) for f in schedule.all_flights],
        crews.groups,
        [crews.rules_of(group) for group in crews.groups] if in_effect else problem.rules,
        problem.costs,
        {(ends_of(link), link.minutes, link.cost) for link in problem.links},
        (demands.must_fly, demands.subcontracted, demands.awards, demands.max_crews),
        {(lock, lock.group) for lock in demands.locked},
        problem.revision,
        problem.revision and [_crew(pairing) for pairing in problem.revision.pairings],
    )


def _crew(pairing: Pairing) -> tuple[object, ...]:
    return pairing.id, pairing.group, pairing.history
