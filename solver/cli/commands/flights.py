"""crewplan flights"""

import sys

from solver.cli.options import Files
from solver.cli.terminal import show_result
from solver.files import clean_csv


def flights(files: Files) -> None:
    """Print the schedule as it was read, as clean CSV, and on stderr how it was read."""
    text = clean_csv(files.read(in_detail=True).schedule.all_flights)
    if sys.stdout.isatty():
        show_result(text.removesuffix("\n"))
    else:
        sys.stdout.buffer.write(text.encode("utf-8", "replace"))
