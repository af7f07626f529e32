"""Sweeps, comparison, editing, the store and lots, where crews are in groups."""

from contextlib import suppress
from dataclasses import replace

import pytest

from solver import solve
from solver.model import Costs, Leg, Pairing, Problem, Schedule, SettingError
from solver.model.crews.groups import ALL_CREWS, CrewGroup
from solver.model.objective import score
from solver.whatif import (
    Store,
    add_flight,
    compare,
    differences,
    rank_relaxations,
    relaxation_steps,
    remove_flight,
    subcontract_lots,
    sweep,
    sweep_points,
)
from solver.whatif.plans.differences import current_values
from solver.whatif.sweeps import sharing
from solver.whatif.sweeps.sweep_table import sweep_csv
from tests.cases import grouped_problem
from tests.whatif.helpers import EASY, QUICK, best_possible, flight, plan_of

OUT, BACK = flight("AB", 0, fleet="77F"), flight("BA", 20, fleet="77F")
ASIDE, JUMBO = flight("CD", 0, fleet="77F"), flight("AE", 40, fleet="74Y")
PROBLEM = Problem(Schedule((OUT, BACK, ASIDE, JUMBO)), EASY)


def flown(group, *flights):
    return replace(Pairing.of(flights), group=group)


def with_groups(*groups, **changes):
    return replace(PROBLEM, groups=groups, **changes)


def test_caps_are_offered_where_there_are_several_groups_or_a_cap():
    assert {"max_crews.747", "max_crews.777"} <= set(current_values(PROBLEM))
    assert "max_crews.One" not in current_values(with_groups(CrewGroup("One")))
    assert current_values(with_groups(CrewGroup("One", max_crews=3)))["max_crews.One"] == 3


@pytest.mark.parametrize(
    ("vary", "message"), [({"max_crews.737": [1]}, "caps are"), ({"max_crews.777": [1.5]}, "whole")]
)
def test_a_bad_cap_is_refused(vary, message):
    with pytest.raises(SettingError, match=message):
        sweep_points(PROBLEM, vary)


def test_a_sweep_of_one_cap_is_solved_written_and_stored(tmp_path):
    points = sweep(PROBLEM, {"max_crews.777": ["off", 1, 0]}, QUICK)
    assert [point.plan.summary.covered for point in points] == [4, 3, 1]
    assert sweep_csv(points).startswith(b"max_crews.777,flights")
    store = Store(tmp_path)
    loaded = store.load_sweep(store.save_sweep(points, "Caps").id)
    for before, after in zip(points, loaded, strict=True):
        assert after.values == before.values
        assert after.plan.by_group == before.plan.by_group


@pytest.mark.parametrize("seed", range(4))
def test_no_point_is_worse_than_a_stricter_one_or_better_than_possible(seed):
    problem = grouped_problem(seed, deadheads=1)
    points = sweep(problem, {"max_crews.G0": [0, 1, "off"]}, replace(QUICK, iteration_limit=1))
    covered = [point.plan.summary.covered for point in points]
    assert covered == sorted(covered)
    assert all(p.plan.summary.covered <= best_possible(p.plan.problem) for p in points)


@pytest.mark.parametrize("seed", range(6))
def test_an_offer_is_scored_as_the_model_scores_it(seed):
    problem = grouped_problem(seed, deadheads=1, costs=True)
    first, *rest = problem.groups
    problem = replace(problem, groups=(replace(first, costs={"cost_per_block_hour": 2000}), *rest))
    pairings = solve(problem, QUICK).pairings
    offer = sharing._Offer(problem, pairings)
    for key, value in current_values(problem).items():
        with suppress(SettingError):
            other = problem.updated({key: 3 * (value or 1)})
            assert offer.score(other) == pytest.approx(score(other, pairings), abs=1e-5)


@pytest.mark.slow
def test_the_ranking_says_which_group_is_worth_another_crew():
    problem = PROBLEM.updated({"max_crews.777": 1, "max_crews.747": 1})
    ranking = rank_relaxations(solve(problem, QUICK), QUICK)
    assert (ranking[0].key, ranking[0].new, ranking[0].comparison.gain) == ("max_crews.777", 2, 1)
    assert [each.comparison.gain for each in ranking if each.key == "max_crews.747"] == [0]


def test_a_rule_that_every_group_overrides_is_no_step():
    own = CrewGroup("Own", rules={"max_duty_hours": 12})
    assert "max_duty_hours" not in relaxation_steps(with_groups(own))
    assert "max_duty_hours" in relaxation_steps(with_groups(own, CrewGroup("Common")))


def test_differences_list_the_groups_and_their_settings():
    def listed(*problems):
        return {d.key: d.values for d in differences([plan_of(each) for each in problems])}

    mixed = listed(PROBLEM, with_groups(ALL_CREWS))
    assert mixed["groups"] == ("made by family: 747, 777", "one, for all fleets")
    capped = PROBLEM.updated({"max_crews.777": 2})
    assert listed(PROBLEM, capped) == {"max_crews.777": ("not set", "2 crews")}
    based = CrewGroup("G", base="A", rules={"max_duty_hours": 12})
    assert listed(with_groups(based), with_groups(CrewGroup("G", base="B"))) == {
        "base.G": ("A", "B"),
        "max_duty_hours.G": ("12 hours", "not set"),
    }


def test_a_verdict_counts_pilots_only_where_both_plans_do_and_notes_a_groups_rates():
    def plan(pilots=None, rates=None, **changes):
        problem = with_groups(CrewGroup("G", pilots=pilots, costs=rates or {}), **changes)
        return plan_of(problem, [flown("G", OUT)], upper_bound=1)

    assert "needs 1 fewer pilot," in compare(plan(3), plan(2)).explanation
    assert "They have as many crews" in compare(plan(3), plan()).explanation
    dear = plan(rates={"cost_per_crew": 1}, costs=Costs())
    assert "its own rates" in compare(plan(costs=Costs()), dear).explanation


def test_an_edit_keeps_the_group_and_refuses_another_fleet():
    plan = plan_of(PROBLEM, [flown("777", OUT)])
    longer = add_flight(plan, "P01", BACK).plan
    assert longer.pairings[0].group == "777"
    [violation] = add_flight(longer, "P01", JUMBO).violations
    assert violation.rule == "fleet" and "74Y" in violation.detail


def test_an_edit_follows_the_groups_rules_and_base():
    def plan(**rules):
        problem = with_groups(CrewGroup("Home", base="A", rules=rules), CrewGroup("Free"))
        return plan_of(problem, [flown("Home", OUT, BACK)])

    assert [v.rule for v in remove_flight(plan(), "P01", OUT).violations] == ["base"]
    deadheaded = remove_flight(plan(max_deadheads=1), "P01", OUT).plan
    assert deadheaded.pairings[0].legs == (Leg(OUT, deadhead=True), Leg(BACK))
    assert add_flight(deadheaded, "P01", OUT).plan.pairings == plan().pairings
    assert remove_flight(deadheaded, "P01", BACK).plan.pairings == ()


def test_a_lot_never_has_two_families():
    lots = subcontract_lots(plan_of(with_groups(ALL_CREWS)))
    assert {lot.flights for lot in lots} == {(OUT, BACK), (ASIDE,), (JUMBO,)}


def test_a_stored_scenario_keeps_its_groups_and_who_flies_what(tmp_path):
    home = CrewGroup("Home", ("77F",), "A", 2, 3, {"max_duty_hours": 12}, {"cost_per_crew": 1})
    problem = with_groups(CrewGroup("Free"), home, costs=Costs())
    plan, store = plan_of(problem, [flown("Home", OUT, BACK)]), Store(tmp_path)
    exported = store.export_scenario(store.save(plan, "Groups").id)
    loaded = store.load(store.import_scenario(exported).id)
    assert loaded.problem == problem
    assert [pairing.group for pairing in loaded.pairings] == ["Home"]
