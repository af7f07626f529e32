"""Reading and writing whole files, with errors fit to show."""

import errno
import os
import secrets
import shutil
import tempfile
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.files.disk.folder_lock import LOCK, folder_lock
from solver.files.disk.unfinished_moves import (
    Staging,
    UnfinishedMove,
    move_of_earlier_release,
    staged_move,
)
from solver.model import InputError

_PAUSES = (0.02, 0.1)
"""Seconds between tries. On Windows a virus scanner holds a new file for a moment."""
_SECONDS_TO_WATCH = 0.5
"""Earlier releases take no lock, so one counts as killed if its files stay the same this long."""


def read_bytes(path: Path, most: int = -1) -> bytes:
    """The file's content, or only its first `most` bytes. Raises `InputError`."""
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def prepare_folder(folder: Path) -> None:
    """Create the folder and check that it can be written, so as to fail before a long solve."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not with `tempfile`, which tries two billion names if Windows denies writing.
        probe = _hidden(folder / "probe")
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError(f"Cannot write into {folder}: {error.strerror}.") from error
    mend_folder(folder)


def mend_folder(folder: Path) -> None:
    """Finish or undo a `replace_together` that was killed, with a warning that says which."""
    try:
        is_marked = Staging.within(folder).root.exists() or (folder / LOCK).exists()
        if is_marked or move_of_earlier_release(folder):
            with folder_lock(folder):
                _mend(folder)
    except OSError as error:
        fault = f"The files in {folder} may be half replaced, and cannot be mended"
        warnings.warn(f"{fault}: {error.strerror}.", stacklevel=2)


def check_replaceable(path: Path) -> None:
    """Raise `InputError` if there is something at `path` that cannot be replaced at present."""
    with _naming(path):
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "It is a folder")
        if path.exists():
            if os.name == "nt" and not os.access(path, os.W_OK):
                raise OSError(errno.EROFS, "It is read-only")
            _move(path, path)  # Changes nothing, but Windows refuses it for an open file.


def write_atomically(path: Path, content: bytes) -> None:
    """Readers see the old file or the new one, never a part."""
    partial = _hidden(path)
    try:
        with _naming(path):
            _write(partial, content)
            _move(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


def write_together(
    folder: Path, contents: Mapping[str, bytes], obsolete: Iterable[str] = ()
) -> None:
    """As `replace_together`, but on failure save the files elsewhere, and say where."""
    try:
        replace_together(folder, contents, obsolete)
    except InputError as error:
        raise InputError(f"{error} {keep_elsewhere(folder, contents)}") from error


def replace_together(
    folder: Path, contents: Mapping[str, bytes], obsolete: Iterable[str] = ()
) -> None:
    """Write `contents` and remove `obsolete`, or else leave the folder as it was.

    Every old file is moved aside before any new one comes in, so even a kill never leaves old and
    new results side by side. `mend_folder` puts right what a kill leaves.
    """
    names, staging = list(dict.fromkeys([*contents, *obsolete])), Staging.within(folder)
    with _naming(folder), folder_lock(folder):
        _mend(folder)
        for name in names:
            check_replaceable(folder / name)
        try:
            _stage(staging, contents)
            for name in names:
                if (folder / name).exists():
                    with _naming(folder / name):
                        _move(folder / name, staging.old / name)
            staging.undo_mark.unlink()
            for name in contents:
                with _naming(folder / name):
                    _move(staging.new / name, folder / name)
        except BaseException:
            _undo(staging, contents)
            raise
        shutil.rmtree(staging.root, ignore_errors=True)


def keep_elsewhere(folder: Path, contents: Mapping[str, bytes]) -> str:
    """Save in a new folder what `folder` would not take. Returns a sentence that says where."""
    for parent in (folder, None):
        spare = None
        try:
            spare = _new_folder(parent or Path(tempfile.gettempdir()), "new-results")
            for name, content in contents.items():
                (spare / name).write_bytes(content)
            return f"The new results are in {spare} instead."
        except OSError:
            if spare:
                shutil.rmtree(spare, ignore_errors=True)
    return "The new results could not be kept in the temporary folder either."


def _stage(staging: Staging, contents: Mapping[str, bytes]) -> None:
    staging.root.mkdir(exist_ok=True)
    staging.undo_mark.touch()
    staging.old.mkdir(exist_ok=True)
    staging.new.mkdir(exist_ok=True)
    for name, content in contents.items():
        with _naming(staging.root.parent / name):
            _write(staging.new / name, content)


def _undo(staging: Staging, new_names: Iterable[str]) -> None:
    """Put the old files back, in the reverse order, so that a kill meanwhile can be mended too."""
    folder = staging.root.parent
    try:
        if staging.new.exists() and not staging.undo_mark.exists():
            for name in new_names:
                if not (staging.new / name).exists():
                    _move(folder / name, staging.new / name)
            staging.undo_mark.touch()
        _settle(folder, staged_move(staging))
    except OSError as error:
        raise InputError(
            f"Writing into {folder} failed and was not fully undone: {error.strerror}. "
            "The next command that uses the folder will mend it."
        ) from error
    shutil.rmtree(staging.root, ignore_errors=True)


def _mend(folder: Path) -> None:
    """Finish or undo a move. The caller holds the lock, so the process that began it has ended."""
    staging = Staging.within(folder)
    outcomes = [_settle(folder, staged_move(staging))]
    shutil.rmtree(staging.root, ignore_errors=True)
    if move := move_of_earlier_release(folder):
        time.sleep(_SECONDS_TO_WATCH)
        if move == move_of_earlier_release(folder):
            outcomes.append(_settle(folder, move))
    for outcome in filter(None, outcomes):
        cause = f"An earlier command was cut off while it replaced the files in {folder}."
        warnings.warn(f"{cause} {outcome}", stacklevel=3)


def _settle(folder: Path, move: UnfinishedMove) -> str:
    """Finish or undo `move`. Returns a sentence that says what was done, or "" if nothing was."""
    wanted, unwanted = (move.new, move.old) if move.is_to_finish else (move.old, move.new)
    if not (wanted or unwanted):
        return ""
    # A file that already has a wanted name was written since the kill, and must not be replaced.
    if not move.is_clear or any((folder / name).exists() for name in wanted.values()):
        spare = _new_folder(folder, "interrupted-results")
        for side, files in (("old", move.old), ("new", move.new)):
            for path, name in files.items():
                copies = len(list(spare.glob(f"{side}-*{name}")))
                _move(path, spare / f"{side}-{f'{copies + 1}-' if copies else ''}{name}")
        return f"It is not clear which belong there, so those that it had hidden are in {spare}."
    for path, name in wanted.items():
        _move(path, folder / name)
    for path in unwanted:
        path.unlink()
    if move.is_to_finish:
        return "That is now finished: the folder holds its new results."
    return "That is now undone: the folder is as it was before that command."


def _move(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _write(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _hidden(path: Path) -> Path:
    return path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")


def _new_folder(parent: Path, prefix: str) -> Path:
    folder = parent.absolute() / f"{prefix}-{secrets.token_hex(4)}"
    folder.mkdir(mode=0o700)  # The parent may be the temporary folder, which all users share.
    return folder


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Turn an `OSError` into an `InputError` that names `path`."""
    try:
        yield
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        cause = (error.strerror or str(error)).rstrip(".")
        raise InputError(f"{path} cannot be written: {cause}.{hint}") from error
