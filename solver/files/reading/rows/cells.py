"""One row's cells, by field."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from solver.files.reading.columns.contents import is_error
from solver.files.reading.columns.tables import Table
from solver.files.reading.limits import LONGEST_VALUE
from solver.model import InputError
from solver.model.flights.schedule import BadRow

Value = TypeVar("Value")


class BadCell(Exception):
    """The cell of `field` cannot be read. `Row.bad` turns this into a `BadRow` for the user."""

    def __init__(self, field: str, cause: str) -> None:
        self.field, self.cause = field, cause


class Row(NamedTuple):
    table: Table
    number: int
    """Counted from 1, as a spreadsheet shows it."""
    cells: list[str]

    def cell(self, field: str) -> str:
        index = self.table.columns.index.get(field)
        return "" if index is None else self.cells[index]

    def parse(self, field: str, parse: Callable[[str], Value]) -> Value:
        if not (cell := self.cell(field)):
            raise BadCell(field, "it is empty")
        if is_error(cell):
            raise BadCell(field, "a formula has failed there")
        if len(cell) > LONGEST_VALUE:
            raise BadCell(field, f"it has more than {LONGEST_VALUE} characters")
        try:
            return parse(cell)
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            raise BadCell(field, str(error)) from None

    def optional(self, field: str, parse: Callable[[str], Value]) -> Value | None:
        return self.parse(field, parse) if self.cell(field) else None

    def bad(self, fault: BadCell) -> BadRow:
        header, value = self.table.header(fault.field), self.cell(fault.field)
        return BadRow(self.table.sheet.label, self.number, header, value, fault.cause)
