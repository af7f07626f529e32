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
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from dashboard.desk import Desk
from dashboard.settings import Draft, Search
from dashboard.source import Source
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

    def save(self, desk: Desk) -> None:
        """Does nothing if nothing changed. A fault is noted on the desk, and tried again later."""
        with self._lock:
            if (work := desk.work) == desk.saved:
                return
            desk.is_untouched = False
            try:
                _Folder(self._root / desk.id).write(desk)
            except (OSError, InputError) as error:
                desk.save_fault = str(error)
                return
            desk.saved, desk.save_fault = work, ""
            for folder in self._newest_first()[_MOST_KEPT:]:
                self.forget(folder.name)

    def has(self, desk_id: str) -> bool:
        return (
            bool(re.fullmatch(r"[\w-]{1,64}", desk_id, re.ASCII))
            and (self._root / desk_id / _STATE).is_file()
        )

    def load(self, desk_id: str) -> Desk:
        try:
            with self._lock:
                return _Folder(self._root / desk_id).read()
        except _UNREADABLE as error:
            folder = self._root / desk_id
            raise InputError(f"The work saved in {folder} cannot be read: {error}") from error

    def resumable(self) -> list[Resumable]:
        """Newest first."""
        found = []
        for folder in self._newest_first():
            with suppress(*_UNREADABLE):
                state = json.loads((folder / _STATE).read_bytes())
                saved_at = datetime.fromisoformat(state["saved_at"])
                found.append(Resumable(folder.name, str(state["description"]), saved_at))
        return found

    def forget(self, desk_id: str) -> None:
        if self.has(desk_id):
            shutil.rmtree(self._root / desk_id, ignore_errors=True)

    def _newest_first(self) -> list[Path]:
        times = {}
        for state in self._root.glob(f"*/{_STATE}"):
            with suppress(OSError):  # Another server may share the workspace.
                times[state.parent] = state.stat().st_mtime
        return sorted(times, key=times.__getitem__, reverse=True)


class _Folder:
    def __init__(self, path: Path) -> None:
        self._path, self._in_use = path, {_STATE}

    def write(self, desk: Desk) -> None:
        self._path.mkdir(parents=True, exist_ok=True)
        state = {
            "format": _FORMAT,
            "saved_at": datetime.now(UTC).isoformat(timespec="seconds"),
            "description": desk.description,
            "source": self._put_source(desk.source),
            "last_readable": desk.last_readable and self._put_source(desk.last_readable),
            "steering": self._put_json(steering_to_dict(desk.steering)),
            "set_aside": self._put_json(steering_to_dict(desk.set_aside)),
            "plan": desk.plan and self._put_json(plan_to_dict(desk.plan)),
            "rules": desk.rules.values,
            "costs": desk.costs.values,
            "objective": desk.objective,
            "target_percent": desk.target_percent,
            "search": asdict(desk.search),
        }
        write_atomically(self._path / _STATE, json.dumps(state).encode())
        for path in self._path.iterdir():
            if path.name not in self._in_use:
                with suppress(OSError):
                    path.unlink()

    def read(self) -> Desk:
        state = self._json(_STATE)
        if state["format"] != _FORMAT:
            raise ValueError("a newer version saved it")
        desk = Desk(
            id=self._path.name,
            source=self._source(state["source"]),
            last_readable=state["last_readable"] and self._source(state["last_readable"]),
            steering=steering_from_dict(self._json(state["steering"])),
            set_aside=steering_from_dict(self._json(state["set_aside"])),
            plan=state["plan"] and plan_from_dict(self._json(state["plan"])),
            rules=Draft(Rules, state["rules"]),
            costs=Draft(Costs, state["costs"]),
            objective=state["objective"],
            target_percent=state["target_percent"],
            search=Search(**state["search"]),
            is_untouched=False,
        )
        desk.saved = desk.work
        return desk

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
