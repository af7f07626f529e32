"""One plan in one file."""

from pathlib import Path
from typing import Any

from solver.files.atomic import mend_folder, read_bytes, write_atomically
from solver.files.plan_json import parse_json, plan_from_dict, plan_json
from solver.model import Plan


def save_plan(plan: Plan, path: str | Path) -> None:
    """Write the plan with its schedule and rules, in the form of plan.json."""
    mend_folder(Path(path).parent)
    write_atomically(Path(path), plan_json(plan))


def load_plan(path: str | Path) -> Plan:
    """Raises `InputError` if the file is unreadable, or the plan breaks its own rules."""
    return plan_from_dict(plan_document(Path(path)))


def plan_document(path: Path) -> dict[str, Any]:
    """The file's JSON, not yet validated. A killed command may have left the file hidden."""
    mend_folder(path.parent)
    return parse_json(read_bytes(path), str(path))
