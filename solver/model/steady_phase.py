"""The phase to show while a run goes back and forth between phases."""

from solver.model.progress import Phase, Progress

_SECONDS_SHOWN = 5


class SteadyPhase:
    """A new phase shows at once. One that comes back waits until the last has been read."""

    def __init__(self) -> None:
        self._seen: set[Phase] = set()
        self._shown, self._since = Phase.COMPILING, 0.0

    def after(self, record: Progress) -> Phase:
        """Give it each record of a run, in order."""
        is_due = record.phase not in self._seen or record.seconds - self._since >= _SECONDS_SHOWN
        self._seen.add(record.phase)
        if is_due and record.phase != self._shown:
            self._shown, self._since = record.phase, record.seconds
        return self._shown
