"""Schedules and cut-offs that can only have been given to a revision by mistake."""

from solver.model import InputError, Plan, Revision, Schedule
from solver.model.flights.clock import DAY, to_datetime
from solver.model.revision.revision import ScheduleChanges

_LATEST_CUT_OFF = 7 * DAY
"""After the last flight. A month may be put on record a few days after it has been flown."""


def refuse_mistakes(plan: Plan, revision: Revision, new: Schedule) -> None:
    old = plan.problem.schedule
    if _is_earlier(new, old, revision):
        raise InputError(
            f"The new schedule ({new.period}) is for a time before the plan's ({old.period}). "
            "A revision follows the same days, or later ones. Check the file and its dates."
        )
    earlier = plan.problem.revision
    is_new_cut_off = earlier is None or earlier.now != revision.now
    last = max((flight.arrival for flight in (*old.all_flights, *new.all_flights)), default=None)
    if is_new_cut_off and revision.now and last and revision.now > last + _LATEST_CUT_OFF:
        days = (revision.now - last) // DAY
        raise InputError(
            f"The cut-off, {_day(revision.now)}, is {days:,} days after the last flight, on "
            f"{_day(last)}, so nothing could change. Are day and month swapped?"
        )


def _is_earlier(new: Schedule, old: Schedule, revision: Revision) -> bool:
    """Most of each, since February's file may well hold the first days of March."""
    if not (new.flights and old.flights):
        return False
    first, last = old.flights[0].departure, new.flights[-1].departure
    if new.flights[len(new) // 2].departure >= first:
        return False
    changes = ScheduleChanges(revision, new)
    early = sum(flight.departure < first for flight in changes.added)
    unlisted = sum(f.departure > last for f in old.flights if f not in changes.match)
    return 2 * early > len(new) and 2 * unlisted > len(old)


def _day(minutes: int) -> str:
    moment = to_datetime(minutes)
    return f"{moment.day} {moment:%B %Y}"
