"""The reasons for a whole subcontract list, in a few sentences."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver.model import Flight, Rules
from solver.model.settings import Value
from solver.model.text.wording import count
from solver.whatif.uncovered.causes import Cause, Reason
from solver.whatif.uncovered.remedies import Remedy

_MOST_REMEDIES = 3
_PREDICATES = {
    Cause.SUBCONTRACTED: "{is} already subcontracted",
    Cause.DEPARTED: "departed before the cut-off",
    Cause.NO_GROUP: "{has} no group that may operate {it}",
    Cause.NOTHING_CONNECTS: "{has} nothing to connect with",
    Cause.NO_LEGAL_PAIRING: "{is} in no legal pairing",
    Cause.NEEDS_SUBCONTRACTED: "can be covered only with subcontracted flights",
    Cause.NEEDS_LOCKED: "can be covered, but lost out to locked pairings",
    Cause.LOSES: "can be covered, but lost out to other flights",
    Cause.CREW_CAP: "can be covered, but no crew is left",
    Cause.CHEAPER: "can be covered, but {is} cheaper to subcontract",
    Cause.MISSED: "can be covered with more crews",
    Cause.UNDECIDED: "{is} undecided, as the search was cut short",
}


@dataclass(frozen=True)
class SharedRemedy:
    """One change of one rule, which is known to give each of `flights` a legal pairing.

    They may still compete for crews and flights, so only a solve tells how many are then covered.
    """

    key: str
    value: Value
    group: str | None
    """The group whose own rule it is, or None for the common rule."""
    flights: tuple[Flight, ...]

    @property
    def admits(self) -> int:
        return len(self.flights)

    @property
    def change(self) -> str:
        """As in: "Longest duty" at 18 hours. It may hold a group's name, which is user's text."""
        spec = Rules.specs()[self.key]
        if spec.is_switch or self.value is None:
            setting = "switched on" if self.value else "switched off"
        else:
            setting = f"at {spec.format(self.value)}"
        return f'"{spec.label}" {setting}{f" for group {self.group}" if self.group else ""}'

    def __str__(self) -> str:
        return f"{self.change} admits {self.admits:,}"


@dataclass(frozen=True)
class Finding:
    """The flights that share a cause. `str(finding)` is a sentence, without its full stop."""

    cause: Cause
    flights: tuple[Flight, ...]
    remedies: tuple[SharedRemedy, ...] = ()
    """The best few, each of another rule. The first admits most for the size of its change."""

    @property
    def statement(self) -> str:
        """The sentence without its remedy."""
        forms = ("is", "has", "it") if len(self.flights) == 1 else ("are", "have", "them")
        words = dict(zip(("is", "has", "it"), forms, strict=True))
        return f"{count(len(self.flights), 'flight')} {_PREDICATES[self.cause].format_map(words)}"

    def __str__(self) -> str:
        return "; ".join([self.statement, *map(str, self.remedies[:1])])


def sum_up(reasons: Mapping[Flight, Reason]) -> list[Finding]:
    """A finding for each cause, the commonest first."""
    by_cause: dict[Cause, dict[Flight, Reason]] = defaultdict(dict)
    for flight, reason in reasons.items():
        by_cause[reason.cause][flight] = reason
    findings = [Finding(cause, tuple(own), _best_remedies(own)) for cause, own in by_cause.items()]
    return sorted(findings, key=lambda finding: -len(finding.flights))


def _best_remedies(reasons: Mapping[Flight, Reason]) -> tuple[SharedRemedy, ...]:
    by_rule: dict[tuple[str, str | None], dict[Flight, Remedy]] = defaultdict(dict)
    for flight, reason in reasons.items():
        for remedy in reason.remedies:
            by_rule[remedy.key, remedy.group][flight] = remedy
    best = [max(_rated(own), key=_merit) for own in by_rule.values()]
    best.sort(key=_merit, reverse=True)
    return tuple(shared for _, shared in best[:_MOST_REMEDIES])


def _merit(rated: tuple[float, SharedRemedy]) -> tuple[float, int]:
    return rated[0], rated[1].admits


def _rated(needs: Mapping[Flight, Remedy]) -> Iterator[tuple[float, SharedRemedy]]:
    """Each value of one rule that some flight needs, with the flights admitted for each step."""
    for remedy in {remedy.value: remedy for remedy in needs.values()}.values():
        flights = tuple(flight for flight, need in needs.items() if _meets(remedy, need))
        shared = SharedRemedy(remedy.key, remedy.value, remedy.group, flights)
        yield len(flights) / max(1, remedy.steps), shared


def _meets(remedy: Remedy, need: Remedy) -> bool:
    """Whether `need`'s pairing stays legal. A shorter layover, say, can divide duties otherwise."""
    looser = Rules.specs()[remedy.key].looser
    if remedy.value == need.value:
        return True
    if not looser or need.value is None:
        return False
    return remedy.value is None or looser * (float(remedy.value) - float(need.value)) > 0
