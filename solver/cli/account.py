"""What a command says on stderr about the files that it read."""

from solver.cli.terminal import say
from solver.files import Layout, Reading
from solver.files.exports.notes import period_statement
from solver.files.reading.account import as_read, distinct_layouts, zone_lines
from solver.files.reading.results import DOUBTFUL, NO_CREW
from solver.model.text.wording import count, listed, quoted

_MOST_ROWS_NAMED = 20


def say_what_was_read(reading: Reading, in_detail: bool) -> None:
    """Print the columns, zones and warnings. `in_detail` adds other columns and example rows."""
    schedule = reading.schedule
    say(" ".join([f"Read {len(schedule.all_flights):,} flights.", *reading.assumptions]))
    if schedule.days:
        say(f"Period {period_statement(schedule)}")
    for files, layout in distinct_layouts(reading.layouts):
        columns = [f"{field}={quoted(header)}" for field, header in layout.columns.items()]
        lines = [f"{files}: {', '.join(columns)}", *zone_lines(layout)]
        say("\n  ".join([*lines, *(_details(layout) if in_detail else ())]))
    left_out = [f"Left out {row}" for row in reading.skipped[:_MOST_ROWS_NAMED]]
    if more := reading.skipped[_MOST_ROWS_NAMED:]:
        left_out.append(f"Not listed: {count(len(more), 'more fault')} in rows left out.")
    for warning in (*reading.warnings, *left_out):
        say(f"Warning: {warning}")
    for hint in _hints(reading):
        say(hint)
    if reading.unmapped_airports:
        say(f"Airports not mapped: {listed(reading.unmapped_airports)}.")


def _details(layout: Layout) -> list[str]:
    lines = [f"Column {quoted(header)}: {fate}" for header, fate in layout.others.items()]
    for row, cells, flight in layout.examples:
        given = ", ".join(f"{header}={quoted(cell)}" for header, cell in cells.items())
        lines += [f"Row {row}: {given}", f"  read as {as_read(flight)}"]
    return lines


def _hints(reading: Reading) -> list[str]:
    """The flags that would reverse what was done with flagged rows, such as --keep cancelled."""
    kept = {row.kind for row in reading.singled if row.is_kept}
    dropped = {row.kind for row in reading.singled if not row.is_kept}
    keep = [f"--keep {kind}" for kind in NO_CREW if kind in dropped]
    leave = [f"--leave-out {kind}" for kind in DOUBTFUL if kind in kept]
    return [
        f"To {purpose}, add {' '.join(flags)}."
        for purpose, flags in (("plan such rows too", keep), ("drop such rows", leave))
        if flags
    ]
