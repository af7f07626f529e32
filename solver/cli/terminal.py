"""Results, messages and progress, fit for any terminal."""

import errno
import io
import logging
import os
import re
import shlex
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from rich.console import Console
from rich.live import Live
from rich.text import Text

from solver.files import (
    BadRowsError,
    ColumnsError,
    DateOrderError,
    SheetError,
    WindowError,
    ZoneError,
)
from solver.files.reading.results import EmptyPeriodError
from solver.model import InputError, Phase, Progress
from solver.model.progress import SteadyPhase
from solver.model.text.wording import listed

_HINTS = {
    BadRowsError: "Correct them, or go on without them with --skip-bad-rows.",
    ColumnsError: "Name a column with --column FIELD=HEADER, such as --column origin=Dep.",
    DateOrderError: "Say which with --date-order dmy or --date-order mdy.",
    SheetError: "Choose with --sheet NAME, which may be repeated.",
    WindowError: "Choose the days with --from YYYY-MM-DD and --to YYYY-MM-DD.",
    ZoneError: "Say which with --times utc, --times local or a zone such as --times Asia/Dubai.",
}
_SECONDS_BETWEEN_LINES = 5
_HOW_TO_STOP = "Ctrl-C stops, and keeps the best plan so far."
_READER_IS_GONE = (errno.EPIPE, errno.EIO, errno.EINVAL)
"""The errors from writing to a closed pipe, a closed terminal, and a closed pipe on Windows."""


def hint_for(error: InputError) -> str:
    hints = [hint for kind, hint in _HINTS.items() if isinstance(error, kind)]
    if isinstance(error, ColumnsError) and error.unexplained:
        flags = " ".join(f"--ignore-column {shlex.quote(header)}" for header in error.unexplained)
        hints = [
            "Say what a column means with --column FIELD=HEADER (--help lists the fields).",
            f"If the flights are right without it, add {flags}.",
        ]
    if isinstance(error, EmptyPeriodError):
        hints = ["Choose other days with --period YYYY-MM-DD..YYYY-MM-DD."]
    if isinstance(error, WindowError) and error.months:
        months = listed([f"{month:%Y-%m}" for month in error.months])
        hints.insert(0, f"Months with flights: {months}.")
    return "".join(f"\n{hint}" for hint in hints)


def printable(text: str) -> str:
    """`text` with ? for each control character, which a terminal would obey."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def tolerate_any_text() -> None:
    """Print an escape such as \\u0141, not a traceback, for what the output's code page lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(text: str) -> None:
    with _unless_gone(sys.stderr):
        print(printable(text), file=sys.stderr, flush=True)


@contextmanager
def warnings_said() -> Iterator[None]:
    """Say each of the library's warnings once, without Python's file name and line."""
    said: set[str] = set()
    show_as_python_does = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any) -> None:
        if category is not UserWarning:
            show_as_python_does(message, category, *place)
        # A doubtful number in a settings file, such as "20.000", is warned of twice: first after
        # the file's name, and then without it. So compare the ends of the messages.
        elif not any(earlier.endswith(str(message)) for earlier in said):
            said.add(str(message))
            say(f"Warning: {message}")

    with warnings.catch_warnings(action="always", category=UserWarning):
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def show_result(*lines: str) -> None:
    """Print `lines` on stdout, leaving out the empty ones."""
    with _unless_gone(sys.stdout):
        print(printable("\n".join(filter(None, lines))), flush=True)


@contextmanager
def _unless_gone(stream: IO[str]) -> Iterator[None]:
    """A closed terminal, or a `tee` that Ctrl-C ended, must not keep a plan from being written."""
    try:
        yield
    except OSError as error:
        if error.errno not in _READER_IS_GONE:
            raise
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)


@contextmanager
def progress_display() -> Iterator[Callable[[Progress], None]]:
    """One live line on a terminal; elsewhere a line for each new phase and every few seconds."""
    console = Console(stderr=True)
    if console.is_terminal:
        terminal, live, steady = console.file, Live(console=console, transient=True), SteadyPhase()

        def show(record: Progress) -> None:
            advice = f"\n{_HOW_TO_STOP}" if record.crews else ""
            live.update(Text(_line(record, steady.after(record)) + advice))

        live.start()
        try:
            yield show
        finally:
            with _unless_gone(terminal):
                live.stop()
        return
    seen: set[Phase] = set()
    last_said, has_advised = 0.0, False

    def log(record: Progress) -> None:
        nonlocal last_said, has_advised
        if record.phase in seen and record.seconds - last_said < _SECONDS_BETWEEN_LINES:
            return
        seen.add(record.phase)
        last_said = record.seconds
        say(_line(record, record.phase))
        if record.crews and record.seconds >= _SECONDS_BETWEEN_LINES and not has_advised:
            has_advised = True
            say(_HOW_TO_STOP)

    yield log


def _line(record: Progress, phase: Phase) -> str:
    figures = f"plan {record.covered:,}  LP {record.lp_value:,.2f}  bound {record.upper_bound:,.2f}"
    if record.cost is not None:
        figures = (
            f"plan {record.cost:,.0f}  LP {record.lp_cost:,.0f}  bound {record.cost_bound:,.0f}"
        )
    unit, used, fewest = record.staff
    staff = f"{unit}s {used:,}" + (f" (at least {fewest:,})" if fewest else "")
    return f"{record.seconds:6.1f} s  {figures}  gap {record.gap:.1%}  {staff}  {phase.label}"


class _LogLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"Log: {record.getMessage()}")


def show_log() -> None:
    log = logging.getLogger("solver")
    log.setLevel(logging.INFO)
    log.handlers = [_LogLines()]
