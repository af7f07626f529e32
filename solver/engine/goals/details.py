"""The fourth level: fewer breaks, then fewer deadheads, then less time away. It needs no proof."""

from solver.engine.arrays.extension import Charges
from solver.engine.integer.improvement import Improvement
from solver.engine.parameters import Neighbourhoods, Polishing
from solver.engine.state.parts import Part
from solver.engine.state.tasks import Task
from solver.model import Phase
from solver.model.clock import DAY


def polishing(part: Part) -> Task:
    run, master = part
    sizes = run.instance.crew_size
    further = [
        Charges(
            crew=Polishing.crew * size / sizes.max(),
            minute_away=Polishing.day_away / DAY,
            home_break=Polishing.home_break,
            ride=Polishing.ride,
        )
        for size in sizes
    ]
    guide = part.guided_by(Polishing.scale, further, master)
    improvement = Improvement(part, guide, Neighbourhoods.for_details)

    def weight() -> float:
        return len(run.incumbent.best) * (improvement.staleness < 1)

    return Task(Phase.POLISHING, weight, improvement.run_round)
