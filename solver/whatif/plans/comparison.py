"""Plans side by side, and whether their bounds prove a difference."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from solver.model import Costs, Flight, Pairing, Plan, Problem, Rules, Summary
from solver.model.costs import rates_in_use
from solver.model.crews.groups import ALL_CREWS, CrewGroup
from solver.model.flights.clock import format_time
from solver.model.revision.revision import CHANGE_COST
from solver.model.settings import Value
from solver.model.short_breaks import short_breaks
from solver.model.text.wording import count
from solver.whatif.plans.past import crews_to_bring_home
from solver.whatif.plans.restating import net_value, value_tolerance

_ONCE_COUNTED = ", once changes are counted"


class Verdict(StrEnum):
    PROVEN_BETTER = "proven_better"
    PROVEN_WORSE = "proven_worse"
    PROVEN_EQUAL = "proven_equal"
    MAY_BE_NOISE = "may_be_noise"
    NOT_COMPARABLE = "not_comparable"

    @property
    def label(self) -> str:
        return self.replace("_", " ")


@dataclass(frozen=True)
class Comparison:
    """How one plan stands against a base plan."""

    verdict: Verdict
    explanation: str
    flights_gained: int
    money_saved: float | None
    """None unless both have the cost objective. If they do, the verdict is about money."""
    newly_uncovered: tuple[Flight, ...]
    """Of the flights in both schedules, those that join the subcontract list."""
    newly_covered: tuple[Flight, ...]
    """Of the flights in both schedules, those that leave it."""
    added_flights: tuple[Flight, ...]
    """In this plan's schedule and not in the base's."""
    removed_flights: tuple[Flight, ...]
    must_fly_gained: int = 0
    """Of the flights that are must-fly in both, with crews brought home. It comes before `gain`."""
    charge_saved: float = 0
    """On changes. It is 0 unless both revise one plan, with one cut-off and weight."""

    @property
    def gain(self) -> float:
        """In the terms of the verdict: money saved, or else flights gained, after the charge."""
        plain = self.flights_gained if self.money_saved is None else self.money_saved
        return plain + self.charge_saved


@dataclass(frozen=True)
class Difference:
    """A setting that is not the same in all plans, with its value in each as text."""

    key: str
    label: str
    values: tuple[str, ...]
    differs: tuple[bool, ...] = field(default=(), compare=False)
    """Whether each is other than the first. As many flights may still be other flights."""


def compare(base: Plan, other: Plan) -> Comparison:
    """A difference is proven when one plan beats the other's bound."""
    old, new = base.summary, other.summary
    before, after = base.problem.schedule.flights, other.problem.schedule.flights
    in_both = set(before) & set(after)
    changed = (set(base.uncovered) ^ set(other.uncovered)) & in_both
    saved = None if old.cost is None or new.cost is None else old.cost - new.cost
    wanted = base.problem.steering.must_fly & other.problem.steering.must_fly & in_both
    gained = len(wanted.intersection(base.uncovered)) - len(wanted.intersection(other.uncovered))
    homeward = crews_to_bring_home(base.problem) & crews_to_bring_home(other.problem)
    gained += _brought_home(other, homeward) - _brought_home(base, homeward)
    if obstacle := _obstacle_to_comparing(base, other):
        verdict, explanation = Verdict.NOT_COMPARABLE, f"{_change(base, other)} {obstacle}"
    else:
        verdict, why = _judge_must_fly(base, other, gained) if gained else _judge(base, other)
        explanation = " ".join([why, *_caveats(base.problem, other.problem)])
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


def differences(plans: Sequence[Plan]) -> list[Difference]:
    """The schedules, objectives, rules, rates, demands, search options and groups that differ."""
    problems = [plan.problem for plan in plans]
    windows = sorted({window for problem in problems for window in problem.rules.windows})
    keys = [*Rules.specs(), *(window.key for window in windows), "max_crews", *Costs.specs()]
    rows = [*zip(*(_settings(plan, keys) for plan in plans), strict=True), *_group_rows(problems)]
    found = [
        Difference(
            row[0].key,
            row[0].label,
            tuple(setting.text for setting in row),
            tuple(setting.value != row[0].value for setting in row),
        )
        for row in rows
        if any(setting.value != row[0].value for setting in row)
    ]
    # Another name for the same flights is no difference.
    names = tuple(plan.problem.schedule.name or "unnamed" for plan in plans)
    if len(set(names)) > 1 and any(difference.key == "flights" for difference in found):
        differs = tuple(name != names[0] for name in names)
        found.insert(0, Difference("schedule", "Schedule", names, differs))
    return found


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
    return ""


def _counts_changes(base: Plan, other: Plan) -> bool:
    """Whether both pay for changes to one plan, on one scale. If not, the charge is left out."""

    def terms(plan: Plan) -> object:
        revision, in_money = plan.problem.revision, plan.problem.costs is not None
        if revision is None or plan.summary.room_after_charge is None:
            return None
        return revision.pairings, revision.now, in_money, None if in_money else revision.change_cost

    return terms(base) is not None and terms(base) == terms(other)


def _brought_home(plan: Plan, crews: set[tuple[str, Pairing]]) -> int:
    names = {name for name, _ in crews}
    return sum(pairing.id in names and not pairing.is_all_history for pairing in plan.pairings)


def _judge_must_fly(base: Plan, other: Plan, gained: int) -> tuple[Verdict, str]:
    homeward = crews_to_bring_home(base.problem), crews_to_bring_home(other.problem)
    amount = f"{abs(gained):,} {'more' if gained > 0 else 'fewer'}"
    change = f"Flies {amount} of the must-fly flights, which comes first. "
    if any(homeward):
        change = f"Has {amount} of the must-fly flights and crews back at base, which come first. "
    change += _change(base, other)
    if base.problem.steering.must_fly != other.problem.steering.must_fly:
        return Verdict.NOT_COMPARABLE, f"{change} The flights marked as must-fly differ."
    if homeward[0] != homeward[1]:
        return Verdict.NOT_COMPARABLE, f"{change} The crews that are away from their base differ."
    ahead, behind = (other, base) if gained > 0 else (base, other)
    if _must_fly_range(ahead)[0] <= (most := _must_fly_range(behind)[1]):
        return Verdict.MAY_BE_NOISE, f"{change} No bound rules out as many for both."
    proof = f"flies more than {count(most, 'must-fly flight')}"
    if any(homeward):
        proof = f"has more than {most:,} of them"
    if gained > 0:
        return Verdict.PROVEN_BETTER, f"{change} Proven: no plan for the base scenario {proof}."
    return Verdict.PROVEN_WORSE, f"{change} Proven: no plan for this scenario {proof}."


def _judge(base: Plan, other: Plan) -> tuple[Verdict, str]:
    """For plans that fly as many of the must-fly flights that they share."""
    old, new = base.summary, other.summary
    (old_value, old_best), (new_value, new_best), in_money = _ranges(base, other)
    margin = value_tolerance(min(old_value, new_value), in_money)
    change, is_charged = _change(base, other, margin), _counts_changes(base, other)
    for verdict, beaten, whose, lead, best in (
        (Verdict.PROVEN_BETTER, base, "the base scenario", new_value, old_best),
        (Verdict.PROVEN_WORSE, other, "this scenario", old_value, new_best),
    ):
        if lead > best + margin and not _is_must_fly_settled(beaten):
            more = " or crews back at base" if crews_to_bring_home(beaten.problem) else ""
            why = f"But {whose} may have a plan with more must-fly flights{more}"
            why += ", which would come first."
            return Verdict.MAY_BE_NOISE, f"{change} {why}"
        if lead > best + margin:
            limit = f"{whose}{beaten.summary.assuming} {_limit(best, in_money, is_charged)}"
            return verdict, f"{change} Proven: no plan for {limit}."
    if (old.cost is None) != (new.cost is None):
        why = "One aims at most flights and the other at least cost, which may be the whole cause."
        return Verdict.NOT_COMPARABLE, f"{change} {why}"
    if (base.problem.revision or other.problem.revision) and not is_charged:
        why = "They do not pay alike for changes to an earlier plan, which may be the whole cause."
        return Verdict.NOT_COMPARABLE, f"{change} {why}"
    return _judge_crews(base, other, change, margin)


def _judge_crews(base: Plan, other: Plan, change: str, margin: float) -> tuple[Verdict, str]:
    """For plans with the same objective, of which neither beats the other's bound on it."""
    old, new = base.summary, other.summary
    (old_value, old_best), (new_value, new_best), in_money = _ranges(base, other)
    in_pilots = base.problem.crews.counts_pilots and other.problem.crews.counts_pilots
    charged = _ONCE_COUNTED if _counts_changes(base, other) else ""
    unit = "pilot" if in_pilots else "crew"
    saved = _staff(base, in_pilots) - _staff(other, in_pilots)
    needs = f"It needs {count(abs(saved), ('fewer ' if saved > 0 else 'more ') + unit)}"
    for verdict, beaten, leader, whose, lead, best in (
        (Verdict.PROVEN_BETTER, base, other, "the base scenario", new_value, old_best),
        (Verdict.PROVEN_WORSE, other, base, "this scenario", old_value, new_best),
    ):
        fewest = (beaten.summary.pilots_bound if in_pilots else beaten.summary.crews_bound) or 0
        is_matched = lead >= best - margin and _is_must_fly_settled(beaten)
        if is_matched and _staff(leader, in_pilots) < fewest:
            limit = f"does better, or as well with fewer than {count(fewest, unit)}{charged}"
            proof = f"Proven: no plan for {whose}{beaten.summary.assuming} {limit}."
            return verdict, f"{change} {needs}. {proof}"
    if not all(p.summary.has_best_value and _is_must_fly_settled(p) for p in (base, other)):
        why = "Neither plan beats the other's bound, so this may be search noise."
        return Verdict.MAY_BE_NOISE, f"{change} {why}"
    if saved:
        return (
            Verdict.MAY_BE_NOISE,
            f"{change} {needs}, but no bound on {unit}s proves that it must.",
        )
    if old.has_fewest_crews and new.has_fewest_crews:
        return Verdict.PROVEN_EQUAL, f"{change} Both plans are proven optimal, {unit}s included."
    proven = f"The {'cost' if in_money else 'coverage'} of both is proven optimal{charged}."
    return Verdict.PROVEN_EQUAL, f"{change} {proven} They have as many {unit}s; fewer may do."


def _staff(plan: Plan, in_pilots: bool) -> int:
    return sum(map(plan.problem.crews.size_of, plan.pairings)) if in_pilots else len(plan.pairings)


def _must_fly_range(plan: Plan) -> tuple[int, int]:
    """The must-fly flights and crews brought home: the plan's, and the most that any can have."""
    problem, bound = plan.problem, plan.summary.must_fly_bound
    wanted = problem.steering.must_fly.intersection(problem.schedule.flights)
    wanted -= problem.steering.subcontracted
    homeward = crews_to_bring_home(problem)
    met = len(wanted.difference(plan.uncovered)) + _brought_home(plan, homeward)
    return met, len(wanted) + len(homeward) if bound is None else bound


def _is_must_fly_settled(plan: Plan) -> bool:
    covered, most = _must_fly_range(plan)
    return covered >= most


def _ranges(base: Plan, other: Plan) -> tuple[tuple[float, float], tuple[float, float], bool]:
    old, new = base.summary, other.summary
    in_money = old.cost is not None and new.cost is not None
    if _counts_changes(base, other):
        return _range_after_charge(old), _range_after_charge(new), in_money
    return _range(old, in_money), _range(new, in_money), in_money


def _range(summary: Summary, in_money: bool) -> tuple[float, float]:
    """The plan's value and the best that any plan can have. Greater is better."""
    if in_money:
        return -(summary.cost or 0), -(summary.cost_bound or 0)
    return summary.covered, summary.most_coverable


def _range_after_charge(summary: Summary) -> tuple[float, float]:
    return net_value(summary), net_value(summary) + (summary.room_after_charge or 0)


def _change(base: Plan, other: Plan, margin: float = 0) -> str:
    old, new = base.summary, other.summary
    in_money = old.cost is not None and new.cost is not None
    gain = _range(new, in_money)[0] - _range(old, in_money)[0]
    text = _gain(gain if abs(gain) > margin else 0, in_money)
    if not _counts_changes(base, other):
        has_changes = base.problem.revision or other.problem.revision
        return f"{text} Changes are not counted." if has_changes else text
    kept = (old.changes or 0) - (new.changes or 0)
    amount = f"{abs(kept):,} {'more' if kept > 0 else 'fewer'}" if kept else "as many"
    return f"{text} Keeps {amount} of the earlier pairings."


def _gain(gain: float, in_money: bool) -> str:
    if not gain:
        return "Costs the same." if in_money else "Covers as many flights."
    if in_money:
        amount = f"{abs(gain):,.{0 if abs(gain) >= 1 else 2}f}"
        return f"Costs {amount} {'less' if gain > 0 else 'more'}."
    flights = "flight" if abs(gain) == 1 else "flights"
    return f"Covers {abs(gain):,} {'more' if gain > 0 else 'fewer'} {flights}."


def _limit(best: float, in_money: bool, is_charged: bool) -> str:
    if is_charged:
        return f"can make up the difference{_ONCE_COUNTED}"
    return f"costs less than {math.floor(-best):,}" if in_money else f"covers more than {best:,}"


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
    return common, own, [flight.subcontract_cost for flight in problem.schedule.flights]


@dataclass(frozen=True)
class _Setting:
    key: str
    label: str
    text: str
    value: object


def _settings(plan: Plan, keys: Sequence[str]) -> list[_Setting]:
    problem, steering = plan.problem, plan.problem.steering
    flights = problem.schedule.flights
    objective = "least cost" if problem.costs else "most flights"
    settings = [_Setting("objective", "Objective", objective, objective), *_revision(problem)]
    priced = {f: f.subcontract_cost for f in flights if f.subcontract_cost is not None}
    for key, label, members in (
        ("flights", "Flights", flights),
        ("commercial", "Commercial flights", problem.schedule.commercial),
        ("subcontract_cost", "Flights with their own cost", priced),
        ("must_fly", "Must-fly flights", steering.must_fly),
        ("subcontracted", "Already subcontracted", steering.subcontracted),
        ("locked", "Locked pairings", set(steering.locked)),
    ):
        settings.append(_Setting(key, label, f"{len(members):,}", members))
    values, specs, tightened = current_values(problem), Problem.specs(), problem.rules.tightened
    for key in keys:
        spec, law = specs[key], tightened.get(key)
        own = spec.format(values.get(key)) if key in values or Rules.knows(key) else "not used"
        text = f"{own} ({law.section}: {spec.format(law.value)})" if law else own
        settings.append(_Setting(key, spec.label, text, own))
    for key in ("time_limit", "iteration_limit", "seed", "method", "exact"):
        value = getattr(plan.options, key)
        settings.append(_Setting(key, key.replace("_", " ").capitalize(), _option(value), value))
    return settings


def _revision(problem: Problem) -> list[_Setting]:
    revision = problem.revision
    parent = (revision.parent or "an earlier plan") if revision else "nothing"
    now = "none" if revision is None or revision.now is None else format_time(revision.now)
    weight = (
        CHANGE_COST.format(revision.change_cost) if revision and not problem.costs else "not used"
    )
    return [
        _Setting("revision", "Revises", parent, revision and revision.pairings),
        _Setting("now", "Cut-off", now, now),
        _Setting("change_cost", CHANGE_COST.label, weight, weight),
    ]


def _group_rows(problems: Sequence[Problem]) -> Iterator[tuple[_Setting, ...]]:
    """Which groups there are, then each setting that a group of that name has in any problem."""
    yield tuple(map(_groups, problems))
    named = [{g.name: _group_settings(g) for g in problem.crews.groups} for problem in problems]
    for name in dict.fromkeys(name for groups in named for name in groups):
        stated = {key: s for groups in named for key, s in groups.get(name, {}).items()}
        for key, like in stated.items():
            yield tuple(
                groups.get(name, {}).get(key)
                or replace(like, text="not set" if name in groups else "no such group", value=None)
                for groups in named
            )


def _groups(problem: Problem) -> _Setting:
    crews = problem.crews
    names = [group.name for group in crews.groups]
    text = ", ".join(names)
    if crews.groups == (ALL_CREWS,):
        text = "one, for all fleets"
    elif crews.are_made:
        text = f"made by family: {text}"
    return _Setting("groups", "Crew groups", text, set(names))


def _group_settings(group: CrewGroup) -> dict[str, _Setting]:
    """Those that it states."""
    fleets = group.fleets and ", ".join(sorted(group.fleets))
    stated = [
        ("fleets", "Fleets", fleets),
        ("base", "Base", group.base),
        ("pilots", "Pilots", group.pilots and str(group.pilots)),
    ]
    cap = {} if group.max_crews is None else {"max_crews": group.max_crews}
    for key, value in {**cap, **group.rules, **group.costs}.items():
        stated.append((key, Problem.spec(key).label, Problem.spec(key).format(value)))
    return {
        key: _Setting(f"{key}.{group.name}", f"{label} ({group.name})", text, text)
        for key, label, text in stated
        if text
    }


def _option(value: object) -> str:
    if value is None or isinstance(value, bool):
        return {None: "off", True: "yes", False: "no"}[value]
    return f"{value:g}" if isinstance(value, float) else str(value)


def current_values(problem: Problem) -> dict[str, Value]:
    """The value of each key that is worth giving to `Problem.updated` in this problem."""
    keys, groups = rates_in_use(bool(problem.revision)), problem.crews.groups
    rates = {key: getattr(problem.costs, key) for key in keys} if problem.costs else {}
    caps = {g.cap_key: g.max_crews for g in groups if len(groups) > 1 or g.max_crews is not None}
    return {**problem.rules.values(), "max_crews": problem.steering.max_crews, **caps, **rates}
