"""The published pairings of a GERAD instance, as a table that `import_pairings` reads."""

import csv
import io
import re
from pathlib import Path

_PAIRING = re.compile(r"Pairing (\d+) : Base (\w+) : ([^;]+);")
_DEADHEAD = "TDH_"
_MONTH = "2000-01"
"""That of every instance. A leg's name has its day: LEG_29_1 departs on the 29th."""


def published_table(path: str | Path) -> bytes:
    """The pairings in the file `path`, as CSV with a row for each leg."""
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(["pairing", "base", "flight", "date (UTC)", "deadhead"])
    for number, base, legs in _PAIRING.findall(Path(path).read_text()):
        for leg in map(str.strip, legs.split(",")):
            flight = leg.removeprefix(_DEADHEAD)
            day = f"{_MONTH}-{flight.split('_')[1]}"
            table.writerow([number, base, flight, day, "" if flight == leg else "DH"])
    return text.getvalue().encode()
