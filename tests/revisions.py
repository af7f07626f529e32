"""A small plan across March's end, and its revision by hand for April."""

from dataclasses import replace

from solver.model import Pairing, Problem, Schedule
from solver.model.objective import score
from solver.whatif import revised_problem
from tests.whatif.helpers import EASY, flight, plan_of

APRIL = 31 * 24
NOW = flight("AB", APRIL).departure


def april(route, hour):
    return replace(flight(route, APRIL + hour), flight_id=route)


OVER = april("MN", -100)
FLOWN, NEXT, CANCELLED = april("AB", -20), april("BC", 10), april("CA", 40)
OUT, BACK = april("EF", 12), april("FG", 100)
DROPPED, SPARE, LEFT = april("PQ", 30), april("CD", 45), april("UV", 50)
LATE_BACK = replace(BACK, departure=BACK.departure + 30, arrival=BACK.arrival + 30)
ADDED, EXTRA = april("XY", 60), replace(april("YZ", 62), flight_id="=Z")

OLD = plan_of(
    Problem(Schedule((OVER, FLOWN, NEXT, CANCELLED, OUT, BACK, DROPPED, SPARE, LEFT)), EASY),
    [Pairing.of(legs) for legs in [[OVER], [FLOWN, NEXT, CANCELLED], [OUT, BACK], [DROPPED]]],
)
NEW = Schedule((NEXT, OUT, LATE_BACK, DROPPED, SPARE, LEFT, ADDED, EXTRA))


def revision_of(problem, pairings, **figures):
    """As `plan_of`, with true figures for a revision."""
    commitments, plan = problem.commitments, plan_of(problem, pairings)
    pairings = plan.pairings
    changed, own = commitments.not_kept(pairings), score(problem, pairings)
    true = {
        "covered": len(problem.schedule) - len(plan.uncovered),
        "must_fly_covered": own.must_fly,
        "homecomings": commitments.homecomings(pairings),
        "changes": len(changed),
        "charge": commitments.charge(pairings),
        "room_after_charge": (0 if problem.costs else len(problem.schedule)) - own.value,
    }
    return replace(plan, summary=replace(plan.summary, **true | figures))


def crew(name, *flights, history=0, break_after=None, group="All crews"):
    return replace(Pairing.of(flights, break_after), id=name, history=history, group=group)


PROBLEM = revised_problem(OLD, NEW, now=NOW, parent="March")
REVISED = revision_of(
    PROBLEM,
    [
        crew("P02", FLOWN, NEXT, SPARE, history=1),
        crew("P03", OUT, LATE_BACK, break_after=1),
        crew("", ADDED),
    ],
)
