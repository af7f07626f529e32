"""A lock that lets one process at a time replace a folder's files. A kill releases it.

filelock would leave its file among the results, and fails on a drive that refuses locks (ENOLCK).
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

LOCK = ".crewplan-lock"
_TRIES, _SECONDS_BETWEEN_TRIES = 500, 0.02


@contextmanager
def folder_lock(folder: Path) -> Iterator[None]:
    """Waits ten seconds for another holder, and then raises `OSError`. Leaves no file behind."""
    path = folder / LOCK
    descriptor = _acquire(path)
    try:
        yield
    finally:
        # Windows cannot remove an open file, so close it first. Elsewhere remove it while it is
        # locked, or another process could lock a file that is about to vanish.
        if sys.platform == "win32":
            os.close(descriptor)
        with suppress(OSError):
            path.unlink()
        if sys.platform != "win32":
            os.close(descriptor)


def _acquire(path: Path) -> int:
    for _ in range(_TRIES):
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        with suppress(FileNotFoundError):
            # The last holder may have removed the file since it was opened here.
            if _try_to_lock(descriptor) and os.path.samestat(os.fstat(descriptor), path.stat()):
                return descriptor
        os.close(descriptor)
        time.sleep(_SECONDS_BETWEEN_TRIES)
    raise OSError(errno.EBUSY, "Another command is writing there")


def _try_to_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error is a drive with no locks, which must still take results.
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True
