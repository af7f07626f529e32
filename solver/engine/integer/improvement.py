"""Improving one part's plan, in rounds.

In a round of `Improvement`, each worker makes some moves of its own neighbourhood search. Then
`recombine` picks the best mix of their plans by a small MIP. A fresh dive gives the searches new
plans to start from.
"""

from collections.abc import Sequence

import numpy as np

from solver.engine.arrays.columns import Columns
from solver.engine.arrays.scope import Scope
from solver.engine.integer.diving import dive_on_each_worker
from solver.engine.integer.neighbourhood_search import NeighbourhoodSearch
from solver.engine.master.highs import solve_mip
from solver.engine.master.master import Master
from solver.engine.parameters import DiveSchedule, Diving, Moves, Neighbourhoods
from solver.engine.state.parts import Part
from solver.engine.state.worker import Worker


class Improvement:
    """The workers' neighbourhood searches on `part`.

    Their dives follow the LP of `guide`, which may have other values, such as a charge on each
    crew. Plans are always judged by the values of `part`.
    """

    def __init__(self, part: Part, guide: Part, style: Moves) -> None:
        self._part, self.guide, self._style = part, guide, style
        instance = part.run.instance
        self._judge = instance.preference if style.minds_details else instance.level
        self._searches: list[NeighbourhoodSearch] = []
        self._seen, self._fruitless_moves = self._judge(part.run.incumbent.best), 0
        self._restarted_at = 0
        self.is_hard = False
        """Whether pricing is so hard that every dive must be deep."""

    @property
    def staleness(self) -> float:
        """The moves since the plan last improved, scaled so that 1 means the search has stalled."""
        if self._judge(self._part.run.incumbent.best) > self._seen:
            return 0.0
        # A small part's moves are quick, so it may have as many as the whole would.
        crews = len(self._part.run.incumbent.whole.best)
        return self._fruitless_moves / min(self._style.most_fruitless_moves, 20 + crews**2 / 4)

    @property
    def _is_annealing(self) -> bool:
        """Only where a move frees much of the plan. Elsewhere the losses would pile up."""
        part, style = self._part, self._style
        if not style.may_anneal or part.has_slack or part.has_rewards or part.master.scope.is_small:
            return False
        is_compact = len(part.run.incumbent.best) <= 2 * style.most_freed
        return is_compact and self._fruitless_moves >= Neighbourhoods.moves_before_annealing

    @property
    def needs_fresh_start(self) -> bool:
        """How far a search gets depends much on its first dive, so annealing tries several."""
        since = self._fruitless_moves - self._restarted_at
        return self._is_annealing and since >= Neighbourhoods.moves_per_start * len(self._searches)

    def dive(self, schedule: DiveSchedule) -> None:
        """Restart each worker's search from a dive, with the guide's latest columns and duals."""
        run, guide, schedule = self._part.run, self.guide, self._deep_if_hard(schedule)
        plans = (
            [] if self._part.skips_dives else dive_on_each_worker(guide.master, guide.run, schedule)
        )
        self._searches, self._restarted_at = self._new_searches(), self._fruitless_moves
        for search, plan in zip(self._searches, plans, strict=False):
            search.start_from(plan)
            run.incumbent.offer_plan(run.instance.revalued(plan))
        run.end_iteration()

    def run_round(self) -> None:
        """Let each worker make its moves, and offer the run their plans and the best mix."""
        run, master = self._part
        incumbent, previous = run.incumbent, run.instance.previous
        self._searches = searches = self._searches or self._new_searches()
        for search in searches:
            search.is_annealing = self._is_annealing
            search.schedule = self._deep_if_hard(self._style.dive)
            search.adopt(incumbent.best)
        self._fruitless_moves += sum(run.side_by_side(NeighbourhoodSearch.run_round, searches))
        plans = [run.instance.revalued(search.best) for search in searches]
        for plan in plans:
            incumbent.offer_plan(plan)
        plans.append(previous[run.instance.fitting(previous, master.scope)])
        incumbent.offer_plan(recombine(run.workers[0], master.scope, incumbent.best, plans))
        if (level := self._judge(incumbent.best)) > self._seen:
            self._seen, self._fruitless_moves, self._restarted_at = level, 0, 0
        run.end_iteration()

    def _deep_if_hard(self, schedule: DiveSchedule) -> DiveSchedule:
        return schedule._replace(is_deep=True) if self.is_hard else schedule

    def _new_searches(self) -> list[NeighbourhoodSearch]:
        return [
            NeighbourhoodSearch(worker, self.guide, self._style, self._judge, self._part.has_slack)
            for worker in self.guide.run.workers
        ]


class Redives:
    """Fresh dives for a goal's searches. They price more and more, while that is affordable."""

    def __init__(self, schedule: DiveSchedule) -> None:
        self._schedule = schedule

    def restart(self, improvement: Improvement) -> None:
        budget = improvement.guide.run.budget
        before = budget.share_used
        improvement.dive(self._schedule)
        if 2 * (budget.share_used - before) <= Diving.share_per_redive:
            rounds = min(2 * self._schedule.rounds, Diving.most_rounds)
            self._schedule = self._schedule._replace(rounds=rounds)


def recombine(worker: Worker, scope: Scope, best: Columns, others: Sequence[Columns]) -> Columns:
    """The best plan that a brief MIP makes of the pairings of `best` and `others`, or `best`."""
    instance, master = worker.instance, Master(worker.instance, scope)
    master.add(best)
    master.add(Columns.join(others))
    if len(master.columns) == len(best) or worker.halted():
        return best
    master.break_ties()
    chosen = solve_mip(
        master.packing(),
        np.isin(instance.keys(master.columns), instance.keys(best)),
        worker.halted,
        mip_max_nodes=Neighbourhoods.recombination_nodes,
        time_limit=Neighbourhoods.recombination_seconds,
    )
    return best if chosen is None else max(best, master.columns[chosen], key=instance.preference)
