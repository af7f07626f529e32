"""The reasons that a flight may be uncovered for."""

from dataclasses import dataclass
from enum import StrEnum

from solver.model import Pairing
from solver.model.text.plain_words import joined
from solver.whatif.uncovered.file_ends import BeyondFile
from solver.whatif.uncovered.remedies import Remedy


class Cause(StrEnum):
    """The kind of reason for which a flight is uncovered."""

    SUBCONTRACTED = "subcontracted"
    DEPARTED = "departed"
    NO_GROUP = "no_group"
    SHORT_NOTICE = "short_notice"
    FILE_START = "file_start"
    FILE_END = "file_end"
    OUT_OF_REACH = "out_of_reach"
    NOTHING_CONNECTS = "nothing_connects"
    NO_LEGAL_PAIRING = "no_legal_pairing"
    NEEDS_SUBCONTRACTED = "needs_subcontracted"
    NEEDS_LOCKED = "needs_locked"
    LOSES = "loses"
    CREW_CAP = "crew_cap"
    CHEAPER = "cheaper"
    NOT_WORTH_A_CHANGE = "not_worth_a_change"
    NOTHING_BROKEN = "nothing_broken"
    MISSED = "missed"
    UNDECIDED = "undecided"

    @property
    def label(self) -> str:
        """The cause in words, for a screen."""
        return _LABELS[self]


_LABELS = {
    Cause.SUBCONTRACTED: "Already subcontracted",
    Cause.DEPARTED: "Departed before the cut-off",
    Cause.NO_GROUP: "No group may operate it",
    Cause.SHORT_NOTICE: "Too little notice",
    Cause.FILE_START: "Lost to the start of the file",
    Cause.FILE_END: "Lost to the end of the file",
    Cause.OUT_OF_REACH: "Out of reach of the base",
    Cause.NOTHING_CONNECTS: "Nothing connects to it",
    Cause.NO_LEGAL_PAIRING: "In no legal pairing",
    Cause.NEEDS_SUBCONTRACTED: "Coverable, but only with subcontracted flights",
    Cause.NEEDS_LOCKED: "Coverable, but loses to locked pairings",
    Cause.LOSES: "Coverable, but loses to other flights",
    Cause.CREW_CAP: "Coverable, but no crew is left",
    Cause.CHEAPER: "Coverable, but cheaper to subcontract",
    Cause.NOT_WORTH_A_CHANGE: "Coverable, but not worth a change",
    Cause.NOTHING_BROKEN: "Coverable, but nothing needed repair",
    Cause.MISSED: "Coverable with one more crew",
    Cause.UNDECIDED: "Undecided",
}

IN_NO_PAIRING = (
    Cause.SHORT_NOTICE,
    Cause.FILE_START,
    Cause.FILE_END,
    Cause.OUT_OF_REACH,
    Cause.NOTHING_CONNECTS,
    Cause.NO_LEGAL_PAIRING,
)
"""The causes of flights that are proven to be in no legal pairing."""


@dataclass(frozen=True)
class Reason:
    """Why a flight is uncovered: a `cause`, and a `detail` in words. `str(reason)` gives both."""

    cause: Cause
    detail: str = ""
    pairing: Pairing | None = None
    """A legal pairing that has the flight, where one is known."""
    remedies: tuple[Remedy, ...] = ()
    """For a flight in no legal pairing: single rule changes that admit it, mildest first."""
    crewless: tuple[str, ...] = ()
    """Groups that may operate it but have no crew left, where the rest was judged without them."""
    combined_remedies: tuple[Remedy, ...] = ()
    """Like `remedies`, but tickets or taxis that admit it only along with more deadheads."""
    beyond_file: BeyondFile | None = None
    """The `days` to add to the file, and the `pairing` that has it if the timetable repeats weekly.

    For a flight that loses to others, that pairing takes no flight from another crew.
    """

    @property
    def all_remedies(self) -> tuple[Remedy, ...]:
        """`remedies` and `combined_remedies` together, mildest first."""
        return tuple(sorted(self.remedies + self.combined_remedies, key=lambda each: each.steps))

    def __str__(self) -> str:
        return joined(filter(None, [f"{self.cause.label}.", self.detail]))
