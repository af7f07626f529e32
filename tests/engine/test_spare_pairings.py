"""Checking a warm start's spare pairings is slow, so it must not outlast the run."""

import threading
from dataclasses import replace

import pytest

from solver.engine import solve
from solver.model import Problem, SolveOptions
from tests.cases import all_pairings, random_problem


@pytest.mark.parametrize("is_stopped", [False, True])
def test_stop_is_heard_between_two_spare_pairings(monkeypatch, is_stopped):
    problem, options = random_problem(1), SolveOptions(600, iteration_limit=2)
    spares = tuple(all_pairings(problem)[:5])
    assert len(spares) == 5
    start = replace(solve(problem, options), pairings=(), spare_pairings=spares)
    stop, seen, situated = threading.Event(), [], Problem.situated

    def watched(self, pairing):
        seen.append(pairing)
        if is_stopped:
            stop.set()
        return situated(self, pairing)

    monkeypatch.setattr(Problem, "situated", watched)
    solve(problem, options, warm_start=start, stop=stop)
    assert len(seen) == (1 if is_stopped else 5)
