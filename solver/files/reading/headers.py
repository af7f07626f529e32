"""Which column is which, from the headers' words and the cells beneath them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from solver.files.airports import find_airport
from solver.files.reading.findings import ReadOptions
from solver.files.reading.stamps import Stamp, parse_stamp
from solver.files.reading.vocabulary import (
    ARRIVAL,
    DEPARTURE,
    FLIGHT,
    LOCAL,
    NUMBER,
    PLACE,
    SECOND_CHOICE,
    UTC,
    WHEN,
    are_known,
    plain,
    words_of,
    zone_named_in,
)
from solver.model.wording import quoted

_NAMED = {
    "origin": r"(board|boarding|brd)(point|pt)",
    "destination": r"off(point|pt)",
    "departure_date": r"dof",
    "route": r"(route|routing|sector|citypair|segment|od|fromto|origdest|origindestination|lane)",
    "block": r"((scheduled|sched|planned)?(block|blk|duration|elapsed|bt"
    r"|(flight|flt|flying)(?=time|hours|hrs|min|duration))"
    r"(time|duration)?(in)?(h|hours|hrs|min|mins|minutes|hhmm|hmm)?)",
    "arrival_day": r"((arr|arrv|arrival)?(dayoffset|daychange|daydiff|datevariation"
    r"|plusdays?|nextday|overnight)|dayplus)",
    "must_fly": r"mustfly",
    "subcontracted": r"(already)?subcontracted",
    "subcontract_cost": r"subcontract(ing)?(cost|price)([a-z]{3})?",
}
_ROUTE_SEPARATOR = re.compile(r"\s*(?:-+>|[-/>\u2013\u2014\u2192]|\sto\s)\s*|\s+", re.IGNORECASE)


@dataclass(frozen=True)
class Columns:
    index: dict[str, int]
    """By key of FIELDS."""
    doubts: list[str]

    @property
    def missing(self) -> list[str]:
        has = self.index.keys()
        needs = {
            "origin": {"origin", "route"},
            "destination": {"destination", "route"},
            "departure": {"departure"},
            "arrival": {"arrival", "block"},
        }
        return [field for field, any_of in needs.items() if not any_of & has]


def split_route(text: str) -> list[str]:
    if text.isalpha() and len(text) in (6, 8):
        return [text[: len(text) // 2], text[len(text) // 2 :]]
    return _ROUTE_SEPARATOR.split(text)


def guess_columns(
    headers: Sequence[str], rows: Sequence[Sequence[str]], options: ReadOptions
) -> Columns:
    """`rows` are the first few beneath the headers."""
    chosen = _given(headers, options.columns)
    candidates = defaultdict(list)
    for index, header in enumerate(headers):
        cells = [row[index] for row in rows if index < len(row) and row[index]]
        field, rank = _meaning(header, cells, options.times)
        if field and field not in options.columns and index not in chosen.values():
            candidates[field].append((rank, index))
    for side, other in (("departure", "arrival"), ("arrival", "departure")):
        # With no other time, what looked like a date column may hold it, even as midnight.
        dates = candidates.get(f"{side}_date", [])
        rivals = dates + candidates.get(other, [])
        if (
            dates
            and side not in {*candidates, *chosen}
            and any(_has_both(rows, i) for _, i in rivals)
        ):
            candidates[side] = candidates.pop(f"{side}_date")
    doubts = []
    for field, ranked in candidates.items():
        (rank, index), *others = sorted(ranked)
        chosen[field] = index
        if (
            others
            and others[0][0] == rank
            and field != "flight_id"
            and _differ(rows, index, others[0][1])
        ):
            rival = headers[others[0][1]]
            doubts.append(f"{field} could be {quoted(headers[index])} or {quoted(rival)}")
    if "origin" in chosen and "destination" in chosen:
        chosen.pop("route", None)
    if "arrival" in chosen and not (
        "block" in options.columns and "block" in chosen and "arrival" not in options.columns
    ):
        chosen.pop("block", None)
    else:
        for field in ("arrival", "arrival_date", "arrival_day"):
            chosen.pop(field, None)
    for side in ("departure", "arrival"):
        if side not in chosen or f"{side}_date" not in chosen:
            continue
        day, time = headers[chosen[f"{side}_date"]], headers[chosen[side]]
        clocks = {zone_named_in(headers[index]) for _, index in candidates.get(side, [])} - {None}
        if _has_both(rows, chosen[side]):
            if not words_of(day) & WHEN:
                del chosen[f"{side}_date"]
        elif len({zone_named_in(day), zone_named_in(time)} - {None}) > 1:
            doubts.append(f"{quoted(day)} and {quoted(time)} are in different zones")
        elif len(clocks) > 1 and not zone_named_in(day):
            doubts.append(f"{quoted(day)} could go with the UTC or the local {side} time")
    return Columns(chosen, doubts)


def _has_both(rows: Sequence[Sequence[str]], index: int) -> bool:
    """Whether a column has a date and a time, other than midnight, in one cell."""
    cells = (row[index] for row in rows if index < len(row))
    return any(stamp.day and stamp.minute for cell in cells for stamp in _readings(cell))


def _readings(cell: str) -> Iterator[Stamp]:
    for order in ("dmy", "mdy"):
        with suppress(ValueError):
            yield parse_stamp(cell, order)


def _differ(rows: Sequence[Sequence[str]], one: int, other: int) -> bool:
    def meant(cell: str) -> object:
        return find_airport(cell.upper()) or cell

    return any(meant(row[one]) != meant(row[other]) for row in rows if len(row) > max(one, other))


def _given(headers: Sequence[str], columns: Mapping[str, str]) -> dict[str, int]:
    position = {plain(header): index for index, header in reversed(list(enumerate(headers)))}
    position |= {header: index for index, header in enumerate(headers)}
    return {
        field: position[header if header in position else plain(header)]
        for field, header in columns.items()
        if header and (header in position or (plain(header) and plain(header) in position))
    }


def _meaning(header: str, cells: list[str], times: str | None) -> tuple[str | None, float]:
    """The field that a column could be, and its rank among rivals: the lower the better."""
    for field, pattern in _NAMED.items():
        if re.fullmatch(pattern, plain(header)):
            return field, 0
    words = words_of(header)
    if re.fullmatch(r"column \d+", header):
        is_number = cells and all(
            re.fullmatch(r"(?i)\w?[a-z]\w? ?\d+[a-z]?", cell) for cell in cells
        )
        return "flight_id" if is_number and header == "column 1" else None, 3
    if words == {"callsign"}:
        return "flight_id", 2
    if not are_known(words):
        return None, 0
    if words <= FLIGHT | NUMBER:
        if cells and all(re.fullmatch(r"(?i)[a-z]{3,4} ?[-/] ?[a-z]{3,4}", cell) for cell in cells):
            return "route", 1
        return "flight_id", 0 if words & (FLIGHT - {"leg"}) else 1 if "leg" in words else 2
    departs = bool(words & DEPARTURE)
    # Beside a word for departure, "Sta" is a station, and "in" or "on" is only grammar.
    arrives = bool(words & (ARRIVAL - {"sta", "in", "on"} if departs else ARRIVAL))
    if departs and arrives:
        return None, 0
    return _meaning_by_content(
        words, "arrival" if arrives else "departure" if departs else "", cells, header, times
    )


def _meaning_by_content(
    words: set[str], side: str, cells: list[str], header: str, times: str | None
) -> tuple[str | None, float]:
    if not cells and words - UTC - LOCAL in ({"departure"}, {"arrival"}):
        return side, 9
    kinds = Counter(_kind(cell) for cell in cells)
    kind = kinds.most_common(1)[0][0] if kinds else "text"
    if kind == "date" and kinds["time"]:
        kind = "time"  # a workbook gives midnight as a bare date
    zone, wanted = zone_named_in(header), "local" if times == "local" else "utc"
    rank = (0 if zone == wanted else 1 if zone is None else 2) + 3 * bool(words & SECOND_CHOICE)
    if "day" in words and "date" not in words and kind != "date":
        is_offset = side == "arrival" and all(re.fullmatch(r"[+-]\d|[01]", cell) for cell in cells)
        return "arrival_day" if is_offset else None, 1
    if not side:
        is_date = words & {"date", "day", "dt"} and not words & {"time", "hour"}
        return "departure_date" if is_date else None, rank + 6
    names_time = words & (WHEN | UTC | LOCAL | SECOND_CHOICE | {"std"}) or words == {"sta"}
    is_digits = all(cell.isdigit() for cell in cells)
    is_place = words & (PLACE | {"origin", "destination"}) and is_digits
    if (kind == "text" or is_place or words & PLACE) and not names_time:
        if (
            kind == "text"
            and not words & (PLACE | {"origin", "destination", "from", "to"})
            and cells
            and all(re.match(r"\d", c) for c in cells)
        ):
            return side, rank
        is_code = all(re.fullmatch(r"[A-Za-z0-9]{3,4}", cell) for cell in cells)
        return "origin" if side == "departure" else "destination", (not is_code) + 0.5 * (
            "city" in words
        )
    if (kind == "date" and not (words & {"time", "datetime"} and "date" not in words)) or (
        kind == "text" and words & WHEN == {"date"}
    ):
        return f"{side}_date", rank
    if "date" in words and not words & {"time", "hour"}:
        return f"{side}_date", rank
    return side, rank


def _kind(cell: str) -> str:
    for stamp in _readings(cell):
        return "date" if stamp.minute is None else "time"
    return "time" if re.fullmatch(r"[01]?[.,]\d+", cell) else "text"
