"""Plans side by side, and whether their bounds prove a difference."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from solver.model import Costs, Flight, Pairing, Plan, Problem
from solver.model.objective import Bounded, Scale, value_tolerance
from solver.model.progress import AFTER_THE_CHARGE
from solver.model.rules.checker import labelled_fault
from solver.model.short_breaks import short_breaks
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count, listed


class Verdict(StrEnum):
    """Whether a plan is better than the base plan, as far as the bounds of the two prove it."""

    PROVEN_BETTER = "proven_better"
    PROVEN_WORSE = "proven_worse"
    PROVEN_EQUAL = "proven_equal"
    MAY_BE_NOISE = "may_be_noise"
    NOT_COMPARABLE = "not_comparable"

    @property
    def label(self) -> str:
        """In words, such as "may be noise"."""
        return self.replace("_", " ")


@dataclass(frozen=True)
class Comparison:
    """How one plan stands against a base plan."""

    verdict: Verdict
    """Whether the plan is proven better than the base."""
    explanation: str
    """The difference, and what proves it or leaves it open, in sentences."""
    flights_gained: int
    """How many more flights it covers. Negative if fewer."""
    money_saved: float | None
    """None unless both have the cost objective. If they do, the verdict is about money."""
    newly_uncovered: tuple[Flight, ...]
    """Of the flights in both schedules, those that join the subcontract list."""
    newly_covered: tuple[Flight, ...]
    """Of the flights in both schedules, those that leave it."""
    added_flights: tuple[Flight, ...]
    """In this plan's schedule and not in the base's."""
    removed_flights: tuple[Flight, ...]
    """In the base's schedule and not in this plan's."""
    must_fly_gained: int = 0
    """More flights flown of those that are must-fly in both, plus more crews brought home."""
    charge_saved: float = 0
    """The fall in the charge for changes. It is 0 unless both revise one plan on the same terms."""

    @property
    def gain(self) -> float:
        """In the terms of the verdict: money saved, or else flights gained, after the charge."""
        plain = self.flights_gained if self.money_saved is None else self.money_saved
        return plain + self.charge_saved


def compare(base: Plan, other: Plan) -> Comparison:
    """How `other` stands against `base`. It is proven when one plan beats the other's bound."""
    old, new = base.summary, other.summary
    before, after = base.problem.schedule.flights, other.problem.schedule.flights
    in_both = set(before) & set(after)
    changed = (set(base.uncovered) ^ set(other.uncovered)) & in_both
    saved = None if old.cost is None or new.cost is None else old.cost - new.cost
    wanted = base.problem.steering.must_fly & other.problem.steering.must_fly & in_both
    gained = len(wanted.intersection(base.uncovered)) - len(wanted.intersection(other.uncovered))
    homeward = _homeward(base) & _homeward(other)
    gained += _brought_home(other, homeward) - _brought_home(base, homeward)
    pair = _Pair(base, other)
    if obstacle := _obstacle_to_comparing(base, other):
        verdict, explanation = Verdict.NOT_COMPARABLE, f"{pair.change} {obstacle}"
    else:
        verdict, why = pair.judge_must_fly(gained) if gained else pair.judge_value()
        explanation = " ".join([pair.lead(gained), why, *_caveats(base.problem, other.problem)])
    return Comparison(
        verdict=verdict,
        explanation=explanation,
        flights_gained=new.covered - old.covered,
        money_saved=saved,
        newly_uncovered=tuple(f for f in other.uncovered if f in changed),
        newly_covered=tuple(f for f in base.uncovered if f in changed),
        added_flights=tuple(f for f in after if f not in in_both),
        removed_flights=tuple(f for f in before if f not in in_both),
        must_fly_gained=gained,
        charge_saved=old.charge - new.charge if _counts_changes(base, other) else 0,
    )


def _obstacle_to_comparing(base: Plan, other: Plan) -> str:
    """Why no bound can put one plan ahead of the other. Empty if one may."""
    before, after = base.problem.schedule.flights, other.problem.schedule.flights
    if before != after:
        unshared = count(len(set(before) ^ set(after)), "flight")
        return (
            f"The schedules differ ({len(before):,} and {len(after):,} flights, with {unshared} "
            "in only one of them), so neither plan can be called better."
        )
    if any(short_breaks(plan.problem, plan.pairings) for plan in (base, other)):
        return "One of the plans has a break that is shorter than its regulation allows."
    if not (base.is_imported or other.is_imported):
        return ""
    names = "the base scenario", "this scenario"
    sentences = [*_on_an_import(base, other, *names), *_on_an_import(other, base, *names[::-1])]
    return " ".join([*sentences, *_caveats(base.problem, other.problem)])


def _on_an_import(plan: Plan, beside: Plan, name: str, name_beside: str) -> list[str]:
    """That `plan` has no bound, and which rules it breaks that the plan `beside` had to keep."""
    if not plan.is_imported:
        return []
    sentences = [f"{name.capitalize()} was imported, and has no bound to prove a difference by."]
    if plan.faults:
        sentences.append(f"It is not legal: it has {count(len(plan.faults), 'fault')}.")
    crews = beside.problem.crews
    faults = () if beside.is_imported else (crews.check(crews.assigned(p)) for p in plan.pairings)
    if trips := Counter(rule for own in faults for rule in dict.fromkeys(f.rule for f in own)):
        broken = [
            f"{in_plain_words(labelled_fault(rule))} ({count(n, 'trip')})"
            for rule, n in trips.most_common()
        ]
        every = listed(broken, most=len(broken))
        sentences.append(f"It breaks rules that {name_beside} had to keep: {every}.")
    return sentences


def _counts_changes(base: Plan, other: Plan) -> bool:
    """Whether both pay for changes to one plan, on the same terms. If not, it is left out."""

    def terms(plan: Plan) -> object:
        revision, in_money = plan.problem.revision, plan.problem.costs is not None
        if revision is None or plan.summary.room_after_charge is None:
            return None
        return (
            (revision.pairings, revision.last_departure, revision.has_early_terms),
            (revision.now, revision.now is not None and revision.notice, revision.unavailable),
            "in money" if in_money else revision.change_cost,
        )

    return terms(base) is not None and terms(base) == terms(other)


def _new_crews(plan: Plan) -> int:
    commitments = plan.problem.commitments
    return sum(not commitments.of(pairing) for pairing in plan.pairings) if commitments else 0


def _legs_moved(plan: Plan) -> int:
    commitments = plan.problem.commitments
    return commitments.legs_moved(plan.pairings) if commitments else 0


def _homeward(plan: Plan) -> set[tuple[str, Pairing]]:
    commitments = plan.problem.commitments
    return commitments.to_bring_home if commitments else set()


def _brought_home(plan: Plan, crews: set[tuple[str, Pairing]]) -> int:
    names = {name for name, _ in crews}
    return sum(pairing.id in names and not pairing.is_all_history for pairing in plan.pairings)


class _Side(NamedTuple):
    plan: Plan
    bounded: Bounded
    name: str
    if_beaten: Verdict


class _Pair:
    """Puts into words what the order of preference says about two plans, level by level."""

    def __init__(self, base: Plan, other: Plan) -> None:
        self._scale = scale = Scale(
            in_money=base.summary.cost is not None and other.summary.cost is not None,
            after_charge=_counts_changes(base, other),
            in_pilots=base.problem.crews.counts_pilots and other.problem.crews.counts_pilots,
        )
        self._base = _Side(
            base, Bounded.of(base, scale), "the base scenario", Verdict.PROVEN_BETTER
        )
        self._other = _Side(other, Bounded.of(other, scale), "this scenario", Verdict.PROVEN_WORSE)
        self._each_way = (self._other, self._base), (self._base, self._other)
        lower = min(self._base.bounded.value, self._other.bounded.value)
        self._margin = value_tolerance(lower, scale.in_money)
        self._has_revision = bool(base.problem.revision or other.problem.revision)

    @property
    def change(self) -> str:
        """What differs in coverage or cost, and in the earlier pairings kept."""
        old, new = self._base.plan.summary, self._other.plan.summary
        in_money = self._scale.in_money
        gain = (old.cost or 0) - (new.cost or 0) if in_money else new.covered - old.covered
        text = _gain(gain if abs(gain) > self._margin else 0, in_money)
        if not self._scale.after_charge:
            return f"{text} Changes are not counted." if self._has_revision else text
        kept = (old.changes or 0) - (new.changes or 0)
        text += f" Keeps {_more(kept) if kept else 'as many'} of the earlier pairings."
        if added := _new_crews(self._other.plan) - _new_crews(self._base.plan):
            text += f" Has {_more(added)} new {'crew' if abs(added) == 1 else 'crews'}."
        return text

    def lead(self, must_fly_gained: int) -> str:
        """`change`, after any difference at the level that comes before it."""
        if not must_fly_gained:
            return self.change
        amount = f"{_more(must_fly_gained)} of the must-fly flights"
        if _homeward(self._base.plan) or _homeward(self._other.plan):
            return f"Has {amount} and crews back at base, which come first. {self.change}"
        return f"Flies {amount}, which comes first. {self.change}"

    def judge_must_fly(self, gained: int) -> tuple[Verdict, str]:
        base, other = self._base.plan, self._other.plan
        if base.problem.steering.must_fly != other.problem.steering.must_fly:
            return Verdict.NOT_COMPARABLE, "The flights marked as must-fly differ."
        if _homeward(base) != _homeward(other):
            return Verdict.NOT_COMPARABLE, "The crews that are away from their base differ."
        ahead, behind = self._each_way[gained < 0]
        if not ahead.bounded.outdoes_must_fly(behind.bounded):
            return Verdict.MAY_BE_NOISE, "No bound rules out as many for both."
        most = behind.bounded.most_must_fly
        proof = f"flies more than {count(most, 'must-fly flight')}"
        if _homeward(base):
            proof = f"has more than {most:,} of them"
        return behind.if_beaten, f"Proven: no plan for {behind.name} {proof}."

    def judge_value(self) -> tuple[Verdict, str]:
        """For plans that fly as many of the must-fly flights that they share."""
        for ahead, behind in self._each_way:
            if not ahead.bounded.outdoes_value(behind.bounded, self._margin):
                continue
            if not behind.bounded.has_most_must_fly:
                more = " or crews back at base" if _homeward(behind.plan) else ""
                why = f"But {behind.name} may have a plan with more must-fly flights{more}"
                return Verdict.MAY_BE_NOISE, f"{why}, which would come first."
            return _proven(behind, _limit(behind.bounded.best_value, self._scale))
        if (self._base.plan.summary.cost is None) != (self._other.plan.summary.cost is None):
            why = "One aims at most flights and the other at least cost"
        elif self._has_revision and not self._scale.after_charge:
            why = "They do not revise one plan on the same terms"
        else:
            return self._judge_crews()
        return Verdict.NOT_COMPARABLE, f"{why}, which may be the whole cause."

    def _judge_crews(self) -> tuple[Verdict, str]:
        """For plans with the same objective, of which neither beats the other's bound on it."""
        sides = self._base, self._other
        charged = AFTER_THE_CHARGE if self._scale.after_charge else ""
        unit = "pilot" if self._scale.in_pilots else "crew"
        saved = self._base.bounded.crews - self._other.bounded.crews
        needs = f"It needs {count(abs(saved), ('fewer ' if saved > 0 else 'more ') + unit)}"
        for ahead, behind in self._each_way:
            if ahead.bounded.outdoes_crews(behind.bounded, self._margin):
                if _legs_moved(ahead.plan) > _legs_moved(behind.plan):
                    why = f"But {behind.name} moves fewer legs, which comes first and has no bound."
                    return Verdict.MAY_BE_NOISE, f"{needs}. {why}"
                fewest = count(behind.bounded.fewest_crews, unit)
                limit = f"does better, or as well with fewer than {fewest}{charged}"
                verdict, proof = _proven(behind, limit)
                return verdict, f"{needs}. {proof}"
        if not all(s.plan.summary.has_best_value and s.bounded.has_most_must_fly for s in sides):
            why = "Neither plan beats the other's bound, so this may be search noise."
            return Verdict.MAY_BE_NOISE, why
        if saved:
            return Verdict.MAY_BE_NOISE, f"{needs}, but no bound on {unit}s proves that it must."
        if all(side.plan.summary.has_fewest_crews for side in sides):
            return Verdict.PROVEN_EQUAL, f"Both plans are proven optimal, {unit}s included."
        value = "cost" if self._scale.in_money else "coverage"
        proven = f"The {value} of both is proven optimal{charged}."
        return Verdict.PROVEN_EQUAL, f"{proven} They have as many {unit}s; fewer may do."


def _proven(beaten: _Side, limit: str) -> tuple[Verdict, str]:
    plans = f"{beaten.name}{beaten.plan.summary.assuming}"
    return beaten.if_beaten, f"Proven: no plan for {plans} {limit}."


def _more(difference: int) -> str:
    return f"{abs(difference):,} {'more' if difference > 0 else 'fewer'}"


def _gain(gain: float, in_money: bool) -> str:
    if not gain:
        return "Costs the same." if in_money else "Covers as many flights."
    if in_money:
        amount = f"{abs(gain):,.{0 if abs(gain) >= 1 else 2}f}"
        return f"Costs {amount} {'less' if gain > 0 else 'more'}."
    flights = "flight" if abs(gain) == 1 else "flights"
    return f"Covers {abs(gain):,} {'more' if gain > 0 else 'fewer'} {flights}."


def _limit(best: float, scale: Scale) -> str:
    if scale.after_charge:
        return f"can make up the difference{AFTER_THE_CHARGE}"
    if scale.in_money:
        return f"costs less than {math.floor(-best):,}"
    return f"covers more than {best:,}"


def _caveats(base: Problem, other: Problem) -> list[str]:
    if base.costs and other.costs and _prices(base, other) != _prices(other, base):
        return ["Each plan is priced at its own rates."]
    return []


def _prices(problem: Problem, beside: Problem) -> object:
    def used(costs: Costs | None) -> Costs | None:
        is_charged = problem.revision and beside.revision
        return costs if is_charged or not costs else replace(costs, cost_per_change=0)

    crews, common = problem.crews, used(problem.costs)
    own = {g.name: rates for g in crews.groups if (rates := used(crews.costs_of(g))) != common}
    return common, own, [crews.own_price(flight) for flight in problem.schedule.flights]
