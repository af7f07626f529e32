"""What-if questions about plans. docs/what-if.md explains each in the planner's terms.

- Keep: `Store`, for scenarios and sweeps.
- Compare: `compare` for a verdict against a base plan, `differences` for the settings.
- Sweep: `sweep` (`sweep_points` gives the empty grid) and `rank_relaxations`, on
  `local_workers`, `dask_workers` or your own `Workers`. `trade_off` gives flights against crews.
- Uncovered flights: `explain_uncovered`, `force_in` and `subcontract_lots`.
- Quotes: `award` gives the subcontract list to the best set of them.
- Export: `export_plan` writes the output files, with reasons and lots.
- Revise: `revise` follows a new schedule or new rules with few changes. It solves
  `revised_problem`.
- Import: `import_pairings` makes a plan of the airline's own table of pairings.
- Edit by hand: `add_flight` and `remove_flight`.

Plans are never changed in place. Bad input raises `InputError`.
"""

from solver.model.lots import Lot, subcontract_lots
from solver.whatif.exporting import export_plan
from solver.whatif.plans.comparison import Comparison, Verdict, compare
from solver.whatif.plans.differences import Difference, differences
from solver.whatif.plans.editing import Edit, add_flight, remove_flight
from solver.whatif.plans.importing import Imported, import_pairings
from solver.whatif.plans.mending import Mending
from solver.whatif.plans.revising import revise, revised_problem
from solver.whatif.quotes.awarding import Awarding, award
from solver.whatif.scenarios.database import StoreError
from solver.whatif.scenarios.store import SavedSweep, Scenario, Store, default_workspace
from solver.whatif.sweeps.points import Point, Status, sweep_points
from solver.whatif.sweeps.relaxations import Relaxation, rank_relaxations, relaxation_steps
from solver.whatif.sweeps.sweeping import sweep
from solver.whatif.sweeps.trade_off import trade_off
from solver.whatif.sweeps.workers import Workers, dask_workers, local_workers
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.forcing import Forced, force_in
from solver.whatif.uncovered.reasons import explain_uncovered
from solver.whatif.uncovered.remedies import Remedy

__all__ = [
    "Awarding",
    "Cause",
    "Comparison",
    "Difference",
    "Edit",
    "Forced",
    "Imported",
    "Lot",
    "Mending",
    "Point",
    "Reason",
    "Relaxation",
    "Remedy",
    "SavedSweep",
    "Scenario",
    "Status",
    "Store",
    "StoreError",
    "Verdict",
    "Workers",
    "add_flight",
    "award",
    "compare",
    "dask_workers",
    "default_workspace",
    "differences",
    "explain_uncovered",
    "export_plan",
    "force_in",
    "import_pairings",
    "local_workers",
    "rank_relaxations",
    "relaxation_steps",
    "remove_flight",
    "revise",
    "revised_problem",
    "subcontract_lots",
    "sweep",
    "sweep_points",
    "trade_off",
]
