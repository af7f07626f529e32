"""Reading and writing whole files, with errors fit to show."""

import errno
import os
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from solver.model import InputError

_PAUSES = (0.02, 0.1)
"""Seconds between tries. On Windows a virus scanner holds a new file for a moment."""


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def prepare_folder(folder: Path) -> None:
    """Fail before the work rather than after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"Cannot write into {folder}: {error.strerror}.") from error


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
    with _staged(path, content) as partial, _naming(path):
        _move(partial, path)


def write_together(
    folder: Path, contents: Mapping[str, bytes], obsolete: Iterable[str] = ()
) -> None:
    """Write these files, by name: all, or none. If none, the error says where they are instead."""
    try:
        replace_together(folder, contents, obsolete)
    except InputError as error:
        raise InputError(f"{error} {keep_elsewhere(folder, contents)}") from error


def replace_together(
    folder: Path, contents: Mapping[str, bytes], obsolete: Iterable[str] = ()
) -> None:
    """Write `contents` and remove `obsolete`, or else leave the folder as it was.

    Every old file is moved aside before any new one comes in, so even a power cut mixes none.
    """
    paths = [folder / name for name in dict.fromkeys([*contents, *obsolete])]
    for path in paths:
        check_replaceable(path)
    aside = {path: _hidden(path, "old") for path in paths if path.exists()}
    with ExitStack() as stack:
        partials = {
            folder / name: stack.enter_context(_staged(folder / name, content))
            for name, content in contents.items()
        }
        moves = [(path, path, old) for path, old in aside.items()]
        _move_all(moves + [(path, partial, path) for path, partial in partials.items()])
    for old in aside.values():
        with suppress(OSError):
            old.unlink()


def keep_elsewhere(folder: Path, contents: Mapping[str, bytes]) -> str:
    """Save in a new folder what `folder` would not take. Returns a sentence that says where."""
    for parent in (folder, None):
        spare = None
        try:
            spare = Path(tempfile.mkdtemp(prefix="new-results-", dir=parent))
            for name, content in contents.items():
                (spare / name).write_bytes(content)
            return f"The new results are in {spare} instead."
        except OSError:
            if spare:
                shutil.rmtree(spare, ignore_errors=True)
    return "The new results could not be kept in the temporary folder either."


def _move_all(moves: list[tuple[Path, Path, Path]]) -> None:
    """Each is (the file to name in an error, source, target). A failure undoes the earlier ones."""
    with ExitStack() as undo:
        for path, source, target in moves:
            with _naming(path):
                _move(source, target)
            undo.callback(_move_back, target, source)
        undo.pop_all()


def _move_back(moved: Path, origin: Path) -> None:
    try:
        _move(moved, origin)
    except OSError as error:
        fault = f"{moved} cannot be moved back to {origin.name}: {error.strerror}"
        raise InputError(f"Writing failed and was not fully undone. {fault}.") from error


def _move(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


@contextmanager
def _staged(path: Path, content: bytes) -> Iterator[Path]:
    partial = _hidden(path, "partial")
    try:
        with _naming(path), partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield partial
    finally:
        with suppress(OSError):
            partial.unlink()


def _hidden(path: Path, suffix: str) -> Path:
    return path.with_name(f".{path.name}.{secrets.token_hex(4)}.{suffix}")


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        cause = (error.strerror or str(error)).rstrip(".")
        raise InputError(f"{path} cannot be written: {cause}.{hint}") from error
