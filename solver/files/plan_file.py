"""One plan in one file."""

from pathlib import Path

from solver.files.atomic import read_bytes, write_atomically
from solver.files.plan_json import parse_json, plan_from_dict, plan_json
from solver.model import Plan


def save_plan(plan: Plan, path: str | Path) -> None:
    """Write the plan with its schedule and rules, in the form of plan.json."""
    write_atomically(Path(path), plan_json(plan))


def load_plan(path: str | Path) -> Plan:
    """Raises `InputError` if the file is unreadable, or the plan breaks its own rules."""
    return plan_from_dict(parse_json(read_bytes(Path(path)), str(path)))
