"""Reading one file of quotes against a plan."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from solver.files.disk.atomic import read_bytes
from solver.files.quotes.currencies import currencies_in, distinct
from solver.files.quotes.layout import BIDDER, PRICE_FIELDS, labelled, read_quote_table
from solver.files.quotes.matching import FlightFinder, Match
from solver.files.quotes.number_formats import formatted_currencies
from solver.files.quotes.prices import Prices
from solver.files.quotes.results import ANSWERS, Answers, QuotedRow, QuoteFile, bidder_key
from solver.files.reading.columns.tables import Table
from solver.files.reading.field_tables import read_each
from solver.files.reading.limits import LONGEST_VALUE, MOST_BYTES
from solver.files.reading.results import Source, Upload
from solver.files.reading.rows.cells import BadCell, Row
from solver.files.text import one_line
from solver.model import Flight, InputError, Plan
from solver.model.quotes import Quote
from solver.model.text.wording import listed, quoted

_LotKey = tuple[str, str]
"""A bidder, and their name for a lot in capitals."""


@dataclass
class _Entry:
    row: Row
    bidder: str
    price: float | None
    match: Match | None

    @property
    def lot(self) -> _LotKey:
        return self.bidder, self.row.cell("lot").upper()


def read_quotes(
    source: Source, plan: Plan, *, name: str = "", answers: Answers | None = None
) -> QuoteFile:
    """The quotes in `source`, a path or an `Upload`, for the flights of `plan`.

    It is a returned request, or a table with bidder, flight_id, departure, and price or lot and
    lot_price. `name` is what to call the file, if not by its own name. Raises `QuoteQuestion` for
    a doubt that `answers` does not settle, and `InputError` that names the bad rows.
    """
    for key, answer in (answers or {}).items():
        if answer not in ANSWERS.get(key, ()):
            raise InputError(f"{quoted(answer)} is no answer to {quoted(key)}.")
    if not isinstance(source, Upload):
        source = Upload(Path(source).name, read_bytes(Path(source), MOST_BYTES + 1))
    table = read_quote_table(Upload(name or source.name, source.content))
    file = _Reader(table, plan, answers or {}).read()
    shown = formatted_currencies(source.content)
    return replace(file, currencies=distinct([*file.currencies, *shown]))


class _Reader:
    def __init__(self, table: Table, plan: Plan, answers: Answers) -> None:
        self._table, self._plan, self._answers = table, plan, answers
        self._finder = FlightFinder(plan.problem.schedule.flights)
        rows = [Row(table, number, cells) for number, cells in table.body]
        self._rows = [row for row in rows if self._is_flight(row)]
        lots = {row.cell("lot").upper() for row in self._rows} - {""}
        others = [row for row in rows if not self._is_flight(row)]
        self._lot_rows = [row for row in others if _is_lot_price(row, lots)]
        read = {row.number for row in self._lot_rows}
        self._passed_over = sorted({row.number for row in others} - read | table.footers)
        self._price_cells = [
            row.cell(field)[:LONGEST_VALUE]
            for row in self._rows + self._lot_rows
            for field in PRICE_FIELDS
        ]
        self._prices = Prices(table.sheet.file, self._price_cells, answers.get("decimal_mark"))
        self._names: dict[str, str] = {}
        for row in self._rows:
            if written := one_line(row.cell("bidder")):
                self._names.setdefault(bidder_key(written), written)
        self._name_above = labelled(table, BIDDER)
        stem = one_line(PurePath(table.sheet.file).stem) or "Bidder"
        self._bidders = tuple(self._names.values()) or (self._name_above or stem,)
        self._lot_prices: dict[_LotKey, tuple[float, int]] = {}

    def read(self) -> QuoteFile:
        order = self._answers.get("date_order") or self._finder.date_order(self._rows)
        entries = read_each(self._rows, lambda row: self._entry(row, order))
        read_each(self._lot_rows, self._note_lot_price)
        self._match_retimed(entries, order)
        offered = [entry for entry in entries if self._is_offered(entry)]
        uncovered, problem = set(self._plan.uncovered), self._plan.problem
        listed_today = {
            f for f in uncovered - problem.steering.subcontracted if not problem.is_past(f)
        }

        def rows(fits: Callable[[Match | None], object]) -> tuple[QuotedRow, ...]:
            return tuple(_described(entry) for entry in offered if fits(entry.match))

        return QuoteFile(
            name=self._table.sheet.file,
            quotes=(*_flight_quotes(offered), *self._lot_quotes(offered)),
            bidders=self._bidders,
            currencies=self._currencies(),
            is_named_after_file=not (self._names or self._name_above),
            quoted=rows(lambda match: match and match.flight in listed_today),
            declined=tuple(_described(e) for e in entries if not self._is_offered(e)),
            unmatched=rows(lambda match: not match),
            not_on_list=rows(lambda match: match and match.flight not in listed_today),
            retimed=rows(lambda match: match and match.is_retimed and match.flight in listed_today),
            notes=self._notes(),
        )

    def _is_flight(self, row: Row) -> bool:
        """Not a remark, a total or the headers again."""
        number, departure = row.cell("flight_id"), row.cell("departure")
        has_time = bool(re.search(r"\d[-/.: ]?\w+[-/.: ]\d|^\d{5}[.,]\d{3}", departure))
        is_merged = number == departure
        return not is_merged and (self._finder.knows(number[:LONGEST_VALUE]) or has_time)

    def _entry(self, row: Row, order: str) -> _Entry:
        match = self._finder.exact(row, order)
        if _mark(row) == "struck":
            return _Entry(row, "", None, match)
        self._note_lot_price(row)
        return _Entry(row, self._bidder(row), row.optional("price", self._prices.read), match)

    def _bidder(self, row: Row) -> str:
        if len(self._bidders) == 1:
            return self._bidders[0]
        if name := self._names.get(bidder_key(one_line(row.cell("bidder")))):
            return name
        if row.cell("lot") or any(row.optional(f, self._prices.read) for f in PRICE_FIELDS):
            raise BadCell("bidder", "the file has several bidders, so each row must name one")
        return ""

    def _note_lot_price(self, row: Row) -> None:
        if _mark(row) == "struck" or not (price := row.optional("lot_price", self._prices.read)):
            return
        if not (lot := row.cell("lot")):
            raise BadCell("lot_price", "the row names no lot")
        key = self._bidder(row), lot.upper()
        first, number = self._lot_prices.setdefault(key, (price, row.number))
        if first != price:
            raise BadCell("lot_price", f"row {number} gives this lot another price")

    def _match_retimed(self, entries: Sequence[_Entry], order: str) -> None:
        """A flight that two different rows could mean goes to neither."""
        taken: dict[str, set[Flight]] = defaultdict(set)
        for entry in entries:
            if entry.match:
                taken[entry.bidder].add(entry.match.flight)
        claims: dict[tuple[str, Match], list[_Entry]] = defaultdict(list)
        for entry in entries:
            if entry.match:
                continue
            if match := self._finder.retimed(entry.row, order, taken[entry.bidder] | taken[""]):
                claims[entry.bidder, match].append(entry)
        for (_, match), claimants in claims.items():
            if len({entry.row.cell("departure") for entry in claimants}) == 1:
                for entry in claimants:
                    entry.match = match

    def _is_offered(self, entry: _Entry) -> bool:
        return bool(entry.price) or entry.lot in self._lot_prices

    def _lot_quotes(self, entries: Sequence[_Entry]) -> list[Quote]:
        lots: dict[_LotKey, dict[Flight, str]] = defaultdict(dict)
        for entry in entries:
            if entry.match and entry.lot in self._lot_prices:
                lots[entry.lot][entry.match.flight] = one_line(entry.row.cell("lot"))
        return [
            Quote(
                key[0],
                tuple(sorted(flights, key=lambda flight: flight.departure)),
                self._lot_prices[key][0],
                next(iter(flights.values())),
            )
            for key, flights in lots.items()
        ]

    def _currencies(self) -> tuple[str, ...]:
        table = self._table
        priced = [cell for cell in self._price_cells if re.search(r"\d", cell)]
        named = [c for t in (*priced, *map(table.header, PRICE_FIELDS)) for c in currencies_in(t)]
        for text in {labelled(table, "currency"), *(row.cell("currency") for row in self._rows)}:
            named += currencies_in(text) or ([text.upper()] if text.isalpha() else [])
        return distinct(named)

    def _notes(self) -> tuple[str, ...]:
        numbers = {
            "Passed over as totals, headings or remarks": self._passed_over,
            "Struck through, and so declined": [
                r.number for r in self._rows if _mark(r) == "struck"
            ],
            "Hidden, and read too": [r.number for r in self._rows if _mark(r) == "hidden"],
        }
        return tuple(f"{note}: row {listed(rows)}." for note, rows in numbers.items() if rows)


def _is_lot_price(row: Row, lots: set[str]) -> bool:
    """A row with no flight, which a bidder added to price a lot."""
    return row.cell("lot").upper() in lots and bool(re.search(r"\d", row.cell("lot_price")))


def _mark(row: Row) -> str | None:
    return row.table.sheet.marked_rows.get(row.number - 1)


def _flight_quotes(entries: Sequence[_Entry]) -> list[Quote]:
    first: dict[tuple[str, Flight], _Entry] = {}
    quotes = []
    for entry in entries:
        if not (entry.match and entry.price):
            continue
        earlier = first.setdefault((entry.bidder, entry.match.flight), entry)
        if earlier is entry:
            quotes.append(Quote(entry.bidder, (entry.match.flight,), entry.price))
        elif earlier.price != entry.price:
            cause = f"row {earlier.row.number} gives this flight another price"
            raise InputError(f"{entry.row.bad(BadCell('price', cause))}.")
    return quotes


def _described(entry: _Entry) -> QuotedRow:
    row = entry.row
    written = one_line(f"{row.cell('flight_id')} {row.cell('departure')}")
    return QuotedRow(row.number, written, entry.match.flight if entry.match else None)
