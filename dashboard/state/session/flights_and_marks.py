"""Changing the flights on screen, and the marks and locks that follow them."""

from dataclasses import replace

from dashboard.state.crew_table import Row
from dashboard.state.flight_edits.edits import Edits, applied, moves
from dashboard.state.flight_edits.pending import carried_edits
from dashboard.state.marks import (
    carried,
    described,
    merged,
    on_schedule,
    regrouped,
    still_cleared,
    through_edits,
    without,
)
from dashboard.state.session.contents import Contents
from dashboard.state.source import Source
from solver.model import (
    Flight,
    Steering,
)


class FlightsAndMarks(Contents):
    def load(self, source: Source) -> None:
        """Take the flights from these files. Edits, marks and locks stay with their flights."""
        if source.schedule is None:
            self._take_files(source)
            return
        old = self.last_readable or self.source
        edits = carried_edits(self.flight_edits, self.pending_edits, old, source)
        self.edit_flights(edits.held)
        self.flight_edits, self.pending_edits = (), edits.pending
        self._take_files(source)
        self.edit_flights(edits.in_force)

    def edit_flights(self, edits: Edits, more_moves: dict[Flight, Flight] | None = None) -> None:
        """Put just these edits in force, or raise `InputError`. Marks and locks follow.

        `more_moves` is for an added flight that gets new times.
        """
        files = (self.last_readable or self.source).schedule
        if files and edits != self.flight_edits:
            old, new = applied(self.flight_edits, files), applied(edits, files)
            moved = moves(self.flight_edits, edits) | (more_moves or {})
            self.steering, self.set_aside = through_edits(
                self.steering, self.set_aside, old, new, moved
            )
        self.flight_edits = edits

    def _take_files(self, source: Source) -> None:
        old = self.last_readable or self.source
        self.crews.follow(self.source, source)
        self.source, self.last_readable = source, None
        if old.schedule is None:
            self.steering = merged(self.steering, source.steering)
        elif source.schedule is None:
            self.last_readable = old
        else:
            # A lock that is set aside although its flights are here came from opening another
            # scenario. Only the planner puts it back. The rest return when their flights do.
            left = Steering(locked=on_schedule(self.set_aside, old.schedule).locked)
            waiting = without(self.set_aside, left)
            demands = merged(self.steering, waiting)
            self.cleared = still_cleared(self._unticked(old), old, source)
            self.steering, missing, self.mark_news = carried(demands, self.cleared, old, source)
            moved, lost, _ = carried(left, self.cleared, old, source)
            self.set_aside = merged(missing, Steering(locked=moved.locked + lost.locked))
            returned = described(without(waiting, self.set_aside))
            self.mark_news += [f"{line} is in force again" for line in returned]
            self._reconsider(old, source)

    def _unticked(self, source: Source) -> Steering:
        """The marks of these files, and of earlier ones, that the planner has taken off."""
        return without(merged(self.cleared, source.steering), merged(self.steering, self.set_aside))

    def _reconsider(self, old: Source, new: Source) -> None:
        """A meeting is about one schedule, so other flights end it."""
        if old.schedule and new.schedule and old.schedule.flights != new.schedule.flights:
            self.meeting.is_open = False

    def demand(self, demands: Steering) -> None:
        """Add marks and locks, setting aside those whose flights are not on screen."""
        fitting = on_schedule(demands, self.schedule) if self.schedule else Steering()
        self.steering = merged(self.steering, fitting)
        self.set_aside = without(merged(self.set_aside, demands), fitting)

    def mark(self, flight: Flight, name: str, is_ticked: bool) -> None:
        """`name` is a key of `MARKS`. A tick clears the flight's other mark, even if set aside."""
        one = frozenset([flight])
        mark = Steering(must_fly=one) if name == "must_fly" else Steering(subcontracted=one)
        taken_off = Steering(one, one) if is_ticked else mark
        others = replace(without(self.steering, taken_off), max_crews=self.steering.max_crews)
        self.steering = merged(others, mark) if is_ticked else others
        self.set_aside = without(self.set_aside, taken_off)

    def rename_locks(self, row: Row, name: str) -> None:
        """Make locks follow a renamed group, unless another row has its old or its new name."""
        old, new = row.name.strip(), name.strip()
        others = {each.name.strip() for each in self.crews.shown(self.source) if each.id != row.id}
        if others & {old, new}:
            return
        self.steering = regrouped(self.steering, old, new)
        self.set_aside = regrouped(self.set_aside, old, new)
