"""The reasons for a whole subcontract list, in a few sentences."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver.model import Flight, Rules
from solver.model.text.plain_words import joined, message
from solver.model.text.wording import count
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.file_ends import ASSUMPTION, MoreDays
from solver.whatif.uncovered.remedies import Remedy
from solver.whatif.uncovered.rule_change import RuleChange

_MOST_REMEDIES = 3
_PREDICATES = {
    Cause.SUBCONTRACTED: "{is} already subcontracted",
    Cause.DEPARTED: "departed before the cut-off",
    Cause.NO_GROUP: "{has} no group that may operate {it}",
    Cause.SHORT_NOTICE: "can be given to no crew, for want of notice",
    Cause.FILE_START: "{is} lost to the start of the file",
    Cause.FILE_END: "{is} lost to the end of the file",
    Cause.OUT_OF_REACH: "{is} out of reach of the base",
    Cause.NOTHING_CONNECTS: "{has} nothing to connect with",
    Cause.NO_LEGAL_PAIRING: "{is} in no legal pairing",
    Cause.NEEDS_SUBCONTRACTED: "can be covered only with subcontracted flights",
    Cause.NEEDS_LOCKED: "can be covered, but lost out to locked pairings",
    Cause.LOSES: "can be covered, but lost out to other flights",
    Cause.CREW_CAP: "can be covered, but no crew is left",
    Cause.CHEAPER: "can be covered, but {is} cheaper to subcontract",
    Cause.NOT_WORTH_A_CHANGE: "can be covered, but {is} not worth a new or changed crew",
    Cause.NOTHING_BROKEN: "can be covered, but nothing needed repair",
    Cause.MISSED: "can be covered with more crews",
    Cause.UNDECIDED: "{is} undecided, as the search was cut short",
}


@dataclass(frozen=True)
class SharedRemedy:
    """A change of the rules, which is known to give each of `flights` a legal pairing.

    They may still compete for crews and flights, so only a solve tells how many are then covered.
    """

    changes: tuple[RuleChange, ...]
    flights: tuple[Flight, ...]

    @property
    def admits(self) -> int:
        return len(self.flights)

    @property
    def change(self) -> str:
        """In words. It may hold a group's name, which is user's text."""
        return " and ".join(change.in_words for change in self.changes)

    @property
    def setting(self) -> str:
        """As a part of a message, as in: max_duty_hours = 18."""
        return joined(self.changes, " and ")

    def __str__(self) -> str:
        return f"{self.change} admits {self.admits:,}"


@dataclass(frozen=True)
class Finding:
    """The flights that share a cause. `str(finding)` is a sentence, without its full stop."""

    cause: Cause
    flights: tuple[Flight, ...]
    remedies: tuple[SharedRemedy, ...] = ()
    """The best few, each of another rule. The first admits most for the size of its change."""
    needs: tuple[MoreDays, ...] = ()
    """For each of the flights that a longer file would help, the days that it takes."""

    @property
    def statement(self) -> str:
        """The sentence without its remedy."""
        forms = ("is", "has", "it") if len(self.flights) == 1 else ("are", "have", "them")
        words = dict(zip(("is", "has", "it"), forms, strict=True))
        return f"{count(len(self.flights), 'flight')} {_PREDICATES[self.cause].format_map(words)}"

    @property
    def days_to_load(self) -> str:
        """A clause on what a longer file would do. Empty if nothing is known."""
        if not self.needs:
            return ""
        days, helped = MoreDays.enough_for(self.needs), len(self.needs)
        if self.cause is Cause.LOSES:
            return f"loading {days} gives {helped:,} a pairing of unused flights, {ASSUMPTION}"
        if self.cause is Cause.UNDECIDED:
            return f"with {days}, a legal pairing is known for {helped:,}, {ASSUMPTION}"
        return f"loading {days} admits {helped:,}, {ASSUMPTION}"

    @property
    def with_keys(self) -> str:
        """As `str(finding)`, but for the terminal, which names rules by their keys."""
        best = [message("{} admits {:,}", r.setting, r.admits) for r in self.remedies[:1]]
        return joined(filter(None, [self.statement, self.days_to_load, *best]), "; ")

    def __str__(self) -> str:
        best = map(str, self.remedies[:1])
        return "; ".join(filter(None, [self.statement, self.days_to_load, *best]))


def sum_up(reasons: Mapping[Flight, Reason]) -> list[Finding]:
    """A finding for each cause, the commonest first."""
    by_cause: dict[Cause, dict[Flight, Reason]] = defaultdict(dict)
    for flight, reason in reasons.items():
        by_cause[reason.cause][flight] = reason
    findings = []
    for cause, own in by_cause.items():
        needs = tuple(reason.beyond_file.days for reason in own.values() if reason.beyond_file)
        findings.append(Finding(cause, tuple(own), best_remedies(own), needs))
    return sorted(findings, key=lambda finding: -len(finding.flights))


def best_remedies(reasons: Mapping[Flight, Reason]) -> tuple[SharedRemedy, ...]:
    """The few that admit most of these flights for their size, each of another rule."""
    by_rule: dict[tuple[str, str | None], dict[Flight, Remedy]] = defaultdict(dict)
    for flight, reason in reasons.items():
        for remedy in reason.all_remedies:
            by_rule[remedy.key, remedy.group][flight] = remedy
    best = [max(_rated(own), key=_merit) for own in by_rule.values()]
    best.sort(key=_merit, reverse=True)
    return tuple(shared for _, shared in best[:_MOST_REMEDIES])


def _merit(rated: tuple[float, SharedRemedy]) -> tuple[float, int]:
    return rated[0], rated[1].admits


def _rated(needs: Mapping[Flight, Remedy]) -> Iterator[tuple[float, SharedRemedy]]:
    """Each value of one rule that some flight needs, with the flights admitted for each step."""
    for remedy in {remedy.changes: remedy for remedy in needs.values()}.values():
        flights = tuple(flight for flight, need in needs.items() if _meets(remedy, need))
        shared = SharedRemedy(remedy.changes, flights)
        yield len(flights) / max(1, remedy.steps), shared


def _meets(remedy: Remedy, need: Remedy) -> bool:
    """Whether the pairing found for `need` is legal under `remedy`, a change of the same rule.

    Some rules have no looser direction. A shorter layover, say, divides the duties differently.
    """
    if not set(need.along_with) <= set(remedy.along_with):
        return False
    looser = Rules.specs()[remedy.key].looser
    if remedy.value == need.value:
        return True
    if not looser or need.value is None:
        return False
    return remedy.value is None or looser * (float(remedy.value) - float(need.value)) > 0
