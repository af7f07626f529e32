"""A table of the airline's own pairings, while the planner looks it over before saving it."""

from dataclasses import dataclass, field

from solver.files import Upload
from solver.model import InputError, Problem
from solver.whatif import Imported, import_pairings

PENDING_TABLE = "pending_table"
"""Its key among a tab's `choices`."""


@dataclass(frozen=True)
class PendingTable:
    upload: Upload
    answers: dict[str, str] = field(default_factory=dict)
    _last: list[tuple[Problem, Imported | InputError]] = field(default_factory=list, init=False)

    def answered(self, key: str, choice: str) -> "PendingTable":
        return PendingTable(self.upload, self.answers | {key: choice})

    def read_for(self, problem: Problem) -> Imported | InputError:
        """The latest reading is kept, since every click on the page asks again."""
        if not (self._last and self._last[0][0] == problem):
            try:
                self._last[:] = [
                    (problem, import_pairings(self.upload, problem, answers=self.answers))
                ]
            except InputError as error:
                self._last[:] = [(problem, error)]
        return self._last[0][1]
