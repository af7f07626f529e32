"""The flight number of each row: its own, that of its first leg, or that of a heading."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from solver.files.reading.columns.contents import (
    DESIGNATOR,
    DITTO,
    airports_in,
    possible_times,
    split_route,
)
from solver.files.reading.columns.tables import Table
from solver.files.reading.columns.vocabulary import CARRIER_HEADER, plain
from solver.files.reading.findings import Findings
from solver.files.reading.limits import LONGEST_VALUE
from solver.files.reading.rows.cells import Row

_AIRCRAFT = r"(?:[ab]-?[37]\d\d|md-?\d\d|dc-?\d+|atr ?\d\d|il-?\d\d|an-?\d+|7\d[\dfxy])[-\w]*"
_HEADING = re.compile(
    r"(?i)\W*(?P<label>(?:flight|flt)\W*(?:(?:number|no|nr)\b\W*)?)?"
    rf"(?P<number>{DESIGNATOR.pattern}|\d{{1,5}}[a-z]?)(?:[\s:,;]+(?P<rest>.*))?"
)
_CHANGES_THE_LEGS = re.compile(r"(?i)\d|cancel|\b(cnl|cxl|not?|inactive|rfs|truck|operated)\b")


class Heading(NamedTuple):
    """A line such as "ZX181, 16 March 2026" above the legs of a flight."""

    number: str
    date: str
    """As written, or empty."""
    remark: str = ""


class FlightNumbers:
    def __init__(self, table: Table, findings: Findings) -> None:
        self._table, self._findings = table, findings
        self._has_column = bool(table.cells("flight_id"))
        self._carrier = _column_of_several_carriers(table)
        self.headings: dict[int, Heading] = {}
        """By row, those with a leg beneath them. A lone "ZX181" may be an unfinished row."""
        self.leg_before: dict[int, int] = {}
        """By the row of a leg with no flight number, the row of the leg that it continues."""
        self._number_sources: dict[int, Row | Heading] = {}
        self._find_number_sources()

    def of(self, row: Row) -> str:
        """The row's flight number, or empty if the table has none."""
        source = self._number_sources.get(row.number)
        if isinstance(source, Heading):
            self._findings.assume("A row with no flight number takes that of the heading above it.")
            return source.number
        if source:
            text = "A leg with no flight number takes that of the leg above it"
            self._findings.warn_about_row(text, self._table.sheet.label, row.number)
        return self._own(source or row) if self._has_column else ""

    def _own(self, row: Row) -> str:
        number = row.parse("flight_id", number_as_meant)
        if self._carrier is None or not re.fullmatch(r"\d+[A-Za-z]?", number):
            return number
        self._findings.assume("There are several carriers, so each flight number has its code.")
        return _carrier_code(row.cells[self._carrier]) + number

    def _find_number_sources(self) -> None:
        """For each row with no flight number, find the heading or the first leg that gives it."""
        table = self._table
        time = table.columns.index["departure"]
        heading, heading_row = self._heading_above_the_header(), 0
        legs: list[Row] = []
        for number, cells in table.body:
            row = Row(table, number, cells)
            if not re.search(r"\d", cells[time]) or sum(map(bool, cells)) < 3:
                # A note may be a heading that was not understood, so the flight ends there.
                if not self._is_header_or_date(cells):
                    heading, heading_row, legs = _heading(cells, row.cell("flight_id")), number, []
            elif (own := row.cell("flight_id")) and own.lower() not in DITTO:
                heading, legs = None, [row]
            elif heading or (legs and (own or _belongs_to(row, legs))):
                self._number_sources[number] = heading or legs[0]
                if heading:
                    self.headings[heading_row] = heading
                if legs and _ends(row)[0] == _ends(legs[-1])[-1]:
                    self.leg_before[number] = legs[-1].number
                legs.append(row)
            else:
                legs = []

    def _heading_above_the_header(self) -> Heading | None:
        """A title such as "SS26" looks like a flight number, so it counts as one only after the
        word "Flight", or if the table has more such headings.
        """
        table = self._table
        cells = table.sheet.rows.get(table.header_row - 1, [])
        if not (heading := _heading(cells)):
            return None
        has_label = re.match(r"(?i)\W*fl", "".join(cells))
        has_others = any(_heading(row) for _, row in table.body if sum(map(bool, row)) < 3)
        return heading if has_label or has_others else None

    def _is_header_or_date(self, cells: list[str]) -> bool:
        text, header = _text_of(cells), self._table.sheet.rows[self._table.header_row]
        return text == _text_of(header) or (not text.isdigit() and _is_date(text))


def _heading(cells: list[str], in_column: str = "") -> Heading | None:
    """Parse a line such as "Flight 181", "ZX181 LUX-GYD-HKG (B747)" or "ZX181, 16 March 2026"."""
    if not (found := _HEADING.fullmatch(_text_of(cells))):
        return None
    number = found["number"]
    is_said_so = found["label"] or number == in_column
    could_be_other = re.fullmatch(
        rf"(?i){_AIRCRAFT}|\d+\w?|[a-z]{{3}} \d\d?|(rev|wk|cw)\d+", number
    )
    if could_be_other and not is_said_so:
        return None
    words = re.sub(r"[(),]", " ", found["rest"] or "").split()
    rest = " ".join(
        word
        for word in words
        if not (airports_in(word) or re.fullmatch(rf"(?i){_AIRCRAFT}|\W+", word))
    )
    # Try all the words first: MAR and MON are airport codes too, so `rest` has lost them.
    for text in (" ".join(words), rest):
        if _is_date(text):
            return Heading(number, text)
    return None if _CHANGES_THE_LEGS.search(rest) else Heading(number, "", rest)


def _text_of(cells: list[str]) -> str:
    return " ".join(dict.fromkeys(filter(None, cells)))[:LONGEST_VALUE]


def _is_date(text: str) -> bool:
    return any(parsed.has_date and not parsed.minute for parsed in possible_times(text))


def _belongs_to(row: Row, legs: list[Row]) -> bool:
    """Whether it leaves where the last leg lands, or starts the same flight on another day."""
    return _ends(row)[0] == _ends(legs[-1])[-1] or _ends(row) == _ends(legs[0])


def _ends(row: Row) -> list[str]:
    if route := row.cell("route"):
        return split_route(route[:LONGEST_VALUE].upper())
    return [row.cell("origin").upper(), row.cell("destination").upper()]


def _column_of_several_carriers(table: Table) -> int | None:
    """The place of the carrier column, if it names several: two may both have a flight 101."""
    named = [p for p, h in enumerate(table.headers) if re.fullmatch(CARRIER_HEADER, plain(h))]
    if not named:
        return None
    time = table.columns.index["departure"]
    cells = {
        row[named[0]] for _, row in table.body if row[named[0]] and re.search(r"\d", row[time])
    }
    return named[0] if len(set(map(_carrier_code, cells))) > 1 else None


def _carrier_code(cell: str) -> str:
    """A code in capitals, and a name as it is written."""
    code = unicodedata.normalize("NFKC", cell).rstrip(".")
    return code.upper() if len(code) <= 3 else code


@lru_cache(maxsize=4096)
def number_as_meant(number: str) -> str:
    """Spreadsheets and pandas take 7101 for a quantity, and write 7,101 or 7101.0."""
    if re.fullmatch(r"[1-9][,.\s]\d{3}", number):
        return number[0] + number[2:]
    return unicodedata.normalize("NFC", re.sub(r"^(\d+)\.0+$", r"\1", number))
