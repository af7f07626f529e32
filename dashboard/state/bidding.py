"""The quotes that a tab has received, and the planner's choices among them."""

from dataclasses import dataclass, replace
from typing import Self

from solver.files import Upload
from solver.model import Quote
from solver.model.lots import LONGEST_WAIT_HOURS


@dataclass(frozen=True)
class ReturnedFile:
    """Kept as it came, so that its rows can be matched to the flights of any later plan."""

    upload: Upload
    answers: tuple[tuple[str, str], ...] = ()
    """The planner's answers to what reading it asked."""


@dataclass(frozen=True)
class Bidding:
    longest_wait_hours: float = LONGEST_WAIT_HOURS
    files: tuple[ReturnedFile, ...] = ()
    """Oldest first, since a bidder's later file replaces the earlier."""
    typed: tuple[Quote, ...] = ()
    is_one_currency: bool = False
    """The planner has confirmed that the currencies named in `files` are one and the same."""
    left_out: tuple[str, ...] = ()
    by_hand: tuple[tuple[str, str], ...] = ()
    """A lot's id, and the bidder who is to have it."""

    @property
    def has_quotes(self) -> bool:
        return bool(self.files or self.typed)

    def with_files(self, uploads: tuple[Upload, ...]) -> Self:
        """A file that comes a second time counts once, as the latest."""
        kept = (file for file in self.files if file.upload not in uploads)
        new = map(ReturnedFile, dict.fromkeys(uploads))
        return replace(self, files=(*kept, *new), is_one_currency=False)

    def without_file(self, file: ReturnedFile) -> Self:
        return replace(self, files=tuple(each for each in self.files if each != file))

    def with_answer(self, file: ReturnedFile, key: str, choice: str) -> Self:
        answered = replace(file, answers=tuple((dict(file.answers) | {key: choice}).items()))
        return replace(self, files=tuple(answered if f == file else f for f in self.files))

    def with_typed(self, quote: Quote) -> Self:
        """It replaces what was typed for the same bidder and flights."""
        kept = (q for q in self.typed if (q.bidder, q.flights) != (quote.bidder, quote.flights))
        return replace(self, typed=(*kept, quote))

    def without_typed(self, quote: Quote) -> Self:
        return replace(self, typed=tuple(each for each in self.typed if each != quote))

    def with_lot_given(self, lot: str, bidder: str | None) -> Self:
        """None leaves the lot to the best award again."""
        others = tuple(choice for choice in self.by_hand if choice[0] != lot)
        return replace(self, by_hand=(*others, (lot, bidder)) if bidder else others)
