"""Telling apart the trips that share an id, as airlines reuse one on several dates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count

from solver.files.reading.rows.cells import Row
from solver.model.text.wording import listed


def told_apart(rows: Sequence[Row], ids: Mapping[int, str]) -> tuple[dict[int, str], list[str]]:
    """The trip of each row by row number, given the `ids` as written, and notes on reused ids."""
    by_id = defaultdict(list)
    for row in rows:
        by_id[ids[row.number]].append(row)
    fills_down = not all(row.cell("pairing") for row in rows)
    trips, reused, doubtful = dict(ids), [], []
    for name, own in by_id.items():
        has_start = any(row.cell("trip_start") for row in own)
        runs = _by_start(own) if has_start else _by_first_row(own) if fills_down else [own]
        if len(runs) > 1:
            reused.append(name)
            free = (new for n in count(1) if (new := f"{name}/{n}") not in by_id)
            for run, new in zip(runs, free, strict=False):
                trips.update((row.number, new) for row in run)
        elif not has_start and _may_be_several(own, fills_down):
            doubtful.append(name)
    notes = {
        "Ids used more than once are read as separate trips, numbered /1, /2 and so on": reused,
        "Read as one trip each, though the id or its first flight recurs (a Trip start date "
        "column tells trips apart)": doubtful,
    }
    return trips, [f"{what}: {listed(names)}." for what, names in notes.items() if names]


def _by_start(rows: Sequence[Row]) -> list[list[Row]]:
    runs, start = defaultdict(list), next(filter(None, (row.cell("trip_start") for row in rows)))
    for row in rows:
        start = row.cell("trip_start") or start
        runs[start].append(row)
    return list(runs.values())


def _by_first_row(rows: Sequence[Row]) -> list[list[Row]]:
    """An id beside another flight may only head a new page or duty, so it starts no trip."""
    runs = [[rows[0]]]
    for row in rows[1:]:
        if row.cell("pairing") and _same_flight(row, rows[0]):
            runs.append([])
        runs[-1].append(row)
    return runs


def _may_be_several(rows: Sequence[Row], fills_down: bool) -> bool:
    if fills_down:
        return any(row.cell("pairing") for row in rows[1:])
    states_rests = any(row.cell("rest_after") for row in rows)  # As our own exports do.
    return not states_rests and any(_same_flight(row, rows[0]) for row in rows[1:])


def _same_flight(row: Row, other: Row) -> bool:
    return all(row.cell(field) == other.cell(field) for field in ("flight_id", "origin", "route"))
