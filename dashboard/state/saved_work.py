"""Each tab's files, settings, marks and plan, kept in the workspace to outlast a restart.

A tab has a folder in `work`. Its `state.json` names the larger parts beside it by their hash, and
is replaced last, so a save that is cut short leaves the one before.
"""

import hashlib
import json
import re
import shutil
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from dashboard.state.crew_table import CrewTable
from dashboard.state.drafts import Draft, Search
from dashboard.state.meeting import Meeting
from dashboard.state.revising import Basis, Lineage, Terms
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from solver.files import ReadOptions, Upload, plan_from_dict, plan_to_dict
from solver.files.atomic import write_atomically
from solver.files.plan_json import (
    Document,
    schedule_from_dict,
    schedule_to_dict,
    steering_from_dict,
    steering_to_dict,
)
from solver.model import Costs, InputError, Rules
from solver.whatif import Store

_FORMAT = 1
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
    def __init__(self, workspace: Path) -> None:
        self._root = workspace / "work"
        self._lock = threading.Lock()

    def save(self, state: SessionState) -> None:
        """Does nothing if nothing changed. A fault is noted on the state, and tried again later."""
        with self._lock:
            if (work := state.work) == state.saved:
                return
            state.is_untouched = False
            try:
                _Folder(self._root / state.id).write(state)
            except (OSError, InputError) as error:
                state.save_fault = str(error)
                return
            state.saved, state.save_fault = work, ""
            for folder in self._newest_first()[_MOST_KEPT:]:
                self.forget(folder.name)

    def has(self, state_id: str) -> bool:
        return (
            bool(re.fullmatch(r"[\w-]{1,64}", state_id, re.ASCII))
            and (self._root / state_id / _STATE).is_file()
        )

    def load(self, state_id: str) -> SessionState:
        try:
            with self._lock:
                return _Folder(self._root / state_id).read(self._root.parent)
        except _UNREADABLE as error:
            folder = self._root / state_id
            raise InputError(f"The work saved in {folder} cannot be read: {error}") from error

    def resumable(self) -> list[Resumable]:
        """Newest first."""
        found = []
        for folder in self._newest_first():
            with suppress(*_UNREADABLE):
                saved = json.loads((folder / _STATE).read_bytes())
                saved_at = datetime.fromisoformat(saved["saved_at"])
                found.append(Resumable(folder.name, str(saved["description"]), saved_at))
        return found

    def forget(self, state_id: str) -> None:
        if self.has(state_id):
            shutil.rmtree(self._root / state_id, ignore_errors=True)

    def _newest_first(self) -> list[Path]:
        times = {}
        for saved in self._root.glob(f"*/{_STATE}"):
            with suppress(OSError):  # Another server may share the workspace.
                times[saved.parent] = saved.stat().st_mtime
        return sorted(times, key=times.__getitem__, reverse=True)


class _Folder:
    def __init__(self, path: Path) -> None:
        self._path, self._in_use = path, {_STATE}

    def write(self, state: SessionState) -> None:
        self._path.mkdir(parents=True, exist_ok=True)
        saved = {
            "format": _FORMAT,
            "saved_at": datetime.now(UTC).isoformat(timespec="seconds"),
            "description": state.description,
            "source": self._put_source(state.source),
            "last_readable": state.last_readable and self._put_source(state.last_readable),
            "steering": self._put_json(steering_to_dict(state.steering)),
            "set_aside": self._put_json(steering_to_dict(state.set_aside)),
            "plan": state.plan and self._put_json(plan_to_dict(state.plan)),
            "rules": state.rules.values,
            "costs": state.costs.values,
            "crews": state.crews.to_dict(),
            "objective": state.objective,
            "target_percent": state.target_percent,
            "search": asdict(state.search),
            "terms": asdict(state.terms),
            "lineage": asdict(state.lineage),
            "meeting": state.meeting.to_dict(),
        }
        write_atomically(self._path / _STATE, json.dumps(saved).encode())
        for path in self._path.iterdir():
            if path.name not in self._in_use:
                with suppress(OSError):
                    path.unlink()

    def read(self, workspace: Path) -> SessionState:
        saved = self._json(_STATE)
        if saved["format"] != _FORMAT:
            raise ValueError("a newer version saved it")
        terms = Terms(**saved.get("terms", {}))
        state = SessionState(
            id=self._path.name,
            source=self._source(saved["source"]),
            last_readable=saved["last_readable"] and self._source(saved["last_readable"]),
            steering=steering_from_dict(self._json(saved["steering"])),
            set_aside=steering_from_dict(self._json(saved["set_aside"])),
            plan=saved["plan"] and plan_from_dict(self._json(saved["plan"])),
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
            state.meeting = Meeting.from_dict(saved["meeting"], lambda n: Store(workspace).load(n))
        state.saved = state.work
        return state

    def _put_source(self, source: Source) -> Document:
        options = asdict(source.options)
        return {
            "name": source.name,
            "files": [[file.name, self._put(file.content)] for file in source.files],
            "commercial": [[file.name, self._put(file.content)] for file in source.commercial],
            "options": options | {key: options[key] and str(options[key]) for key in _DAYS},
            "is_sample": source.is_sample,
            "stored": None
            if source.stored is None
            else self._put_json(schedule_to_dict(source.stored)),
        }

    def _source(self, document: Document) -> Source:
        files, commercial = (
            tuple(Upload(name, (self._path / part).read_bytes()) for name, part in document[key])
            for key in ("files", "commercial")
        )
        options: Document = {
            k: tuple(v) if isinstance(v, list) else v for k, v in document["options"].items()
        }
        options |= {key: options[key] and date.fromisoformat(str(options[key])) for key in _DAYS}
        stored = document["stored"] and schedule_from_dict(self._json(document["stored"]))
        return Source(
            document["name"],
            files,
            commercial,
            ReadOptions(**options),
            document["is_sample"],
            stored,
        )

    def _put(self, content: bytes) -> str:
        name = hashlib.sha256(content).hexdigest()[:32]
        if not (self._path / name).exists():
            write_atomically(self._path / name, content)
        self._in_use.add(name)
        return name

    def _put_json(self, document: Document) -> str:
        return self._put(json.dumps(document).encode())

    def _json(self, name: str) -> Any:
        return json.loads((self._path / name).read_bytes())
