"""The larger parts of a tab's saved work, each in a file that is named by its hash."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from solver.files.disk.atomic import write_atomically
from solver.files.plans.plan_json import Document


class DamagedPartError(ValueError):
    """Its file is missing, or is not what was saved."""


class Parts:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.in_use: set[str] = set()
        """The names that `put` has given."""

    def put(self, content: bytes) -> str:
        """Store `content` and return its file's name. A damaged file of that name is rewritten."""
        name = name_of(content)
        if self._read(name) != content:
            write_atomically(self._folder / name, content)
        self.in_use.add(name)
        return name

    def put_json(self, document: Document) -> str:
        return self.put(json.dumps(document).encode())

    def get(self, name: str, what: str) -> bytes:
        """`what` describes the part in an error, as in "the plan"."""
        content = self._read(name)
        if content is None or name_of(content) != name:
            raise DamagedPartError(f"its copy of {what} is damaged or missing.")
        return content

    def get_json(self, name: str, what: str) -> Any:
        return json.loads(self.get(name, what))

    def _read(self, name: str) -> bytes | None:
        with suppress(FileNotFoundError):
            return (self._folder / name).read_bytes()
        return None


def name_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
