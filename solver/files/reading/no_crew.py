"""Rows that need no crew of ours: cancelled flights, trucks, and other carriers' flights."""

import re

from solver.files.reading.cells import Row
from solver.files.reading.quantities import is_yes
from solver.files.reading.surface import SURFACE_EQUIPMENT
from solver.files.reading.tables import Table
from solver.files.reading.vocabulary import CARRIER_HEADER, plain
from solver.files.reading.weekdays import marked_days

_IN_DOUBT = r"(?!.*(\?|\b(pending|risk|request|possib|if\b|fee|policy|only|tbc|reinstat)))"
_CANCELLED = (
    rf"{_IN_DOUBT}\W*(flight )?"
    r"(cancell?ed|cancel|cancellation|cancell?ado|annul[eé]e?|annulliert|storniert)\b.{0,40}"
)
_CANCEL_CODES = (
    rf"cx|deleted|withdrawn|suspended|not operat(ing|ed)|{_IN_DOUBT}\W*"
    r"(cnl|cnld|cncl|cncld|cxl|cxld|canx|canc|xld|no-? ?op|cnx(?=\W*$| due))\b.{0,40}"
)
_TRUCK = r"(rfs\d*|truck(ed|ing)?|road( feeder)?( service| truck)?|lorry)( ?\(.*\)| \d+ ?t)?"
_EQUIPMENT = r"(?!.*(cargo|goods|product|commod)).*(aircraft|acft|equip|eqp|eqt|fleet|type).*|ac"
_SIGNS = (
    ("cancelled", r"(is)?(cancell?ed|canc|cnl|cxl)(flag)?", is_yes),
    ("cancelled", r"cancell?ationcode", r"[a-d]"),
    ("cancelled", r"(is)?(active|operating|operates)", r"no?|false"),
    ("cancelled", r".*(status|state|remarks?|rmks?|notes?|comments?|action).*", _CANCEL_CODES),
    ("cancelled", r"(?!.*(previous|old|original|history)).*", _CANCELLED),
    ("trucks", r"(is)?(truck|rfs)(flag)?", is_yes),
    ("trucks", r"(service|svc|serv|flight)type|svc|stc|st", r"[uv]"),
    ("trucks", r"(transport)?mode", r"surface|ground|rail"),
    ("trucks", _EQUIPMENT, "|".join(SURFACE_EQUIPMENT)),
    ("trucks", r"(?!.*(next|prev|onward|connect|delivery|pickup)).*", _TRUCK),
    ("codeshares", r"(is)?codeshare(flag)?", is_yes),
    (
        "codeshares",
        r".*(status|type|remarks?|notes?|codeshare).*",
        r"code-? ?share( .*)?|marketing( only)?"
        r"|(operated by|op\.? by|opb) (?![abm]d?-?\d\d|7\d\d).+",
    ),
)
"""A kind of row, the headers that can tell it, and what their cell then is."""
_OPERATOR = r"operatedby|(op|operating)(unique)?(carrier|airline)(code)?|operator"


class NoCrew:
    def __init__(self, table: Table) -> None:
        index = table.columns.index
        used = {
            place for field, place in index.items() if field != "status"
        } | table.columns.ignored
        names = {place: plain(h) for place, h in enumerate(table.headers) if place not in used}
        if "status" in index and not re.search("cancel|cnl|cxl", names[index["status"]]):
            names[index["status"]] = "status"
        self._signs: dict[int, dict[str, str]] = {}
        for place, name in names.items():
            name = "status" if place in table.columns.grid else name
            tests = [(kind, test) for kind, headers, test in _SIGNS if re.fullmatch(headers, name)]
            found = {
                cell: kind
                for cell in table.values(place)
                for kind, test in reversed(tests)
                if (test(cell) if callable(test) else re.fullmatch(test, cell, re.IGNORECASE))
            }
            if found:
                self._signs[place] = found
        self._find_other_operators(table, names)

    @property
    def columns(self) -> list[int]:
        return list(self._signs)

    def kind_of(self, row: Row) -> str | None:
        found = (signs.get(row.cells[place]) for place, signs in self._signs.items())
        return next(filter(None, found), None)

    def is_on_some_days_only(self, row: Row) -> bool:
        """Whether a grid of weekdays marks some days as needing no crew, and others as flown."""
        grid = row.table.columns.grid
        if not (signed := {p for p in grid if row.cells[p] in self._signs.get(p, ())}):
            return False
        return bool(marked_days({day: row.cells[p] for p, day in grid.items() if p not in signed}))

    def _find_other_operators(self, table: Table, names: dict[int, str]) -> None:
        """Where all flights are sold by one carrier, and some are operated by another."""
        operator = next((p for p, name in names.items() if re.fullmatch(_OPERATOR, name)), None)
        if operator is None:
            return
        sellers = {cell[:2].upper() for cell in table.cells("flight_id") if not cell[:2].isdigit()}
        for place, name in names.items():
            if place != operator and re.fullmatch(CARRIER_HEADER, name):
                sellers = {cell.upper() for cell in table.values(place)}
        cells = {row[operator] for _, row in table.body if sum(map(bool, row)) > 3}
        others = {
            cell
            for cell in cells
            if cell.strip("-") and cell[:2].upper() not in sellers and cell.upper() not in sellers
        }
        if len(sellers) == 1 and others and others != cells:
            self._signs[operator] = dict.fromkeys(others, "codeshares") | self._signs.get(
                operator, {}
            )
