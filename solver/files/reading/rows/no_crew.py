"""Rows that need no crew of ours: cancelled or inactive ones, trucks, other carriers' flights."""

import re
from collections.abc import Iterator

from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.vocabulary import CARRIER_HEADER, SURFACE_EQUIPMENT, plain
from solver.files.reading.rows.cells import Row
from solver.files.reading.values.quantities import is_no, is_yes
from solver.files.reading.values.weekdays import marked_days
from solver.model.text.wording import quoted

_IN_DOUBT = r"(?!.*(\?|\b(pending|risk|request|possib|if\b|fee|policy|only|tbc|reinstat)))"
_CANCELLED = (
    rf"{_IN_DOUBT}\W*(flight )?"
    r"(cancell?ed|cancel|cancellation|cancell?ado|annul[eé]e?|annulliert|storniert)\b.{0,40}"
)
_INACTIVE = r"in-?active|(not|non)[- ]?active|disabled|deactivated"
_ACTIVE = (
    r"(is)?(flight|flt|leg|schedule|route)?(active|enabled?)"
    r"(flag|ind|indicator|status|flight|yn|yesno|10|01)?"
)
_CANCEL_CODES = (
    rf"cx|deleted|withdrawn|suspended|not operat(ing|ed)|{_INACTIVE}|{_IN_DOUBT}\W*"
    r"(cnl|cnld|cncl|cncld|cxl|cxld|canx|canc|xld|no-? ?op|cnx(?=\W*$| due))\b.{0,40}"
)
_TRUCK = r"(rfs\d*|truck(ed|ing)?|road( feeder)?( service| truck)?|lorry)( ?\(.*\)| \d+ ?t)?"
_EQUIPMENT = r"(?!.*(cargo|goods|product|commod)).*(aircraft|acft|equip|eqp|eqt|fleet|type).*|ac"
_SIGNS = (
    ("cancelled", r"(is)?(cancell?ed|canc|cnl|cxl)(flag)?", is_yes),
    ("cancelled", r"cancell?ationcode", r"[a-d]"),
    ("cancelled", rf"{_ACTIVE}|(is)?(operating|operates|operated|inuse)(flag|yn)?", is_no),
    ("cancelled", _ACTIVE, rf"{_INACTIVE}|off"),
    ("cancelled", r"(is)?(inactive|disabled|deactivated|deleted|suspended)(flag|yn)?", is_yes),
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
"""Each is a key of NO_CREW, a pattern for a header, and a pattern or test for its cell.

For example, a "yes" under "Cancelled" marks a cancelled flight.
"""
_OPERATOR = r"operatedby|(op|operating)(unique)?(carrier|airline)(code)?|operator"
_CREW_EMPLOYER = (
    r"(cockpit|flight|flightdeck)?crew(employer|provider|carrier|airline)(code)?|crewedby"
)
_OURSELVES = ("own", "self", "us", "in-house", "internal")
_LEASE = re.compile(r"(?i)\b(wet|damp)[-_ ]?leas|\bacmi\b")


class NoCrew:
    """Tells which of a table's rows need no crew, from columns such as "Status" or "Equipment"."""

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
        self._find_other_carriers(table, names, _OPERATOR, "codeshares")
        self._find_other_carriers(table, names, _CREW_EMPLOYER, "leased")
        self._doubts = {
            place: doubts
            for place, name in names.items()
            if (doubts := dict(self._doubts_in(table, place, name)))
        }

    @property
    def columns(self) -> list[int]:
        return list(self._signs)

    def kind_of(self, row: Row) -> str | None:
        found = (signs.get(row.cells[place]) for place, signs in self._signs.items())
        return next(filter(None, found), None)

    def crew_employer(self, row: Row) -> str:
        """The other carrier that crews the row's flight, or empty if there is none."""
        cells = ((row.cells[place], signs) for place, signs in self._signs.items())
        return next((cell for cell, signs in cells if signs.get(cell) == "leased"), "")

    def doubts_about(self, row: Row) -> list[str]:
        """Warnings for a row that is kept, but may need no crew."""
        found = (doubts.get(row.cells[place]) for place, doubts in self._doubts.items())
        return list(filter(None, found))

    def is_on_some_days_only(self, row: Row) -> bool:
        """Whether a grid of weekdays marks some days as needing no crew, and others as flown."""
        grid = row.table.columns.grid
        if not (signed := {p for p in grid if row.cells[p] in self._signs.get(p, ())}):
            return False
        return bool(marked_days({day: row.cells[p] for p, day in grid.items() if p not in signed}))

    def _doubts_in(self, table: Table, place: int, name: str) -> Iterator[tuple[str, str]]:
        """The column's cells that need a warning, each with its text.

        "Wet lease" is only warned of: it does not say whether our crew is lent or theirs is hired.
        """
        header = table.headers[place]
        if re.fullmatch(_ACTIVE, name) and table.values(place):
            for blank in ("", "-"):
                yield blank, f"{quoted(header)} does not say whether the flight is active (kept)"
        is_about_leases = _LEASE.search(header.replace("_", " ")) or (
            re.fullmatch(_CREW_EMPLOYER, name)
            and place not in self._signs
            and len(table.values(place)) > 1
        )
        for cell in table.values(place):
            if _LEASE.search(cell) or (is_about_leases and cell != "-" and not is_no(cell)):
                said = f"{quoted(header)} says {quoted(cell)}"
                yield cell, f"{said}, so another carrier may crew the flight (kept)"

    def _find_other_carriers(
        self, table: Table, names: dict[int, str], header: str, kind: str
    ) -> None:
        """Mark rows as `kind` where a column such as "Operated by" names another carrier.

        This applies only if one carrier sells all the flights, so that it is clear which is ours.
        """
        operator = next((p for p, name in names.items() if re.fullmatch(header, name)), None)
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
            if cell.strip("-")
            and cell.lower() not in _OURSELVES
            and cell[:2].upper() not in sellers
            and cell.upper() not in sellers
        }
        if len(sellers) == 1 and others and others != cells:
            self._signs[operator] = dict.fromkeys(others, kind) | self._signs.get(operator, {})
