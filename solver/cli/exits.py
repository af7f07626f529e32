"""How a command ends: its exit status, its last message, and stopping on Ctrl-C."""

import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from functools import wraps
from typing import Any

import typer

from solver.cli.terminal import hint_for, say, warnings_said
from solver.model import InputError

_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


class ExitStatus(IntEnum):
    BAD_RESULT = 1
    BAD_INPUT = 2
    INTERNAL_FAULT = 3
    NO_RESULT_YET = 130


def with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    """Turn each failure of `command` into a message and an exit status.

    Typer must not see them: it reports any `EOFError` as "Aborted!", and hides the cause.
    """

    @wraps(command)
    def run(**values: Any) -> None:
        try:
            with warnings_said():
                command(**values)
        except (typer.Exit, BrokenPipeError):
            raise
        except InputError as error:
            say(f"Error: {error}{hint_for(error)}")
            raise typer.Exit(ExitStatus.BAD_INPUT) from error
        except KeyboardInterrupt as error:
            say("Stopped before there was a result. No file was changed.")
            raise typer.Exit(ExitStatus.NO_RESULT_YET) from error
        except Exception as error:
            say(f"{traceback.format_exc()}Error: crewplan failed unexpectedly, as shown above.")
            raise typer.Exit(ExitStatus.INTERNAL_FAULT) from error

    return run


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    stop, first = threading.Event(), threading.Lock()

    def handle(*_: object) -> None:
        if first.acquire(blocking=False):  # A second signal during `stop.set()` would deadlock.
            stop.set()

    numbers = [getattr(signal, name) for name in _SIGNALS if hasattr(signal, name)]
    previous = {
        number: signal.signal(number, handle)
        for number in numbers
        # Under nohup the run is meant to go on.
        if number.name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN
    }
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
