from dataclasses import replace

from solver.whatif import local_workers, rank_relaxations, relaxation_steps
from solver.whatif.sweeps import sweeping
from tests.whatif.helpers import QUICK, best_possible, plan_of, roomy_problem


def test_further_search_is_not_credited_to_a_rule():
    # No 18 flights in four days come near either limit, and the base plan is as poor as can be.
    problem = roomy_problem().updated({"max_hours_between_long_rests": 500, "max_crews": 50})
    ranking = {each.key: each for each in rank_relaxations(plan_of(problem), QUICK)}
    for key in ("max_hours_between_long_rests", "max_crews"):
        assert ranking[key].control.summary.covered == best_possible(problem) > 0
        assert ranking[key].comparison.gain == 0


def test_every_run_starts_from_the_base_plan_and_the_rules_given(monkeypatch):
    def spy(problem, options, seed, signal):
        runs.append((options, seed))
        return solve_point(problem, options, seed, signal)

    runs, solve_point = [], sweeping.solve_point
    monkeypatch.setattr(sweeping, "solve_point", spy)
    base = plan_of(roomy_problem())
    on_screen = base.problem.updated({"max_duty_hours": 9})
    with local_workers(1) as workers:
        ranking = rank_relaxations(base, QUICK, workers=workers, problem=on_screen)
    assert runs == [(replace(QUICK, threads=1), base)] * (len(relaxation_steps(on_screen)) + 1)
    assert [(r.old, r.new) for r in ranking if r.key == "max_duty_hours"] == [(9, 10)]
    assert {each.control.problem for each in ranking} == {on_screen}
