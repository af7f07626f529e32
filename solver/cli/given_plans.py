"""The plan that a command is given: a plan.json, or the airline's own table of pairings."""

from pathlib import Path
from typing import TYPE_CHECKING

from solver.cli.terminal import say
from solver.files import PairingsQuestion
from solver.files.disk.atomic import read_bytes
from solver.model import InputError, Plan, Problem

if TYPE_CHECKING:
    from solver.cli.options import Files
    from solver.whatif import Imported

_HOW_TO_ANSWER = {
    "date_order": "Say which with --date-order dmy or mdy.",
    "timezone": "Add (UTC) or (local) to that column's header.",
}
_MARKS_AND_SPACES = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"


def is_table(path: Path) -> bool:
    """Whether the file is no JSON, by its name and by its first character in any encoding."""
    if path.suffix.lower() == ".json" or not path.is_file():
        return False
    return not read_bytes(path, 1000).lstrip(_MARKS_AND_SPACES).startswith(b"{")


def import_table(path: Path, problem: Problem, files: "Files") -> "Imported":
    """Read the table, and say how. The schedule's --date-order and --times settle its doubts."""
    from solver.whatif.plans.importing import import_pairings

    zone = files.times or ""
    hints = {"date_order": files.date_order, "timezone": zone}
    answers = {"timezone": zone} if "/" in zone else {}
    while True:
        try:
            imported = import_pairings(path, problem, answers=answers)
        except PairingsQuestion as question:
            hint = (hints[question.key] or "").lower()
            choice = next((each for each in question.choices if each.lower() == hint), None)
            if choice is None:
                raise InputError(f"{question} {_HOW_TO_ANSWER[question.key]}") from None
            answers[question.key] = choice
        else:
            say("\n".join(imported.account))
            return imported


def mending_lines(imported: "Imported") -> list[str]:
    """The faults by rule, and the options that would admit them."""
    mendings = imported.mendings
    if not mendings:
        return []
    sets = [f"--set {m.rule}={str(m.value).lower()}" for m in mendings if m.value is not None]
    advice = [f"To take these values, add: {' '.join(sets)}"] if sets else []
    return ["The table's faults, by rule:", *(f"  {mending}" for mending in mendings), *advice]


def plan_of_table(path: Path, problem: Problem, files: "Files") -> Plan:
    """For a search, which keeps none of the illegal trips."""
    imported = import_table(path, problem, files)
    if lines := mending_lines(imported):
        say("\n".join([*lines, "Trips that break a rule cannot be kept as they are."]))
    return imported.plan
