"""crewplan solve"""

import warnings
from functools import partial

from solver.cli.crews import CrewChoice
from solver.cli.options import Files, RuleChanges, Solving, input_paths
from solver.cli.planning import Outputs, check_before_solving, collector_paused, solve_and_write


def solve(
    files: Files, outputs: Outputs, rules: RuleChanges, crew_choice: CrewChoice, solving: Solving
) -> None:
    """Find legal pairings and the flights to subcontract. Ctrl-C keeps the best plan so far."""
    options = solving.options()
    with collector_paused():
        problem, start = solving.problem(files, rules, crew_choice)
    if start and start.problem.steering.awards:
        warnings.warn(
            "a warm start does not bring its awards, so those flights are open again. "
            "To keep them, use crewplan revise.",
            stacklevel=1,
        )
    check_before_solving(problem, outputs, input_paths(files, rules, crew_choice, solving))
    with collector_paused():
        from solver import engine

    engine.compile_kernels(options)  # While the rest is imported.
    solve_and_write(partial(engine.solve, problem, options, warm_start=start), outputs)
