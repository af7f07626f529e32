"""The figures of a run, while it goes and when it has ended, and the phase to show."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from solver.model.settings import unit_for
from solver.model.text.wording import count

AFTER_THE_CHARGE = ", after any charge for changes and new crews"
_SECONDS_SHOWN = 5


def cost_tolerance(cost: float) -> float:
    """Amounts this close are the same. One vast price must not hide the rest of a plan's cost."""
    return min(1e-6 * cost, 100) + 1e-6


class Phase(StrEnum):
    """What a run is doing."""

    COMPILING = "compiling"
    FIRST_PLAN = "first_plan"
    BOUNDING = "bounding"
    DIVING = "diving"
    IMPROVING = "improving"
    PROVING = "proving"
    SAVING_CREWS = "saving_crews"
    POLISHING = "polishing"
    DONE = "done"

    @property
    def label(self) -> str:
        """The phase in words, for a screen."""
        return _PHASE_LABELS[self]


_PHASE_LABELS = {
    Phase.COMPILING: "Preparing the solver (first run only)",
    Phase.FIRST_PLAN: "Building a first plan",
    Phase.BOUNDING: "Finding pairings and the bound",
    Phase.DIVING: "Choosing pairings",
    Phase.IMPROVING: "Improving the plan",
    Phase.PROVING: "Tightening the proof",
    Phase.SAVING_CREWS: "Saving crews",
    Phase.POLISHING: "Shortening the trips",
    Phase.DONE: "Finished",
}


class StopReason(StrEnum):
    """Why a run ended."""

    OPTIMAL = "optimal"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    STALLED = "stalled"
    STOPPED = "stopped"
    NO_LEGAL_PAIRING = "no_legal_pairing"
    EDITED = "edited"
    NOTHING_BROKEN = "nothing_broken"
    IMPORTED = "imported"

    @property
    def label(self) -> str:
        """The reason in words, for a screen."""
        return _STOP_LABELS[self]


_STOP_LABELS = {
    StopReason.OPTIMAL: "coverage or cost proven optimal",
    StopReason.TIME_LIMIT: "time limit reached",
    StopReason.ITERATION_LIMIT: "iteration limit reached",
    StopReason.STALLED: "no further improvement found",
    StopReason.STOPPED: "stopped on request",
    StopReason.NO_LEGAL_PAIRING: "no legal pairing exists",
    StopReason.EDITED: "edited by hand",
    StopReason.NOTHING_BROKEN: "nothing is broken, so nothing was changed",
    StopReason.IMPORTED: "imported from a table of pairings, with no search",
}


class Staff(NamedTuple):
    unit: str
    """Pilot, where every group states its pilots, and otherwise crew."""
    used: int
    bound: int | None


@dataclass(frozen=True, kw_only=True)
class Standing:
    """Where a run stands: `covered` of the schedule's `flights`, with so many `crews`.

    `seconds`, `iterations` and `pairings_generated` measure the work so far. `lp_proven` says that
    the LP is solved over all legal pairings. `cost` is the plan's total and `lp_cost` the LP's. The
    cost fields are None unless cost is the objective.
    """

    flights: int
    covered: int
    crews: int
    lp_value: float
    """Flights covered by the restricted master LP. Not a bound."""
    upper_bound: float
    """Proven: no legal plan that meets the demands covers more."""
    lp_proven: bool
    seconds: float
    iterations: int = 0
    pairings_generated: int = 0
    cost: float | None = None
    lp_cost: float | None = None
    cost_bound: float | None = None
    """Proven: no legal plan that meets the demands costs less."""
    must_fly_covered: int = 0
    """With `homecomings`, which rank with them."""
    must_fly_bound: int | None = None
    """Proven: no legal plan has more must-fly flights. None if none is marked."""
    locked: int = 0
    """Pairings that the bounds take as given."""
    crews_bound: int | None = None
    """Proven: no plan that is as good in must-fly flights and in value has fewer crews."""
    pilots: int | None = None
    pilots_bound: int | None = None
    """The same for pilots. Both are None unless every group states its pilots."""
    homecomings: int = 0
    """In a revision: the crews under way that are brought back to their base."""
    changes: int | None = None
    """In a revision: the old pairings that are not kept, apart from those of unavailable crews."""
    charge: float = 0.0
    """For those and for new crews, in flights or money. The other figures of value leave it out."""
    room_after_charge: float | None = None
    """In a revision, proven: no plan is better by more than this, once both pay their charge."""

    @property
    def most_coverable(self) -> int:
        """`upper_bound`, rounded down to whole flights."""
        return math.floor(self.upper_bound)

    @property
    def coverage(self) -> float:
        """The share of the flights that is covered, from 0 to 1."""
        return self.covered / self.flights if self.flights else 0.0

    @property
    def gap(self) -> float:
        """The share by which a plan might still be better, in the objective chosen."""
        if self.cost is not None and self.cost_bound is not None:
            distance = self.cost - self.cost_bound
            is_closed = abs(distance) <= cost_tolerance(self.cost)
            return 0.0 if is_closed else distance / max(self.cost, self.cost_bound)
        most = self.most_coverable
        return (most - self.covered) / most if most else 0.0

    @property
    def has_best_value(self) -> bool:
        """Proven: the plan meets its bound, after the charge if it is a revision."""
        return (self.gap if self.room_after_charge is None else self.room_after_charge) == 0

    @property
    def is_optimal(self) -> bool:
        """Proven: no plan has more must-fly flights, and none with as many has a better value."""
        return self.has_best_value and self.must_fly_bound in (None, self.must_fly_covered)

    @property
    def has_fewest_crews(self) -> bool:
        """Proven among the plans that are as good. It counts pilots, where they are stated."""
        return self.staff.used == self.staff.bound

    @property
    def beats_its_bounds(self) -> bool:
        """Whether the plan is better than a bound allows, which means that a figure is wrong."""
        staffs = ((self.crews, self.crews_bound), (self.pilots, self.pilots_bound))
        return self.gap < 0 or any((used or 0) < (bound or 0) for used, bound in staffs)

    @property
    def assuming(self) -> str:
        """What the bounds assume, as words to follow "no plan"."""
        given = {
            "the locked pairings": self.locked,
            "as many must-fly flights": self.must_fly_covered - self.homecomings,
            "as many crews back at base": self.homecomings,
        }
        return f" with {' and '.join(k for k in given if given[k])}" if any(given.values()) else ""

    @property
    def staff(self) -> Staff:
        """The pilots used and their bound, or the crews unless every group states its pilots."""
        if self.pilots is not None:
            return Staff("pilot", self.pilots, self.pilots_bound)
        return Staff("crew", self.crews, self.crews_bound)

    @property
    def headline(self) -> str:
        """What the figures mean, in plain words."""
        text = f"{self.covered:,} of {self.flights:,} flights"
        cost = "" if self.cost is None else f" at a total cost of {self.cost:,.0f}"
        if self.changes is not None:
            staff = count(self.crews, "crew")
            changed = f"{count(self.changes, 'earlier pairing')} not kept"
            return f"{text} with {staff}{cost}; {changed}. No plan{self.assuming} {self._room}."
        if not (self.crews and self.staff.bound):
            return f"{text} covered{cost}; no plan{self.assuming} {self._limit}."
        pilots = "" if self.pilots is None else f" ({count(self.pilots, 'pilot')})"
        text += f" with {count(self.crews, 'crew')}{pilots}{cost}"
        if given := self.assuming.removeprefix(" with "):
            return f"{text}. Given {given}, {self._need}, and no plan {self._limit}."
        return f"{text}; {self._need}. No plan {self._limit}."

    @property
    def _limit(self) -> str:
        if self.cost is not None and self.cost_bound is not None:
            return (
                f"can cost less than {f'{math.floor(self.cost_bound):,}' if self.gap else 'that'}"
            )
        return f"can cover more than {self.most_coverable:,}" if self.gap else "can cover more"

    @property
    def _room(self) -> str:
        if self.room_after_charge is None:
            return self._limit
        if not self.room_after_charge:
            return f"does better{AFTER_THE_CHARGE}"
        amount = f"{math.ceil(self.room_after_charge):,}"
        if self.cost is None:
            flights = math.ceil(100 * self.room_after_charge - 1e-6) / 100
            amount = f"{flights:,g} {unit_for(flights, 'flights')}"
        return f"does better by more than {amount}{AFTER_THE_CHARGE}"

    @property
    def _need(self) -> str:
        unit, _, bound = self.staff
        is_plain = self.pilots is None and self.cost is None and not self.assuming
        aim = "" if self.cost is None else " to cost as little"
        if self.has_fewest_crews:
            return f"no fewer{'' if is_plain else f' {unit}s'} will do{aim and ' at that cost'}"
        least = f"{bound:,}" if is_plain else count(bound or 0, unit)
        return f"at least {least} {'is' if bound == 1 else 'are'} needed{aim}"


@dataclass(frozen=True, kw_only=True)
class Progress(Standing):
    """The figures at one moment of a run, and its `phase`."""

    phase: Phase


@dataclass(frozen=True, kw_only=True)
class Summary(Standing):
    """The figures of a finished run, and its `stop_reason`."""

    lp_seconds: float | None
    """When the LP was proven, or None if it was not."""
    stop_reason: StopReason

    @property
    def is_imported(self) -> bool:
        """Whether the pairings came from a table. No search bounded them, so `gap` says nothing."""
        return self.stop_reason == StopReason.IMPORTED

    @property
    def has_best_value(self) -> bool:
        """Proven: the plan meets its bound, after the charge if it is a revision."""
        return not self.is_imported and super().has_best_value

    @property
    def headline(self) -> str:
        """What the figures mean, in plain words."""
        if not self.is_imported:
            return super().headline
        cost = "" if self.cost is None else f" at a total cost of {self.cost:,.0f}"
        flights = f"{self.covered:,} of {self.flights:,} flights"
        return f"{flights} with {count(self.crews, 'crew')}{cost}, as imported."

    @property
    def ending(self) -> str:
        """Why the run ended. A plan is not simply optimal while fewer crews may do."""
        if self.stop_reason != StopReason.OPTIMAL:
            return self.stop_reason.label
        value, staff = "coverage" if self.cost is None else "cost", f"{self.staff.unit}s"
        if self.changes is not None:
            value += (
                " less the charge for changes" if self.cost is None else " with that of changes"
            )
            return f"{value} proven optimal"
        if self.has_fewest_crews or not self.crews:
            return f"{value} and {staff} proven optimal"
        return f"{value} proven optimal; fewer {staff} may do"


class SteadyPhase:
    """The phase to show. A new one shows at once, and one that returns waits a few seconds.

    Phases can alternate faster than anyone can read them.
    """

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
