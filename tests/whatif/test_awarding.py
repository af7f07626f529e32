"""The award against brute force, and what becomes of it afterwards."""

import json
import pickle
import random
from dataclasses import replace
from itertools import combinations

import pytest

from dashboard.state import marks
from solver.files.exports.changes_table import changes_table
from solver.files.exports.report.lists import lots
from solver.files.exports.tables import subcontract_table
from solver.files.plans.plan_json import plan_from_dict, plan_json
from solver.model import Award, Changes, Costs, InputError, Problem, Quote, Schedule, Steering
from solver.model.objective import score
from solver.model.sameness import is_same_problem
from solver.whatif import Store, award, revise, revised_problem
from solver.whatif.sweeps.sharing import _Offer
from tests.whatif.helpers import QUICK, best_possible, flight, plan_of, solved

FLIGHTS = A, B, C, D = [flight("AB", 100 * n, hours=n + 1) for n in range(4)]
PLAN = plan_of(Problem(Schedule(tuple(FLIGHTS)), costs=Costs()))
AWARDED = award(PLAN, [Quote("Ace", (A, B), 900, "7"), Quote("Bay", (C,), 50.25)]).plan


def reopened(plan):
    return plan_from_dict(json.loads(plan_json(plan)))


@pytest.mark.parametrize("seed", range(40))
def test_the_award_is_the_best_of_all_sets_of_quotes(seed):
    rng = random.Random(seed)
    flights = [flight("AB", 10 * n, hours=rng.randint(1, 9)) for n in range(9)]
    needed = set(flights[2:])
    plan = plan_of(Problem(Schedule(tuple(flights)), steering=Steering(subcontracted=flights[:2])))
    quotes = [
        Quote(rng.choice("XYZ"), rng.sample(flights, rng.randint(1, 4)), cents / 100, str(cents))
        for cents in rng.sample(range(1, 10**6), 9)
    ]
    by_hand = rng.sample([q for q in quotes if needed & set(q.flights)], seed % 2)

    def worth(chosen):
        covered = needed & {f for quote in chosen for f in quote.flights}
        return len(covered), -round(sum(quote.price for quote in chosen), 2)

    sets = ({*some, *by_hand} for size in range(10) for some in combinations(quotes, size))
    result = award(plan, quotes, by_hand=by_hand)
    assert (len(result.awards), -result.total) == max(map(worth, sets)) == worth(result.bought)
    assert set(result.unquoted) == needed - result.awards.keys()
    for quote in result.bought:
        own = {f: share for f, share in result.awards.items() if share.lot == quote.lot}
        assert own.keys() <= set(quote.flights)
        assert round(sum(share.price for share in own.values()), 2) == quote.price


def test_a_lot_is_shared_by_block_time_and_every_cost_uses_the_price():
    assert AWARDED.problem.steering.awards == {
        A: Award("Ace", 300, "7"),
        B: Award("Ace", 600, "7"),
        C: Award("Bay", 50.25),
    }
    assert AWARDED.summary.cost == AWARDED.cost_breakdown.total == 950.25 + 4 * 1500
    assert _Offer(AWARDED.problem, ()).score(AWARDED.problem) == score(AWARDED.problem, ())


def test_a_bidder_can_be_left_out():
    result = award(PLAN, [Quote("Ace", (A,), 1), Quote("Bay", (A,), 2)], without=["Ace"])
    assert (result.awards, result.estimate) == ({A: Award("Bay", 2)}, 1500)


def test_only_open_flights_are_awarded():
    assert list(award(AWARDED, [Quote("Cob", FLIGHTS, 5, "all")]).awards) == [D]
    later = plan_of(revised_problem(PLAN, PLAN.problem.schedule, now=C.departure))
    assert list(award(later, [Quote("Cob", FLIGHTS, 5, "all")]).awards) == [C, D]
    assert award(PLAN, []).plan is PLAN


@pytest.mark.parametrize("price", [0, -1, float("nan"), float("inf")])
def test_a_quote_needs_a_price(price):
    with pytest.raises(InputError, match="above zero"):
        Quote("Ace", (A,), price)


@pytest.mark.parametrize("price", [1, 10**6])
def test_the_bound_stays_true(price):
    plan = solved(3, costs=True)
    new = award(plan, [Quote("Ace", (f,), price) for f in plan.uncovered[::2]]).plan
    assert new.pairings == plan.pairings and new.problem.steering.awards
    room = plan.summary.cost - plan.summary.cost_bound
    assert new.summary.cost - new.summary.cost_bound == pytest.approx(room, abs=1e-3)
    paid = new.problem.steering.awards
    others = tuple(f for f in plan.problem.schedule.flights if f not in paid)
    least = best_possible(replace(plan.problem, schedule=Schedule(others))) + price * len(paid)
    assert new.summary.cost_bound <= least + 1e-3
    assert reopened(new).summary == new.summary


def test_awards_are_stored(tmp_path):
    steering, store = AWARDED.problem.steering, Store(tmp_path)
    assert reopened(AWARDED).problem.steering == steering
    assert store.load(store.save(AWARDED, "Awarded").id).problem.steering == steering
    assert {pickle.loads(pickle.dumps(steering))} == {steering}


def test_an_award_is_part_of_the_problem_and_goes_with_its_mark():
    problem = AWARDED.problem
    assert list(replace(problem.steering, subcontracted={C}).awards) == [C]
    only_marked = replace(problem, steering=replace(problem.steering, awards={}))
    assert not is_same_problem(problem, only_marked)


def test_awards_follow_edits_and_return_with_their_flights():
    steering, old = AWARDED.problem.steering, PLAN.problem.schedule
    late = replace(B, departure=B.departure + 30)
    new = Schedule((late, C, D))
    kept, aside = marks.through_edits(steering, Steering(), old, new, {B: late})
    assert (set(kept.awards), set(aside.awards)) == ({late, C}, {A})
    assert marks.through_edits(kept, aside, new, old, {late: B}) == (steering, Steering())


def test_a_revision_names_the_bidders_to_tell():
    late = replace(C, departure=C.departure + 30)
    plan = reopened(revise(AWARDED, Schedule((B, late, D)), QUICK))
    assert plan.problem.steering.awards == {B: Award("Ace", 600, "7"), late: Award("Bay", 50.25)}
    assert Changes.of(plan).bidders_to_tell == (("Ace", A, None), ("Bay", C, late))
    assert [row[-1] for row in changes_table(plan).rows] == ["cancelled; tell Ace", "tell Bay"]


def test_the_list_shows_bidder_and_price_only_where_there_are_awards():
    table = subcontract_table(AWARDED)
    assert table.headers[-2:] == ["bidder", "price"]
    assert [row[-2:] for row in table.rows[2:]] == [["Bay", 50.25], ["", None]]
    assert "bidder" not in subcontract_table(PLAN).headers
    assert {"Bidder", "Price"} <= set(lots(AWARDED, {}, 48).headers)
    assert "Bidder" not in lots(PLAN, {}, 48).headers
