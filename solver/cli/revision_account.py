"""What `revise` says on stderr before it solves."""

from collections.abc import Sequence

from solver.cli.terminal import say
from solver.model import Flight, Problem, Violation
from solver.model.clock import format_time
from solver.model.commitments import Commitments
from solver.model.wording import count, listed

_MOST_LINES = 20


def say_what_differs(new: Problem, old: Problem) -> None:
    commitments = new.commitments
    assert commitments
    say(_cut_off(commitments))
    if keys := new.rules.differences(old.rules):
        say(f"Rules that differ from the old plan's: {listed(keys)}.")
    flights = commitments.flights
    _say_list("Flights added", flights.added)
    _say_list("Flights cancelled", flights.cancelled)
    _say_list("Flights retimed", [_moved(*times) for times in flights.retimed])
    _say_list("Pairings broken", [_first_fault(f) for f in commitments.broken().values()])


def _cut_off(commitments: Commitments) -> str:
    if (now := commitments.revision.now) is None:
        return "There is no cut-off, so any leg may change. If crews have set out, give --now."
    under_way = count(sum(each.is_under_way for each in commitments.all), "crew")
    return f"Cut-off: {format_time(now)}, with {under_way} under way."


def _moved(old: Flight, new: Flight) -> str:
    return f"{old}: now {format_time(new.departure)} to {format_time(new.arrival)}"


def _first_fault(faults: Sequence[Violation]) -> str:
    more = f" (and {count(len(faults) - 1, 'more fault')})" if faults[1:] else ""
    return f"{faults[0]}{more}"


def _say_list(title: str, items: Sequence[object]) -> None:
    lines = [f"{title}: {len(items):,}", *map(str, items[:_MOST_LINES])]
    if more := len(items[_MOST_LINES:]):
        lines.append(f"and {more:,} more")
    say("\n  ".join(lines))
