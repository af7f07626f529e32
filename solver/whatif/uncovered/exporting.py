"""A plan's output files, with a reason and a lot for each uncovered flight."""

import threading
from collections.abc import Sequence
from pathlib import Path

from solver.files import write_plan
from solver.files.atomic import prepare_folder
from solver.model import Plan
from solver.whatif.uncovered.annotations import subcontract_columns


def export_plan(
    plan: Plan,
    folder: str | Path,
    *,
    time_limit: float = 10,
    stop: threading.Event | None = None,
    request_columns: Sequence[str] = (),
) -> list[str]:
    """Write the files of `crewplan solve` into `folder`, made if need be. Returns their names.

    `time_limit` and `stop` end the search for reasons, as in `explain_uncovered`.
    """
    prepare_folder(Path(folder))
    added = subcontract_columns(plan, time_limit, stop)
    return write_plan(plan, Path(folder), added, request_columns)
