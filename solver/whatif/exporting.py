"""A plan's output files, with a reason and a lot for each uncovered flight."""

import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from solver.files import write_plan
from solver.files.disk.atomic import prepare_folder
from solver.model import Flight, Plan
from solver.model.lots import LONGEST_WAIT_HOURS, subcontract_lots
from solver.model.text.plain_words import in_plain_words
from solver.whatif.uncovered.causes import Reason
from solver.whatif.uncovered.caution import caution_for
from solver.whatif.uncovered.reasons import explain_uncovered
from solver.whatif.uncovered.summary import sum_up


def export_plan(
    plan: Plan,
    folder: str | Path,
    *,
    time_limit: float = 10,
    stop: threading.Event | None = None,
    request_columns: Sequence[str] = (),
    scenario: str = "",
    trip_sheets: bool = False,
    longest_wait_hours: float = LONGEST_WAIT_HOURS,
) -> list[str]:
    """Write the output files of `plan` into `folder`, made if need be. Returns their names.

    `time_limit` and `stop` end the search for reasons, as in `explain_uncovered`. `request_columns`
    adds the planner's own columns to the request for quotes. `scenario` names the plan on each
    printed page, and `trip_sheets` adds a page for each crew to report.html.
    `longest_wait_hours` is as in `subcontract_lots`.
    """
    prepare_folder(Path(folder))
    return write_with_reasons(
        plan,
        Path(folder),
        explain_uncovered(plan, time_limit, stop),
        request_columns=request_columns,
        scenario=scenario,
        trip_sheets=trip_sheets,
        longest_wait_hours=longest_wait_hours,
    )


def write_with_reasons(
    plan: Plan, folder: Path, reasons: Mapping[Flight, Reason], **options: Any
) -> list[str]:
    """`options` are those of `write_plan`."""
    caution = in_plain_words(caution_for(plan, reasons) or "")
    added = columns_for(plan, reasons, options.get("longest_wait_hours", LONGEST_WAIT_HOURS))
    return write_plan(plan, folder, added, findings=sum_up(reasons), caution=caution, **options)


def reason_lines(plan: Plan, reasons: Mapping[Flight, Reason]) -> list[str]:
    """For the terminal: a sentence for each cause, and the warning if the list needs one."""
    lines = [f"  {finding.with_keys}." for finding in sum_up(reasons)]
    caution = caution_for(plan, reasons)
    heading = ["Why flights have no crew:"] if lines else []
    return [*heading, *lines, *([str(caution)] if caution else [])]


def columns_for(
    plan: Plan, reasons: Mapping[Flight, Reason], longest_wait_hours: float = LONGEST_WAIT_HOURS
) -> dict[str, dict[Flight, str]]:
    """`reason` and `lot` for each uncovered flight."""
    lots = subcontract_lots(plan, longest_wait_hours)
    return {
        "reason": {flight: str(reason) for flight, reason in reasons.items()},
        "lot": {flight: lot.id for lot in lots for flight in lot.flights},
    }
