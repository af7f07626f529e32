"""A meeting as it is saved. Each try has its own copy of its plan, so it needs no scenario."""

import json
import zlib
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from dashboard.state.meeting import AbsentTry, Meeting, Try
from dashboard.state.revising import Lineage
from dashboard.state.saving.saved_parts import DamagedPartError, Parts
from dashboard.state.scenario_ids import run_of
from solver.files import plan_from_dict, plan_to_dict
from solver.files.plans.plan_json import Document
from solver.model import InputError, Plan
from solver.whatif import Store

_packed: WeakKeyDictionary[Try, bytes] = WeakKeyDictionary()
"""Each try's compressed plan. Work is saved on every change, and compressing 30 plans is slow."""


def put_meeting(meeting: Meeting, parts: Parts) -> Document:
    names, bests = dict(meeting.baselines), {best: first for first, best in meeting.furthered}
    places = {each: place for place, each in enumerate(meeting.tries, len(meeting.absent))}
    tries: list[dict[str, Any]] = [
        {
            "lineage": asdict(each.lineage),
            "baseline": names.get(each),
            "plan": parts.put(_pack(each)),
            "witness": each.lineage.own and (each.lineage.own, run_of(each.plan.summary)),
            "is_control": each.is_control,
            "is_matched": each in meeting.matched,
            "furthers": places.get(bests[each]) if each in bests else None,
        }
        for each in meeting.tries
    ]
    tries[:0] = [asdict(each) | {"plan": None} for each in meeting.absent]
    for place, entry in enumerate(tries, start=1):
        entry["number"] = place  # Earlier versions that share the workspace need this key.
    return {"is_open": meeting.is_open, "rules": meeting.rules, "tries": tries}


def get_meeting(saved: dict[str, Any], parts: Parts) -> Meeting:
    """A try whose copy of its plan is missing or damaged goes in `Meeting.absent`."""
    meeting = Meeting(saved["is_open"], tuple(saved["rules"]))
    found: dict[int, Try] = {}
    for place, entry in enumerate(saved["tries"]):
        lineage, name = Lineage(**entry["lineage"]), entry["baseline"]
        if plan := _unpack(entry["plan"], parts):
            each = found[place] = Try(plan, lineage, entry.get("is_control", False))
            meeting.tries += (each,)
            meeting.matched |= {each} if entry.get("is_matched") else set()
            meeting.baselines += () if name is None else ((each, name),)
        else:
            witness = entry["witness"] and (entry["witness"][0], tuple(entry["witness"][1]))
            when = entry.get("saved_at", saved["saved_at"])
            meeting.absent += (AbsentTry(lineage, name, when, witness),)
    for place, best in found.items():
        if first := found.get(saved["tries"][place].get("furthers")):
            meeting.furthered += ((first, best),)
    return meeting


def recall_tries(meeting: Meeting, workspace: Path) -> None:
    """Take the plans of absent tries from their scenarios, where the store has them."""
    if not meeting.absent:
        return
    with suppress(InputError):
        store = Store(workspace)
        for absent in reversed(meeting.absent):
            if plan := absent.plan_in(store):
                meeting.bring_back(absent, plan)


def _pack(each: Try) -> bytes:
    if each not in _packed:
        _packed[each] = zlib.compress(json.dumps(plan_to_dict(each.plan)).encode())
    return _packed[each]


def _unpack(name: str | None, parts: Parts) -> Plan | None:
    with suppress(DamagedPartError, InputError):
        if name:
            return plan_from_dict(json.loads(zlib.decompress(parts.get(name, "a try"))))
    return None
