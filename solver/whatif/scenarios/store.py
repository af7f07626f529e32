"""Scenarios and sweeps, kept in one SQLite file."""

import json
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import platformdirs

from solver.files import plan_from_dict, plan_to_dict
from solver.files.plans.flights_json import read_links
from solver.files.plans.json_fields import record
from solver.files.plans.plan_json import steering_from_dict
from solver.files.settings.crews_file import groups_from_list
from solver.model import Costs, InputError, Plan, Problem, Rules, Schedule, Summary
from solver.model.crews.groups import ALL_CREWS
from solver.model.text.plain_words import in_plain_words, joined, worded
from solver.whatif.scenarios.database import Database, StoreError
from solver.whatif.sweeps.points import Point, Status

_LISTED = "id, name, note, saved_at, summary, schedule, parent"


@dataclass(frozen=True)
class Scenario:
    """A saved run without its plan: its `name`, `note`, `summary` and the time `saved_at`.

    An `id` is never reused. Names need not be unique.
    """

    id: int
    name: str
    note: str
    saved_at: datetime
    summary: Summary
    schedule: str = ""
    """The name of its schedule, if it has one."""
    parent: int | None = None
    """The id of the scenario that it revises, which may since have been deleted."""


@dataclass(frozen=True)
class SavedSweep:
    """A saved sweep without its points: its `id`, its `name` and the time `saved_at`."""

    id: int
    name: str
    saved_at: datetime


def default_workspace() -> Path:
    """The user's data folder."""
    return platformdirs.user_data_path("cargo-crew-planner", appauthor=False)


class Store:
    """Scenarios and sweeps, in the folder `workspace` or else in `default_workspace()`.

    It is safe to share among threads and processes, and needs no closing. A newer or damaged file
    raises `StoreError` and is left untouched. An id that is no longer there raises `InputError`,
    except that deleting it is not an error. A damaged entry is left out of the lists, and raises
    `StoreError` when asked for.
    """

    def __init__(self, workspace: Path | str | None = None) -> None:
        self.path = Path(workspace or default_workspace()) / "scenarios.sqlite"
        self._database = Database(self.path)

    def save(self, plan: Plan, name: str, note: str = "", parent: int | None = None) -> Scenario:
        """Keep `plan` under `name`, with a `note`. `parent` is the id of the scenario that it
        revises.
        """
        summary, schedule = json.dumps(asdict(plan.summary)), plan.problem.schedule.name
        row = (_name(name), note, _now(), summary, _pack(plan), schedule, parent)
        with self._database.transaction(writes=True) as connection:
            cursor = connection.execute(
                "INSERT INTO scenarios VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row
            )
            return _scenario(_row(connection, _LISTED, cursor.lastrowid))

    def scenarios(self) -> list[Scenario]:
        """Newest first. No plan is read."""
        return [entry for entry in self._entries().values() if isinstance(entry, Scenario)]

    def damaged_scenarios(self) -> dict[int, str]:
        """Why each scenario that cannot be listed cannot, by id. It can still be deleted."""
        return {n: str(e) for n, e in self._entries().items() if isinstance(e, StoreError)}

    def get(self, scenario_id: int) -> Scenario:
        """The scenario `scenario_id`, without its plan."""
        with self._database.transaction() as connection:
            return _scenario(_row(connection, _LISTED, scenario_id))

    def load(self, scenario_id: int) -> Plan:
        """The plan of `scenario_id`, with its schedule, rules, demands, options and history."""
        with self._database.transaction() as connection:
            packed, name = _row(connection, "plan, schedule", scenario_id)
        plan = _unpack(packed, f"Scenario {scenario_id}")
        schedule = replace(plan.problem.schedule, name=str(name))
        return replace(plan, problem=replace(plan.problem, schedule=schedule))

    def load_settings(self, scenario_id: int) -> Problem:
        """The rules, demands, rates, groups and links of the scenario `scenario_id`.

        The result has no flights and no period, and comes far quicker than that of `load`.
        """
        with self._database.transaction() as connection:
            [packed] = _row(connection, "plan", scenario_id)
        with _decoding(f"Scenario {scenario_id}"):
            document = dict(json.loads(zlib.decompress(packed)))
            rates, groups = document.get("costs"), document.get("groups")
            return Problem(
                Schedule(()),
                Rules().updated(document["rules"]),
                steering_from_dict(document.get("steering", {})),
                None if rates is None else Costs().updated(rates),
                (ALL_CREWS,) if groups is None else tuple(groups_from_list(groups)),
                links=read_links(document),
            )

    def update(
        self, scenario_id: int, name: str | None = None, note: str | None = None
    ) -> Scenario:
        """Give `scenario_id` a new `name`, a new `note`, or both."""
        with self._database.transaction(writes=True) as connection:
            connection.execute(
                "UPDATE scenarios SET name = ifnull(?, name), note = ifnull(?, note) WHERE id = ?",
                (None if name is None else _name(name), note, scenario_id),
            )
            return _scenario(_row(connection, _LISTED, scenario_id))

    def duplicate(self, scenario_id: int, name: str | None = None) -> Scenario:
        """Save a copy of `scenario_id` under `name`, or else its own name and "(copy)"."""
        original = self.get(scenario_id)
        name = name or f"{original.name} (copy)"
        return self.save(self.load(scenario_id), name, original.note, original.parent)

    def delete(self, scenario_id: int) -> None:
        """Remove the scenario `scenario_id`."""
        with self._database.transaction(writes=True) as connection:
            connection.execute("DELETE FROM scenarios WHERE id = ?", (scenario_id,))

    def export_scenario(self, scenario_id: int) -> str:
        """The scenario `scenario_id` as text: a plan.json that also has its name and note."""
        scenario, document = self.get(scenario_id), plan_to_dict(self.load(scenario_id))
        labels = {"name": scenario.name, "note": scenario.note}
        return json.dumps({**document, "scenario": labels}, indent=1) + "\n"

    def import_scenario(self, content: str | bytes, name: str = "Imported plan") -> Scenario:
        """Save `content`, the text of an exported scenario or of any plan.json.

        `name` is for one that has no name of its own. An illegal plan is refused.
        """
        try:
            document = json.loads(content)
        except (ValueError, RecursionError) as error:
            raise InputError(f"This is not a scenario or a plan.json: {error}.") from None
        plan = plan_from_dict(document)
        match document.get("scenario", {"name": name, "note": ""}):
            case {"name": str(own_name), "note": str(note)}:
                return self.save(plan, _storable(own_name), _storable(note))
        raise InputError('The file\'s "scenario" must have a name and a note, both text.')

    def save_sweep(self, points: Sequence[Point], name: str) -> SavedSweep:
        """Keep `points` with their plans, under `name`. They are not listed as scenarios."""
        name, saved_at = _name(name), _now()
        rows = [_point_row(point) for point in points]
        with self._database.transaction(writes=True) as connection:
            connection.execute("INSERT INTO sweeps VALUES (NULL, ?, ?)", (name, saved_at))
            [sweep_id] = connection.execute("SELECT last_insert_rowid()").fetchone()
            connection.executemany(
                "INSERT INTO sweep_points VALUES (?, ?, ?, ?, ?, ?, ?)",
                [(sweep_id, *row) for row in rows],
            )
        return SavedSweep(sweep_id, name, datetime.fromisoformat(saved_at))

    def sweeps(self) -> list[SavedSweep]:
        """Newest first."""
        with self._database.transaction() as connection:
            query = "SELECT id, name, saved_at FROM sweeps ORDER BY id DESC"
            rows = connection.execute(query).fetchall()
        found = []
        for sweep_id, name, saved_at in rows:
            with suppress(StoreError), _decoding(f"Sweep {sweep_id}"):
                found.append(SavedSweep(sweep_id, str(name), datetime.fromisoformat(saved_at)))
        return found

    def load_sweep(self, sweep_id: int) -> list[Point]:
        """The points of the sweep `sweep_id`, with their plans."""
        with self._database.transaction() as connection:
            rows = connection.execute(
                "SELECT position, settings, status, plan, message, ifnull(plain_message, message) "
                "FROM sweep_points WHERE sweep = ? ORDER BY position",
                (sweep_id,),
            ).fetchall()
        if not rows:
            raise InputError(f"There is no sweep {sweep_id}. It may have been deleted.")
        with _decoding(f"Sweep {sweep_id}"):
            return [_point(*row) for row in rows]

    def delete_sweep(self, sweep_id: int) -> None:
        """Remove the sweep `sweep_id` and its plans."""
        with self._database.transaction(writes=True) as connection:
            connection.execute("DELETE FROM sweeps WHERE id = ?", (sweep_id,))

    def _entries(self) -> dict[int, Scenario | StoreError]:
        with self._database.transaction() as connection:
            query = f"SELECT {_LISTED} FROM scenarios ORDER BY id DESC"
            rows = connection.execute(query).fetchall()
        entries: dict[int, Scenario | StoreError] = {}
        for row in rows:
            try:
                entries[row[0]] = _scenario(row)
            except StoreError as error:
                entries[row[0]] = error
        return entries


def _scenario(row: tuple) -> Scenario:
    scenario_id, name, note, saved_at, figures, schedule, parent = row
    with _decoding(f"Scenario {scenario_id}"):
        summary = record(Summary, json.loads(figures), "summary")
        saved = datetime.fromisoformat(saved_at)
        parent = None if parent is None else int(parent)
        return Scenario(scenario_id, str(name), str(note), saved, summary, str(schedule), parent)


def _point_row(point: Point) -> tuple:
    values, packed = json.dumps(point.values), point.plan and _pack(point.plan)
    return point.index, values, point.status, point.message, packed, in_plain_words(point.message)


def _point(
    index: int, settings: str, status: str, packed: bytes | None, message: str, plain: str
) -> Point:
    values = {k: Problem.spec(k).parse(k, v) for k, v in dict(json.loads(settings)).items()}
    try:
        plan = None if packed is None else _unpack(packed, "Its plan")
    except StoreError as error:
        return Point(index, values, Status.FAILED, message=str(error))
    return Point(index, values, Status(status), plan, worded(message, plain))


def _unpack(packed: bytes, entry: str) -> Plan:
    with _decoding(entry):
        return plan_from_dict(json.loads(zlib.decompress(packed)))


@contextmanager
def _decoding(entry: str) -> Iterator[None]:
    try:
        yield
    except (zlib.error, ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        cause = worded(str(error).rstrip("."), in_plain_words(error).rstrip("."))
        raise StoreError(joined([entry, " is damaged: ", cause, "."], "")) from None


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _row(connection: sqlite3.Connection, columns: str, scenario_id: int | None) -> tuple:
    query = f"SELECT {columns} FROM scenarios WHERE id = ?"
    if row := connection.execute(query, (scenario_id,)).fetchone():
        return row
    raise InputError(f"There is no scenario {scenario_id}. It may have been deleted.")


def _pack(plan: Plan) -> bytes:
    """zlib's checksum also catches damage that SQLite does not notice."""
    return zlib.compress(json.dumps(plan_to_dict(plan)).encode())


def _name(name: str) -> str:
    if not name.strip():
        raise InputError("The name cannot be empty.")
    return name.strip()


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
