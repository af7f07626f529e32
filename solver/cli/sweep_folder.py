"""The files of a sweep, kept up to date while it runs."""

import csv
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from solver.cli.terminal import say
from solver.files import plan_json
from solver.files.disk.atomic import keep_elsewhere, read_bytes, replace_together, write_atomically
from solver.model import InputError
from solver.whatif import Point, Status
from solver.whatif.sweeps.sweep_table import plan_file, sweep_csv

TABLE = "sweep.csv"
_SECONDS_BETWEEN_SAVES = 1


class SweepFolder:
    """A sweep's output folder. An earlier sweep's files stay until this one has a plan."""

    def __init__(self, folder: Path, points: list[Point]) -> None:
        self.points = list(points)
        self.is_written = False
        self._folder = folder
        self._saved_plans: dict[int, Point] = {}
        self._saved_table: list[Point] = []

    def replaced(self) -> list[Path]:
        """Every file that the sweep may write or remove."""
        names = [TABLE, *map(plan_file, self.points), *self._earlier_plans()]
        return [self._folder / name for name in names]

    def record(self, point: Point) -> None:
        self.points[point.index] = point

    @contextmanager
    def saving(self) -> Iterator[None]:
        """Save what is recorded, now and then in the background, and once more at the end."""
        ended = threading.Event()
        with ThreadPoolExecutor(1, "saving") as background:
            saver = background.submit(self._save_until, ended)
            try:
                yield
            finally:
                ended.set()
                saver.result()
                self._save_finally()

    def _save_until(self, ended: threading.Event) -> None:
        warned = ""
        while not ended.wait(_SECONDS_BETWEEN_SAVES):
            try:
                if self._has_a_plan():
                    self._save()
            except InputError as error:
                if str(error) != warned:
                    say(f"Warning: {error} The sweep goes on, and will try again.")
                warned = str(error)

    def _save_finally(self) -> None:
        was_cut_short = any(p.status in (Status.WAITING, Status.CANCELLED) for p in self.points)
        if not self._has_a_plan() and (was_cut_short or (self._folder / TABLE).exists()):
            return
        try:
            self._save()
        except InputError as error:
            kept = keep_elsewhere(self._folder, self._unsaved_files(self.points))
            rest = f" The plans written before are in {self._folder}." if self.is_written else ""
            raise InputError(f"{error} {kept}{rest}") from error

    def _has_a_plan(self) -> bool:
        return any(point.plan for point in self.points)

    def _save(self) -> None:
        points = list(self.points)  # A copy, since another thread goes on recording points.
        if not self.is_written:
            replace_together(self._folder, self._unsaved_files(points), self._earlier_plans())
            self._saved_plans = {point.index: point for point in points}
            self._saved_table, self.is_written = points, True
        for point in points:
            if point.plan and self._is_unsaved(point):
                write_atomically(self._folder / plan_file(point), plan_json(point.plan))
                self._saved_plans[point.index] = point
        if points != self._saved_table:
            write_atomically(self._folder / TABLE, sweep_csv(points))
            self._saved_table = points

    def _is_unsaved(self, point: Point) -> bool:
        return self._saved_plans.get(point.index) is not point

    def _unsaved_files(self, points: list[Point]) -> dict[str, bytes]:
        plans = {plan_file(p): plan_json(p.plan) for p in points if p.plan and self._is_unsaved(p)}
        return {TABLE: sweep_csv(points), **plans}

    def _earlier_plans(self) -> list[str]:
        """The plan files of an earlier sweep here, one for each row of its table.

        Any other file with a name like theirs, say plan-2026.json, is the user's and must stay.
        """
        table = self._folder / TABLE
        lines = read_bytes(table).decode(errors="replace").splitlines() if table.is_file() else []
        try:
            rows = [row for row in csv.reader(lines) if row][1:]
        except csv.Error:
            return []
        return [plan_file(Point(index, {})) for index in range(len(rows))]
