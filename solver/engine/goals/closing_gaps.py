"""The main phase, after the first dives: closing the gaps between the plan and its bounds.

The tasks for value (`value.py`) and for crews (`crews.py`) take turns, until all is proven or the
budget ends. The last share of the budget goes first to *polishing*: fewer breaks, deadheads and
days away, in a plan that is otherwise as good.
"""

import math
from collections.abc import Sequence

from solver.engine.arrays.extension import Charges
from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.goals.crews import FewestCrews
from solver.engine.goals.value import BestValue
from solver.engine.integer.improvement import Improvement
from solver.engine.integer.mending import move_fewer_legs
from solver.engine.parameters import Neighbourhoods, Polishing, Revising
from solver.engine.state.parts import Part
from solver.engine.state.tasks import Task, share_out
from solver.model import Phase
from solver.model.flights.clock import DAY


def close_gaps(
    parts: Sequence[Part], generations: Sequence[ColumnGeneration], until: float = 1.0
) -> None:
    """Work on the parts, each with its LP in `generations`, until `until` of the budget is used."""
    run = parts[0].run
    tasks = [task for goal in map(BestValue, parts, generations) for task in goal.tasks]
    # A repair adds hardly any crew, so there are none to save and no trips to polish.
    free = [part for part in parts if not part.is_repair]
    tasks += [task for part in free for task in FewestCrews(part).tasks]
    # Polishing only breaks ties, and under costs hardly any two plans tie.
    share = Polishing.share if run.instance.counts_flights else Polishing.share_under_costs
    patience = math.inf if free or run.options.exact else Revising.patience
    share_out(run, tasks, until - share, patience)
    for part in parts:
        move_fewer_legs(part)
    if run.may_iterate and free:
        details = [polishing(part) for part in free]
        share_out(run, details, until)
        share_out(run, tasks + details, until)


def polishing(part: Part) -> Task:
    """A neighbourhood search whose dives pay small charges for breaks, deadheads and days away."""
    run, master = part
    sizes = run.instance.crew_size
    further = [
        Charges(
            crew=Polishing.crew * size / sizes.max(),
            minute_away=Polishing.day_away / DAY,
            home_break=Polishing.home_break,
            deadhead=Polishing.deadhead,
        )
        for size in sizes
    ]
    guide = part.guided_by(Polishing.scale, further, master)
    improvement = Improvement(part, guide, Neighbourhoods.for_details)

    def weight() -> float:
        return len(run.incumbent.best) * (improvement.staleness < 1)

    return Task(Phase.POLISHING, weight, improvement.run_round)
