"""The currencies that a workbook shows only through its cells' number formats."""

import io
import re
import zipfile
from contextlib import suppress
from html import unescape

from solver.files.quotes.currencies import currencies_in

_MOST_BYTES = 5_000_000
_FORMAT = re.compile(r'<numFmt (?=[^>]*numFmtId="(\d+)")[^>]*formatCode="([^"]*)"')
_BRACKETS = re.compile(r"\[(?:\$([^-\]]*))?[^\]]*\]")
"""[$€-407] shows a euro sign, but [$-409] and [Red] show nothing."""


def formatted_currencies(content: bytes) -> list[str]:
    """Typing €500 into Excel leaves the number 500, and the sign in its format. Only for .xlsx."""
    styles = ""
    with (
        suppress(zipfile.BadZipFile, KeyError),
        zipfile.ZipFile(io.BytesIO(content)) as archive,
        archive.open("xl/styles.xml") as part,
    ):
        styles = part.read(_MOST_BYTES).decode(errors="replace")
    of_cells = styles.partition("<cellXfs")[2].partition("</cellXfs>")[0]
    used = set(re.findall(r'numFmtId="(\d+)"', of_cells))
    codes = [unescape(code) for number, code in _FORMAT.findall(styles) if number in used]
    shown = (_BRACKETS.sub(r" \1 ", code).replace("\\", "") for code in codes if "0" in code)
    return [currency for text in shown for currency in currencies_in(text)]
