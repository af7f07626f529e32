"""Which server each tab's saved work belongs to, where several servers share a workspace.

A server holds a lock file for as long as it runs, and names that file in each folder that it
uses. The system frees the lock when the process ends, even by a kill, and the claims end with it.
"""

import secrets
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

OWNER = "owner"
"""The file, in a tab's folder, that names the server."""
_SECONDS_TO_WAIT = 30


class Claims:
    def __init__(self, root: Path) -> None:
        self._locks, self._name = root / ".servers", secrets.token_hex(8)
        self._running = FileLock(self._locks / f"{self._name}.lock", thread_local=False)

    def turn(self) -> FileLock:
        """The lock to hold while claiming, reading or changing a folder. It may raise `OSError`."""
        self._locks.mkdir(parents=True, exist_ok=True)
        return FileLock(self._locks / "turn", timeout=_SECONDS_TO_WAIT)

    def claim(self, folder: Path) -> bool:
        """False if the folder belongs to another server that is still running."""
        if self.is_anothers(folder):
            return False
        if not self._running.is_locked:
            self._remove_dead_locks()
            self._running.acquire()
        folder.mkdir(exist_ok=True)
        (folder / OWNER).write_text(self._name, "ascii")
        return True

    def is_anothers(self, folder: Path) -> bool:
        try:
            owner = (folder / OWNER).read_text("ascii")
        except (OSError, ValueError):
            return False
        lock = self._locks / f"{owner}.lock"
        return owner != self._name and owner.isalnum() and lock.exists() and _is_held(lock)

    def release(self) -> None:
        self._running.release(force=True)

    def _remove_dead_locks(self) -> None:
        for lock in self._locks.glob("*.lock"):
            if not _is_held(lock):
                with suppress(OSError):
                    lock.unlink()


def _is_held(lock: Path) -> bool:
    try:
        with FileLock(lock, timeout=0):
            return False
    except Timeout:
        return True
