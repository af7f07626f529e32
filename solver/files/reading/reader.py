"""`read_schedule`, which the dashboard and every command use."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from solver.files.disk.atomic import read_bytes
from solver.files.reading.columns.tables import Table, text_table, workbook_tables
from solver.files.reading.columns.vocabulary import plain
from solver.files.reading.findings import Findings, Record, days_spanned, too_many_flights
from solver.files.reading.formats.ssim import is_ssim, read_ssim
from solver.files.reading.formats.workbooks.book import is_workbook
from solver.files.reading.limits import MOST_BYTES, MOST_DAYS, MOST_FLIGHTS, check_size
from solver.files.reading.results import (
    DOUBTFUL,
    FIELDS,
    NO_CREW,
    AllLeftOutError,
    BadRowsError,
    ColumnsError,
    EmptyPeriodError,
    Reading,
    ReadOptions,
    Source,
    Upload,
    WindowError,
)
from solver.files.reading.review import retimed_copies, review, rows_of, warnings_of
from solver.files.reading.rows.date_order import ORDERS, date_order
from solver.files.reading.rows.row_reader import read_table
from solver.files.reading.rows.unused_columns import check_for_period_end
from solver.files.reading.values.zones import named_zone
from solver.files.text import decode
from solver.model import InputError, Schedule, Steering
from solver.model.flights.airports import find_airport, one_code_each
from solver.model.flights.clock import to_datetime
from solver.model.text.wording import listed, quoted

_WINDOWS_FILES = ("desktop.ini", "thumbs.db")
_JSON = re.compile(r'\s*(\[\s*)*(\{\s*["}]|\[\s*["\]])')
_MESSAGE = re.compile(
    r"(?im)^[ \t]*(SSM|ASM)[ \t]*[\r\n]\s*"
    r"((UTC|LT|NEW|CNL|RPL|SKD|TIM|EQT|ADM|CON|FLT|REV|RIN|RRT)( \w+)*[ \t]*\r?$|\d\d[A-Z]{3}\d{5})"
)


def read_schedule(
    files: Source | Iterable[Source],
    options: ReadOptions | None = None,
    commercial: Iterable[Source] = (),
) -> Reading:
    """Read one or more files as one schedule.

    `files` is a path, an `Upload`, or several of them. A folder stands for the files in it. Each
    may be delimited text such as CSV, a workbook, a web page with a table, or IATA SSIM. `options`
    holds the user's choices. `commercial` has files of flights on which crews may deadhead, and
    which need no crew; `options.columns` and `options.sheets` do not apply to them.

    Returns a `Reading`, whose `assumptions` and `warnings` should be shown to the user. Raises
    `InputError` if the files cannot be read. These subclasses of it ask a question that `options`
    can answer: `BadRowsError`, `ColumnsError`, `DateOrderError`, `SheetError`, `WindowError` and
    `ZoneError`.
    """
    options = _checked(options or ReadOptions())
    # A crew can deadhead on a flight that another carrier operates or crews.
    commercial_options = replace(
        options, columns={}, sheets=(), keep=(*options.keep, "codeshares", "leased")
    )
    findings, for_deadheads = Findings(options), Findings(commercial_options)
    files = [files] if isinstance(files, Source) else list(files)
    try:
        return _read(files, commercial, findings, for_deadheads)
    except WindowError as error:
        error.months = findings.months
        raise


def _read(
    files: list[Source], commercial: Iterable[Source], findings: Findings, for_deadheads: Findings
) -> Reading:
    _read_files(files, findings)
    _read_files(commercial, for_deadheads)
    options, layouts = findings.options, (*findings.layouts, *for_deadheads.layouts)
    if fault := findings.period_error or for_deadheads.period_error:
        raise fault
    bad_rows = findings.bad_rows + for_deadheads.bad_rows
    if findings.has_too_many_bad_rows or for_deadheads.has_too_many_bad_rows:
        raise BadRowsError(bad_rows, layouts, is_complete=False)
    if bad_rows and not (options.skip_bad_rows and findings.records):
        raise BadRowsError(bad_rows, layouts)
    flights = [record.flight for record in findings.records + for_deadheads.records]
    codes = one_code_each(code for f in flights for code in (f.origin, f.destination))
    if codes:
        same = listed([f"{icao} is {iata}" for icao, iata in codes.items()])
        findings.assume(f"IATA and ICAO codes for one airport are one airport: {same}.")
    records, deadheads = _distinct_records(findings, codes), _distinct_records(for_deadheads, codes)
    _check_limits(records, findings)
    schedule = Schedule(
        tuple(r.flight for r in records),
        tuple(r.flight for r in deadheads),
        name_of(files),
        tuple(findings.bad_rows),
    )
    if options.period:
        try:
            schedule = replace(schedule, days=options.period)
        except InputError as error:
            raise EmptyPeriodError(str(error)) from None
    return Reading(
        schedule,
        Steering(
            must_fly=frozenset(r.flight for r in records if r.must_fly),
            subcontracted=frozenset(r.flight for r in records if r.subcontracted),
        ),
        layouts,
        assumptions=tuple(findings.assumptions | for_deadheads.assumptions),
        warnings=(
            *warnings_of(findings),
            *warnings_of(for_deadheads),
            *retimed_copies(records),
            *review(records + deadheads),
        ),
        skipped=tuple(bad_rows),
        unmapped_airports=tuple(code for code in schedule.airports if not find_airport(code)),
        singled=(*findings.flagged_rows, *for_deadheads.flagged_rows),
        months=findings.months,
    )


def name_of(files: Sequence[Source]) -> str:
    """What to call the schedule in these files or folders."""
    first = files[0].name if isinstance(files[0], Upload) else Path(files[0]).absolute().name
    return f"{first} and {len(files) - 1} more" if len(files) > 1 else first


def _checked(options: ReadOptions) -> ReadOptions:
    if options.times:
        named_zone(options.times)
    if options.date_order not in (None, *ORDERS):
        raise InputError(f"The date order must be dmy or mdy, not {quoted(options.date_order)}.")
    if unknown := [field for field in options.columns if field not in FIELDS]:
        raise InputError(f"Unknown field {listed(unknown)}. The fields are: {', '.join(FIELDS)}.")
    for chosen, kinds in ((options.keep, NO_CREW), (options.leave_out, DOUBTFUL)):
        if unknown := [quoted(kind) for kind in chosen if kind not in kinds]:
            raise InputError(f"Unknown kind of row {listed(unknown)}. Give {' or '.join(kinds)}.")
    if options.first_day and options.last_day and options.first_day > options.last_day:
        raise WindowError(f"The first day, {options.first_day}, is after the last.")
    return options


def _uploads(sources: Iterable[Source]) -> Iterable[Upload]:
    for source in sources:
        if isinstance(source, Upload):
            yield source
        elif (path := Path(source)).is_dir():
            yield from _uploads(_files_in(path))
        else:
            yield Upload(path.name, read_bytes(path, MOST_BYTES + 1))


def _files_in(folder: Path) -> list[Path]:
    """Sorted by name, without hidden files such as .DS_Store, Thumbs.db or Excel's ~$plan.xlsx."""
    try:
        paths = [path for path in folder.iterdir() if path.is_file()]
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}.") from error
    shown = (p for p in paths if p.name[0] not in ".~" and p.name.lower() not in _WINDOWS_FILES)
    return sorted(shown, key=lambda path: path.name)


def _read_files(sources: Iterable[Source], findings: Findings) -> None:
    """Tell each file's format from its bytes, and add its flights to `findings`."""
    tables = []
    for upload in _uploads(sources):
        check_size(upload.name, len(upload.content))
        if is_workbook(upload.content):
            tables += workbook_tables(upload, findings.options)
            continue
        text, code_page = decode(upload.content)
        _refuse_other_formats(upload, text[:2000])
        if code_page:
            findings.assume(
                f"{upload.name} does not mark its encoding, and is read as {code_page}."
            )
        if is_ssim(text):
            read_ssim(upload.name, text, findings)
        else:
            tables.append(text_table(upload.name, text, findings.options))
    _check_named_columns(tables, findings.options)
    for table in tables:
        check_for_period_end(table)
    order = date_order(tables, findings)
    for table in tables:
        read_table(table, order, findings)


def _refuse_other_formats(upload: Upload, head: str) -> None:
    if upload.content.startswith(b"%PDF") or head.count("\x00") > 8:
        raise InputError(f"{upload.name} is not text or a workbook. Save it as CSV or .xlsx.")
    if _JSON.match(head):
        raise InputError(
            f"{upload.name} is JSON, which is not read as a schedule. Save the flights as CSV or "
            ".xlsx, with a row for each leg."
        )
    if message := _MESSAGE.search(head):
        raise InputError(
            f"{upload.name} is an IATA {message[1].upper()} message. SSM and ASM messages change "
            "a schedule, and are not read. Give the whole schedule, as SSIM, CSV or a workbook."
        )


def _check_named_columns(tables: Sequence[Table], options: ReadOptions) -> None:
    found = {plain(header) for table in tables for header in table.headers}
    if tables and (unknown := [h for h in options.columns.values() if h and plain(h) not in found]):
        table = tables[0]
        raise ColumnsError(
            f"{table.sheet.label}: there is no column {listed([quoted(h) for h in unknown])}. "
            f"The headers are {listed([quoted(h) for h in table.headers], most=40)}.",
            table.layout,
        )


def _distinct_records(findings: Findings, codes: dict[str, str]) -> list[Record]:
    """Give each airport one code, drop repeats, and number the flights that have no number."""
    kept: dict[object, Record] = {}
    repeats = []
    for record in findings.records:
        flight = record.flight
        if flight.origin in codes or flight.destination in codes:
            origin, destination = (codes.get(c, c) for c in (flight.origin, flight.destination))
            flight = replace(flight, origin=origin, destination=destination)
        # With no number, the other columns may be all that tells two flights apart.
        key = flight if flight.flight_id else (flight, tuple(flight.extra.items()))
        if first := kept.get(key):
            repeats.append(record)
            must_fly, given = (
                first.must_fly or record.must_fly,
                first.subcontracted or record.subcontracted,
            )
            kept[key] = replace(first, must_fly=must_fly, subcontracted=given)
            continue
        if not flight.flight_id:
            flight = replace(flight, flight_id=str(len(kept) + 1))
            record = replace(record, has_number=False)
            findings.assume("There are no flight numbers, so the rows are numbered.")
        kept[key] = record if flight is record.flight else replace(record, flight=flight)
    if repeats:
        findings.warnings.append(f"Repeats an earlier flight (counted once): {rows_of(repeats)}.")
    return list(kept.values())


def _check_limits(records: Sequence[Record], findings: Findings) -> None:
    options = findings.options
    if not records:
        if options.first_day or options.last_day:
            raise WindowError("No flight departs on the days chosen.")
        if left_out := [row for row in findings.flagged_rows if not row.is_kept]:
            kinds = listed(list(dict.fromkeys(row.kind for row in left_out)))
            raise AllLeftOutError(
                f"There are no flights: every row is left out ({kinds}).", left_out
            )
        if options.period and findings.months:
            raise EmptyPeriodError(f"No flight departs in the period, {options.period}.")
        raise InputError("There are no flights: the file has headers but no rows beneath them.")
    if len(records) > MOST_FLIGHTS:
        raise too_many_flights()
    if days_spanned(records) > MOST_DAYS:
        first, last = (
            f"{to_datetime(record.flight.departure).date()} ({rows_of([record])})"
            for record in (pick(records, key=lambda r: r.flight.departure) for pick in (min, max))
        )
        raise WindowError(
            f"The flights run from {first} to {last}, and the limit is {MOST_DAYS} days. "
            "Correct a wrong date, or choose the month to plan."
        )
    if options.first_day or options.last_day:
        window = f"from {options.first_day or 'the start'} to {options.last_day or 'the end'}"
        findings.assume(f"Only the flights that depart {window} (UTC) are read.")
