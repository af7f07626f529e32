"""Ctrl-C, and the other signals that ask a command to end."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    stop, first = threading.Event(), threading.Lock()

    def handle(*_: object) -> None:
        if first.acquire(blocking=False):  # A second signal inside `set` would deadlock.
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
