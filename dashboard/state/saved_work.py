"""Each tab's files, settings, marks and plan, kept in the workspace to outlast a restart.

A tab has a folder in `work`. Its `state.json` names the larger parts beside it by their hash, and
is replaced last, so a save that is cut short leaves the one before.
"""

import json
import re
import shutil
import threading
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, replace
from datetime import UTC, date, datetime
from itertools import chain
from pathlib import Path
from typing import Any

from dashboard.state.claims import OWNER, Claims
from dashboard.state.crew_table import CrewTable
from dashboard.state.drafts import Draft, Search
from dashboard.state.revising import Basis, Lineage, Terms
from dashboard.state.saved_parts import DamagedPartError, Parts, name_of
from dashboard.state.saved_tries import get_meeting, put_meeting, recall_tries
from dashboard.state.scenario_ids import run_of
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from solver.files import ReadOptions, Upload, plan_from_dict, plan_to_dict
from solver.files.disk.atomic import write_atomically
from solver.files.plans.plan_json import (
    Document,
    schedule_from_dict,
    schedule_to_dict,
    steering_from_dict,
    steering_to_dict,
)
from solver.model import Costs, InputError, Plan, Rules, Steering

_FORMAT = 2
_STATE = "state.json"
_MOST_KEPT = 100
_DAYS = ("first_day", "last_day")
_UNREADABLE = (OSError, ValueError, KeyError, TypeError, AttributeError)


@dataclass(frozen=True)
class Resumable:
    id: str
    description: str
    saved_at: datetime


class SavedWork:
    """Work that another running server has used is never offered, changed or deleted."""

    def __init__(self, workspace: Path) -> None:
        self._root = workspace / "work"
        self._lock, self._claims = threading.Lock(), Claims(self._root)

    def save(self, state: SessionState) -> None:
        """Does nothing if nothing changed. A fault is noted on the state, and tried again later."""
        with self._lock:
            if (work := state.work) == state.saved:
                return
            state.is_untouched = False
            try:
                with self._claims.turn():
                    self._write(state)
            except (OSError, InputError) as error:
                state.save_fault = str(error)
                return
            state.saved, state.save_fault = work, ""

    def has(self, state_id: str) -> bool:
        return (
            bool(re.fullmatch(r"[\w-]{1,64}", state_id, re.ASCII))
            and (self._root / state_id / _STATE).is_file()
        )

    def load(self, state_id: str) -> SessionState:
        """Another server's work comes as a copy, under a new id."""
        folder = self._root / state_id
        try:
            with self._lock, ExitStack() as turn:
                with suppress(OSError):  # A workspace that cannot be written can still be read.
                    turn.enter_context(self._claims.turn())
                state, is_claimed = _Folder(folder).read(), False
                with suppress(OSError):
                    is_claimed = self._claims.claim(folder)
        except _UNREADABLE as error:
            raise InputError(f"The work saved in {folder} cannot be read: {error}") from error
        recall_tries(state.meeting, self._root.parent)
        if not is_claimed:
            return state.copy()
        state.saved = state.work
        return state

    def resumable(self) -> list[Resumable]:
        """Newest first."""
        found = []
        for folder in self._newest_first():
            with suppress(*_UNREADABLE):
                if not self._claims.is_anothers(folder):
                    saved = json.loads((folder / _STATE).read_bytes())
                    saved_at = datetime.fromisoformat(saved["saved_at"])
                    found.append(Resumable(folder.name, str(saved["description"]), saved_at))
        return found

    def forget(self, state_id: str) -> None:
        if self.has(state_id):
            with suppress(OSError), self._claims.turn():
                self._remove(self._root / state_id)

    def release(self) -> None:
        """Leave this server's work to others, as the end of its process would."""
        self._claims.release()

    def _write(self, state: SessionState) -> None:
        folder = self._root / state.id
        if not self._claims.claim(folder):
            raise InputError(f"Another server is using {folder}.")
        _Folder(folder).write(state)
        if state.source not in state.saved:  # The files are new since the last save.
            self._mend((*state.source.files, *state.source.commercial))
        for old in self._newest_first()[_MOST_KEPT:]:
            self._remove(old)

    def _mend(self, files: tuple[Upload, ...]) -> None:
        """Uploading a file again mends its copies in the work of other tabs."""
        contents = {name_of(file.content): file.content for file in files}
        for folder in self._newest_first():
            with suppress(OSError, InputError):
                listing = (folder / _STATE).read_bytes()
                for name, content in contents.items():
                    if name.encode() in listing:
                        Parts(folder).put(content)

    def _remove(self, folder: Path) -> None:
        if not self._claims.is_anothers(folder):
            shutil.rmtree(folder, ignore_errors=True)

    def _newest_first(self) -> list[Path]:
        times = {}
        for saved in self._root.glob(f"*/{_STATE}"):
            with suppress(OSError):  # Another server may share the workspace.
                times[saved.parent] = saved.stat().st_mtime
        return sorted(times, key=times.__getitem__, reverse=True)


class _Folder:
    def __init__(self, path: Path) -> None:
        self._path, self._parts = path, Parts(path)

    def write(self, state: SessionState) -> None:
        saved = {
            "format": _FORMAT,
            "saved_at": datetime.now(UTC).isoformat(timespec="seconds"),
            "description": state.description,
            "source": self._put_source(state.source),
            "last_readable": state.last_readable and self._put_source(state.last_readable),
            "steering": self._parts.put_json(steering_to_dict(state.steering)),
            "set_aside": self._parts.put_json(steering_to_dict(state.set_aside)),
            "cleared": self._parts.put_json(steering_to_dict(state.cleared)),
            "plan": state.plan and self._parts.put_json(plan_to_dict(state.plan)),
            "rules": state.rules.values,
            "costs": state.costs.values,
            "crews": state.crews.to_dict(),
            "objective": state.objective,
            "target_percent": state.target_percent,
            "search": asdict(state.search),
            "terms": asdict(state.terms),
            "lineage": asdict(state.lineage),
            "meeting": put_meeting(state.meeting, self._parts),
        }
        write_atomically(self._path / _STATE, json.dumps(saved).encode())
        for path in self._path.iterdir():
            if path.name not in (_STATE, OWNER, *self._parts.in_use):
                with suppress(OSError):
                    path.unlink()

    def read(self) -> SessionState:
        saved = json.loads((self._path / _STATE).read_bytes())
        if saved["format"] not in (1, _FORMAT):
            raise ValueError("a newer version saved it")
        plan = saved["plan"] and plan_from_dict(self._parts.get_json(saved["plan"], "the plan"))
        if saved["format"] == 1:
            _upgrade_from_format_1(saved, plan)
        terms = Terms(**saved.get("terms", {}))
        state = SessionState(
            id=self._path.name,
            source=self._source(saved["source"]),
            last_readable=saved["last_readable"] and self._source(saved["last_readable"]),
            steering=self._marks(saved["steering"]),
            set_aside=self._marks(saved["set_aside"]),
            cleared=self._marks(saved["cleared"]) if "cleared" in saved else Steering(),
            plan=plan,
            rules=Draft(Rules, saved["rules"]),
            costs=Draft(Costs, saved["costs"]),
            crews=CrewTable.from_dict(saved["crews"]) if "crews" in saved else CrewTable(),
            objective=saved["objective"],
            target_percent=saved["target_percent"],
            search=Search(**saved["search"]),
            terms=replace(terms, basis=Basis(terms.basis)),
            lineage=Lineage(**saved.get("lineage", {})),
            is_untouched=False,
        )
        if "meeting" in saved:
            state.meeting = get_meeting(saved["meeting"], saved["saved_at"], self._parts)
        return state

    def _marks(self, part: str) -> Steering:
        return steering_from_dict(self._parts.get_json(part, "the marks"))

    def _put_source(self, source: Source) -> Document:
        options = asdict(source.options)
        return {
            "name": source.name,
            "files": [[file.name, self._parts.put(file.content)] for file in source.files],
            "commercial": [
                [file.name, self._parts.put(file.content)] for file in source.commercial
            ],
            "options": options | {key: options[key] and str(options[key]) for key in _DAYS},
            "is_sample": source.is_sample,
            "stored": None
            if source.stored is None
            else self._parts.put_json(schedule_to_dict(source.stored)),
        }

    def _source(self, document: Document) -> Source:
        files, commercial = (
            tuple(self._upload(name, part) for name, part in document[key])
            for key in ("files", "commercial")
        )
        options: Document = {
            k: tuple(v) if isinstance(v, list) else v for k, v in document["options"].items()
        }
        options |= {key: options[key] and date.fromisoformat(str(options[key])) for key in _DAYS}
        part = document["stored"]
        stored = part and schedule_from_dict(self._parts.get_json(part, "the flights"))
        return Source(
            document["name"],
            files,
            commercial,
            ReadOptions(**options),
            document["is_sample"],
            stored,
        )

    def _upload(self, name: str, part: str) -> Upload:
        try:
            return Upload(name, self._parts.get(part, name))
        except DamagedPartError as error:
            remedy = "Upload that file again on the Flights page, and then try again."
            raise DamagedPartError(f"{error} {remedy}") from None


def _upgrade_from_format_1(saved: dict[str, Any], plan: Plan | None) -> None:
    """It had an empty list for every fleet, and only the id of a scenario for a try."""
    crews = saved.get("crews", {"rows": None, "set_aside": {}})
    for row in chain(crews["rows"] or (), *crews["set_aside"].values()):
        row["fleets"] = row["fleets"] or None
    if meeting := saved.get("meeting"):
        names, open_id = dict(meeting["baselines"]), saved.get("lineage", {}).get("own")
        meeting["tries"] = [
            {
                "number": number,
                "lineage": {"own": own, "parent": parent},
                "baseline": names.get(own),
                "plan": None,
                "witness": (open_id, run_of(plan.summary)) if plan and open_id else None,
            }
            for number, own, parent in meeting["tries"]
            if own
        ]
