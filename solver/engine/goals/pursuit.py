"""After the first dives: every level takes turns, until all is proven or the budget ends."""

from collections.abc import Sequence

from solver.engine.generation.column_generation import ColumnGeneration
from solver.engine.goals.crews import FewestCrews
from solver.engine.goals.details import polishing
from solver.engine.goals.value import BestValue
from solver.engine.parameters import Polishing
from solver.engine.state.parts import Part
from solver.engine.state.tasks import share_out


def close_gaps(
    parts: Sequence[Part], generations: Sequence[ColumnGeneration], until: float = 1.0
) -> None:
    run = parts[0].run
    tasks = [task for goal in map(BestValue, parts, generations) for task in goal.tasks]
    tasks += [task for part in parts for task in FewestCrews(part).tasks]
    # Under costs, hardly any two plans are equal in all that comes before the details.
    share = Polishing.share if run.instance.counts_flights else Polishing.share_under_costs
    share_out(run, tasks, until=until - share)
    if run.may_iterate:
        details = [polishing(part) for part in parts]
        share_out(run, details, until)
        share_out(run, tasks + details, until)
