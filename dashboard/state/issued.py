"""The plan that crews have been told, kept in the workspace for every tab and server.

Each issue is a numbered file in `issued`, and the highest number is in force. A file holds its own
copy of the plan, so it outlasts a deleted scenario, and a damaged or new store.
"""

import json
import secrets
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from filelock import FileLock

from dashboard.state.scenario_ids import Run, run_of
from solver.files import plan_from_dict, plan_to_dict
from solver.files.disk.atomic import write_atomically
from solver.model import InputError, Plan

_ABOUT, _PLAN = "about.json", "plan.json"
_SECONDS_TO_WAIT = 30
_UNREADABLE = (OSError, BadZipFile, zlib.error, EOFError, ValueError, KeyError, TypeError)


@dataclass(frozen=True, eq=False)
class Issue:
    """What is in force. It has no plan if none is issued, or if there is a `fault`."""

    key: str = ""
    """The name of its file, which no other issue ever has."""
    plan: Plan | None = None
    scenario: int | None = None
    since: datetime | None = None
    fault: str = ""

    def is_of(self, plan: Plan | None) -> bool:
        own = self.plan
        if not (own and plan):
            return False
        return run_of(own.summary) == run_of(plan.summary) and own.pairings == plan.pairings


class IssuedPlans:
    """A change names the issue that the planner saw, and is refused if another is now in force."""

    def __init__(self, workspace: Path) -> None:
        self._folder = workspace / "issued"
        self._last_read = Issue()

    def current(self) -> Issue:
        files, known = self._files(), self._last_read
        if not files:
            return Issue()
        if known.key != files[-1].name or known.fault:
            known = self._last_read = _read(files[-1])
        return known

    def times(self) -> dict[tuple[int, Run], datetime]:
        """When each scenario was last issued, by its id and run. Undone issues are left out."""
        found = {}
        for path in self._files():
            with suppress(*_UNREADABLE), ZipFile(path) as archive:
                about = json.loads(archive.read(_ABOUT))
                since = datetime.fromisoformat(about["since"])
                found[about["scenario"], tuple(about["run"])] = since
        return found

    def issue(self, plan: Plan, scenario: int | None, seen: Issue) -> None:
        since = datetime.now(UTC).isoformat(timespec="seconds")
        about = {"scenario": scenario, "run": run_of(plan.summary), "since": since}
        content = BytesIO()
        with ZipFile(content, "w", ZIP_DEFLATED) as archive:
            archive.writestr(_ABOUT, json.dumps(about))
            archive.writestr(_PLAN, json.dumps(plan_to_dict(plan)))
        with self._turn(seen):
            number = int(seen.key[:6] or 0) + 1
            path = self._folder / f"{number:06}-{secrets.token_hex(4)}.zip"
            write_atomically(path, content.getvalue())

    def undo(self, seen: Issue) -> None:
        """The issue before is in force again. The file is renamed, so that no plan is lost."""
        with self._turn(seen):
            (self._folder / seen.key).rename(self._folder / f"undone-{seen.key}")

    @contextmanager
    def _turn(self, seen: Issue) -> Iterator[None]:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self._folder / "turn", timeout=_SECONDS_TO_WAIT):
                if self.current().key != seen.key:
                    raise InputError(
                        "The issued plan was changed in another tab meanwhile. "
                        "Look at what is issued now, and then try again."
                    )
                yield
        except OSError as error:
            cause = error.strerror or "it is busy"
            raise InputError(f"Cannot write into {self._folder}: {cause}.") from error

    def _files(self) -> list[Path]:
        return sorted(self._folder.glob("[0-9]" * 6 + "-*.zip"))


def _read(path: Path) -> Issue:
    try:
        with ZipFile(path) as archive:
            about, document = (json.loads(archive.read(name)) for name in (_ABOUT, _PLAN))
        since = datetime.fromisoformat(about["since"])
        return Issue(path.name, plan_from_dict(document), about["scenario"], since)
    except _UNREADABLE as error:
        fault = (
            f"The issued plan, {path}, cannot be read: {str(error).rstrip('.')}. Restore a copy, "
            "or undo the issue in the sidebar and issue its scenario again."
        )
        return Issue(path.name, fault=fault)
