"""The shared password, and what keeps it hard to guess."""

import ipaddress
import os
import time
from collections import deque
from collections.abc import Callable

PASSWORD_VARIABLE = "CREWPLAN_PASSWORD"
WEAK_PASSWORD_ADVICE = "Use 15 characters or more, 8 of them different, such as four random words."

_WINDOW_SECONDS = 60
_TRIES_FOR_ONE_CLIENT = 5
_TRIES_FOR_ALL_CLIENTS = 60


def configured_password() -> str:
    return os.environ.get(PASSWORD_VARIABLE, "")


def is_weak(password: str) -> bool:
    return len(password) < 15 or len(set(password)) < 8


class WrongTries:
    """The last minute's wrong passwords.

    One client's allowance is a small part of the total, so it cannot hold up another. The total
    keeps guessing slow for someone who has many addresses.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._tries: deque[tuple[float, str]] = deque(maxlen=_TRIES_FOR_ALL_CLIENTS)

    def record(self, address: str) -> None:
        self._tries.append((self._clock(), _client(address)))

    def seconds_to_wait(self, address: str) -> float:
        client = _client(address)
        everyones = [when for when, _ in self._tries]
        own = [when for when, who in self._tries if who == client]
        return max(
            self._wait(own, _TRIES_FOR_ONE_CLIENT), self._wait(everyones, _TRIES_FOR_ALL_CLIENTS)
        )

    def _wait(self, times: list[float], allowed: int) -> float:
        if len(times) < allowed:
            return 0
        return max(0, times[-allowed] + _WINDOW_SECONDS - self._clock())


def _client(address: str) -> str:
    """A machine can choose any IPv6 address in its /64 network."""
    try:
        ipv6 = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(ipv6.ipv4_mapped or ipaddress.IPv6Network((int(ipv6), 64), strict=False))
