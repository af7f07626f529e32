"""Each tab's files, settings, demands and plan, kept in the workspace to outlast a restart.

A tab has a folder in `work`. Its `state.json` names the larger parts beside it by their hash, and
is replaced last, so a save that is cut short leaves the one before.
"""

import json
import re
import shutil
import threading
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import Any

from dashboard.state.fields import Saved, fields_with
from dashboard.state.saving.claims import OWNER, Claims
from dashboard.state.saving.saved_parts import Parts, name_of
from dashboard.state.saving.saved_tries import recall_tries
from dashboard.state.saving.saved_values import PLAN
from dashboard.state.scenario_ids import run_of
from dashboard.state.session_state import SessionState
from solver.files import Upload
from solver.files.disk.atomic import write_atomically
from solver.model import InputError, Plan
from solver.model.text.wording import listed

_FORMAT = 2
_STATE = "state.json"
_MOST_KEPT = 100
_IN_EVERY_FORMAT = (
    *("source", "last_readable", "steering", "set_aside", "plan"),
    *("rules", "costs", "objective", "target_percent", "search"),
)
"""Work that lacks one of these is damaged, and not merely old. A new field never goes here."""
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
                state, is_claimed = _read_folder(folder), False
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
        _write_folder(folder, state)
        if state.source != state.saved.get("source"):  # The files are new since the last save.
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


def _write_folder(folder: Path, state: SessionState) -> None:
    parts = Parts(folder)
    saved: dict[str, Any] = {
        "format": _FORMAT,
        "saved_at": datetime.now(UTC).isoformat(timespec="seconds"),
        "description": state.description,
    }
    for name, how in fields_with(SessionState, Saved).items():
        value = getattr(state, name)
        saved[name] = None if value is None else how.put(value, parts)
    write_atomically(folder / _STATE, json.dumps(saved).encode())
    for path in folder.iterdir():
        if path.name not in (_STATE, OWNER, *parts.in_use):
            with suppress(OSError):
                path.unlink()


def _read_folder(folder: Path) -> SessionState:
    saved, parts = json.loads((folder / _STATE).read_bytes()), Parts(folder)
    if saved["format"] not in (1, _FORMAT):
        raise ValueError("a newer version saved it")
    if missing := [key for key in _IN_EVERY_FORMAT if key not in saved]:
        raise ValueError(f"it lacks {listed(missing)}")
    if saved["format"] == 1:
        _upgrade_from_format_1(saved, saved["plan"] and PLAN.get(saved["plan"], parts))
    if "meeting" in saved:
        saved["meeting"]["saved_at"] = saved["saved_at"]
    state = SessionState(id=folder.name, is_untouched=False)
    for name, how in fields_with(SessionState, Saved).items():
        if saved.get(name) is not None:
            setattr(state, name, how.get(saved[name], parts))
    return state


def _upgrade_from_format_1(saved: dict[str, Any], plan: Plan | None) -> None:
    """Format 1 wrote "every fleet" as an empty list, and kept only a scenario's id for a try."""
    crews = saved.get("crews", {"rows": None, "set_aside": {}})
    for row in chain(crews["rows"] or (), *crews["set_aside"].values()):
        row["fleets"] = row["fleets"] or None
    if meeting := saved.get("meeting"):
        names, open_id = dict(meeting["baselines"]), saved.get("lineage", {}).get("own")
        meeting["tries"] = [
            {
                "lineage": {"own": own, "parent": parent},
                "baseline": names.get(own),
                "plan": None,
                "witness": (open_id, run_of(plan.summary)) if plan and open_id else None,
            }
            for _, own, parent in meeting["tries"]
            if own
        ]
