"""Where things are in a file of quotes: its columns, and the cells above them."""

import re

from solver.files.exports.request import LOT_PRICE, PRICE
from solver.files.reading.columns.tables import Table
from solver.files.reading.field_tables import Field, read_field_table
from solver.files.reading.results import Source
from solver.files.text import one_line
from solver.model import InputError
from solver.model.text.wording import quoted

PRICE_FIELDS = ("price", "lot_price")
BIDDER = "bidder|bidders? ?name|bidder's name|company|supplier"

_AMOUNT = "(price|quote|bid|offer)"
_IN_CURRENCY = "((in)?(?!per|kgs|ref)[a-z]{3})?"
_ZONE = "(time)?(utc|gmt|z|local|lt)?"
_FIELDS = {
    "bidder": Field("bidder(s?name)?", is_needed=False),
    "lot": Field("lot(id|no|number)?", is_needed=False, usual_header="Lot"),
    "flight_id": Field("(flight|flt)(id|no|nr|number)?", usual_header="Flight"),
    "origin": Field("origin|from", is_needed=False, usual_header="From"),
    "destination": Field("destination|dest|to", is_needed=False, usual_header="To"),
    "departure": Field(f"(departure|dep|std){_ZONE}", usual_header="Departure (UTC)"),
    "arrival": Field("arrival(utc)?", is_needed=False, usual_header="Arrival (UTC)"),
    "route": Field("route", is_needed=False),
    "price": Field(
        f"(flight)?{_AMOUNT}((per|by)flight)?(?!lot){_IN_CURRENCY}",
        or_else="lot_price",
        usual_header=PRICE,
    ),
    "lot_price": Field(
        f"(lot{_AMOUNT}|{_AMOUNT}(per|by)?lot){_IN_CURRENCY}",
        is_needed=False,
        usual_header=LOT_PRICE,
    ),
    "currency": Field("currency|ccy", is_needed=False),
}
_OTHER_UNIT = re.compile(r"(?i)hour|\b(hrs?|b?h|kg|tonne|k[a-z]{3}|k)\b|000|thousand|million")


def read_quote_table(source: Source) -> Table:
    table = read_field_table(source, _FIELDS, "quotes")
    for header in map(table.header, PRICE_FIELDS):
        if _OTHER_UNIT.search(re.sub("(?i)kes|krw|kwd|kzt", "", header)):
            raise InputError(
                f"{table.sheet.label}: the column {quoted(header)} seems to be in another unit. "
                "Give the whole price of each flight or lot."
            )
    if {"origin", "destination"} <= table.columns.index.keys():
        table.columns.index.pop("route", None)  # It is then a column of the planner's own.
    return table


def labelled(table: Table, label: str) -> str:
    """What is written above `table` after a cell such as "Bidder:", or in the rest of that cell."""
    pattern = re.compile(rf"(?is)(?:{label}) ?(?::(.*))?")
    for number, row in table.sheet.rows.items():
        if number >= table.header_row:
            break
        for place, cell in enumerate(row):
            # Anything further along the row is a remark.
            beside = next(filter(None, row[place + 1 : place + 3]), "")
            if (found := pattern.fullmatch(cell)) and (text := one_line(found[1] or beside)):
                return text
    return ""
