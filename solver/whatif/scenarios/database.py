"""The scenario store's SQLite file: its schema, its version and safe access to it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from solver.model import InputError

_APPLICATION_ID = int.from_bytes(b"CREW")
_SECONDS_TO_WAIT_FOR_LOCK = 30

# Entry n takes a store from format n to format n + 1. Add entries; never change a released one.
_UPGRADES = (
    (
        f"PRAGMA application_id = {_APPLICATION_ID}",
        """CREATE TABLE scenarios (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL,
            note TEXT NOT NULL,
            saved_at TEXT NOT NULL,
            summary TEXT NOT NULL,
            plan BLOB NOT NULL
        )""",
        """CREATE TABLE sweeps (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL,
            saved_at TEXT NOT NULL
        )""",
        """CREATE TABLE sweep_points (
            sweep INTEGER NOT NULL REFERENCES sweeps ON DELETE CASCADE,
            position INTEGER NOT NULL,
            settings TEXT NOT NULL,
            status TEXT NOT NULL,
            message TEXT NOT NULL,
            plan BLOB,
            PRIMARY KEY (sweep, position)
        )""",
    ),
    (
        "ALTER TABLE scenarios ADD COLUMN schedule TEXT NOT NULL DEFAULT ''",
        # Plans of format 1 stores have no name for their schedule, but the dashboard noted one.
        """UPDATE scenarios SET schedule = substr(note, 11, instr(note || char(10), char(10)) - 11)
            WHERE note GLOB 'Schedule: *'""",
    ),
    # No foreign key: a revision holds all that it needs of its parent, and ids are never reused.
    ("ALTER TABLE scenarios ADD COLUMN parent INTEGER",),
    # The message with labels in place of keys. A point without one shows its message as stored.
    ("ALTER TABLE sweep_points ADD COLUMN plain_message TEXT",),
)
FORMAT = len(_UPGRADES)


class StoreError(InputError):
    """The store cannot be used: it is newer, damaged, busy or out of reach."""


class Database:
    """Each transaction has a connection of its own, so threads and processes can share the file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StoreError(f"Cannot make the folder {path.parent}: {error.strerror}.") from None
        with self._connect("BEGIN") as connection:
            found = self._format(connection)
            [verdict] = connection.execute("PRAGMA quick_check(1)").fetchone()
            if verdict != "ok":
                raise self.damaged(verdict.splitlines()[-1])
        if found < FORMAT:
            self._upgrade()

    @contextmanager
    def transaction(self, writes: bool = False) -> Iterator[sqlite3.Connection]:
        """All or nothing, also if the process is killed."""
        with self._connect("BEGIN IMMEDIATE" if writes else "BEGIN") as connection:
            # The file may have been upgraded or removed since it was opened.
            if self._format(connection) != FORMAT:
                raise StoreError(f"The scenario store {self.path} was replaced. Open it again.")
            yield connection

    def damaged(self, detail: object) -> StoreError:
        return StoreError(
            f"The scenario store {self.path} is damaged ({detail}). It was left untouched: "
            "restore a copy, or move it away to start a new one."
        )

    def _upgrade(self) -> None:
        with self._connect("BEGIN IMMEDIATE") as connection:
            for statements in _UPGRADES[self._format(connection) :]:
                for statement in statements:
                    connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {FORMAT}")

    def _format(self, connection: sqlite3.Connection) -> int:
        """0 for an empty file."""
        [owner] = connection.execute("PRAGMA application_id").fetchone()
        [version] = connection.execute("PRAGMA user_version").fetchone()
        [tables] = connection.execute("SELECT count(*) FROM sqlite_master").fetchone()
        if owner == version == tables == 0:
            return 0
        if owner != _APPLICATION_ID or version < 1:
            raise StoreError(f"{self.path} is not a scenario store. It was left untouched.")
        if version > FORMAT:
            raise StoreError(
                f"The scenario store {self.path} has format {version}, and this version reads up "
                f"to format {FORMAT}. It was left untouched: upgrade Cargo Crew Planner to open it."
            )
        return version

    @contextmanager
    def _connect(self, begin: str) -> Iterator[sqlite3.Connection]:
        try:
            with closing(
                sqlite3.connect(self.path, timeout=_SECONDS_TO_WAIT_FOR_LOCK, isolation_level=None)
            ) as connection:
                connection.execute("PRAGMA foreign_keys = ON")
                connection.execute(begin)
                yield connection
                connection.execute("COMMIT")
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
                raise self.damaged(error) from None
            raise StoreError(f"Cannot use the scenario store {self.path}: {error}.") from None
