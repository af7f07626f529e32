"""Reading and writing whole files, with errors fit to show."""

import os
import secrets
from collections.abc import Mapping
from pathlib import Path

from solver.model import InputError


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def write_atomically(path: Path, content: bytes) -> None:
    """Readers see the old file or the new one, never a part."""
    partial = path.with_name(f".{path.name}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error


def write_together(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write these files, by name."""
    for name, content in contents.items():
        write_atomically(folder / name, content)
