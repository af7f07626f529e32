"""Plans side by side, and whether their bounds prove a difference."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from enum import StrEnum

from solver.model import Costs, Flight, Plan, Problem, Rules, Summary
from solver.model.groups import ALL_CREWS, CrewGroup
from solver.model.progress import cost_tolerance
from solver.model.settings import Value
from solver.model.wording import count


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
    """Of the flights that are must-fly in both. This comes before `gain`."""

    @property
    def gain(self) -> float:
        """In the terms of the verdict: money saved, or else flights gained."""
        return self.flights_gained if self.money_saved is None else self.money_saved


@dataclass(frozen=True)
class Difference:
    """A setting that is not the same in all plans, with its value in each as text."""

    key: str
    label: str
    values: tuple[str, ...]


def compare(base: Plan, other: Plan) -> Comparison:
    """A difference is proven when one plan beats the other's bound."""
    old, new = base.summary, other.summary
    before, after = base.problem.schedule.flights, other.problem.schedule.flights
    in_both = set(before) & set(after)
    changed = (set(base.uncovered) ^ set(other.uncovered)) & in_both
    saved = None if old.cost is None or new.cost is None else old.cost - new.cost
    wanted = base.problem.steering.must_fly & other.problem.steering.must_fly & in_both
    gained = len(wanted.intersection(base.uncovered)) - len(wanted.intersection(other.uncovered))
    verdict, explanation = _judge_must_fly(base, other, gained) if gained else _judge(base, other)
    return Comparison(
        verdict=verdict,
        explanation=" ".join([explanation, *_caveats(base.problem, other.problem)]),
        flights_gained=new.covered - old.covered,
        money_saved=saved,
        newly_uncovered=tuple(f for f in other.uncovered if f in changed),
        newly_covered=tuple(f for f in base.uncovered if f in changed),
        added_flights=tuple(f for f in after if f not in in_both),
        removed_flights=tuple(f for f in before if f not in in_both),
        must_fly_gained=gained,
    )


def differences(plans: Sequence[Plan]) -> list[Difference]:
    """The schedules, objectives, rules, rates, demands, search options and groups that differ."""
    problems = [plan.problem for plan in plans]
    windows = sorted({window for problem in problems for window in problem.rules.windows})
    keys = [*Rules.specs(), *(window.key for window in windows), "max_crews", *Costs.specs()]
    rows = [*zip(*(_settings(plan, keys) for plan in plans), strict=True), *_group_rows(problems)]
    found = [
        Difference(row[0].key, row[0].label, tuple(setting.text for setting in row))
        for row in rows
        if any(setting.value != row[0].value for setting in row)
    ]
    # Another name for the same flights is no difference.
    names = tuple(plan.problem.schedule.name or "unnamed" for plan in plans)
    if len(set(names)) > 1 and any(difference.key == "flights" for difference in found):
        found.insert(0, Difference("schedule", "Schedule", names))
    return found


def _judge_must_fly(base: Plan, other: Plan, gained: int) -> tuple[Verdict, str]:
    (old_value, _), (new_value, _), in_money = _ranges(base.summary, other.summary)
    amount = f"{abs(gained):,} {'more' if gained > 0 else 'fewer'}"
    change = f"Flies {amount} of the must-fly flights, which comes first. "
    change += _change(new_value - old_value, in_money)
    if base.problem.steering.must_fly != other.problem.steering.must_fly:
        return Verdict.NOT_COMPARABLE, f"{change} The flights marked as must-fly differ."
    ahead, behind = (other, base) if gained > 0 else (base, other)
    if _must_fly_range(ahead)[0] <= (most := _must_fly_range(behind)[1]):
        return Verdict.MAY_BE_NOISE, f"{change} No bound rules out as many for both."
    proof = f"flies more than {count(most, 'must-fly flight')}"
    if gained > 0:
        return Verdict.PROVEN_BETTER, f"{change} Proven: no plan for the base scenario {proof}."
    return Verdict.PROVEN_WORSE, f"{change} Proven: no plan for this scenario {proof}."


def _judge(base: Plan, other: Plan) -> tuple[Verdict, str]:
    """For plans that fly as many of the must-fly flights that they share."""
    old, new = base.summary, other.summary
    (old_value, old_best), (new_value, new_best), in_money = _ranges(old, new)
    margin = cost_tolerance(max(-old_value, -new_value)) if in_money else 0
    gain = new_value - old_value
    change = _change(gain if abs(gain) > margin else 0, in_money)
    for verdict, beaten, whose, lead, best in (
        (Verdict.PROVEN_BETTER, base, "the base scenario", new_value, old_best),
        (Verdict.PROVEN_WORSE, other, "this scenario", old_value, new_best),
    ):
        if lead > best + margin and not _is_must_fly_settled(beaten):
            why = f"But {whose} may have a plan with more must-fly flights, which would come first."
            return Verdict.MAY_BE_NOISE, f"{change} {why}"
        if lead > best + margin:
            limit = f"{whose}{beaten.summary.assuming} {_limit(best, in_money)}"
            return verdict, f"{change} Proven: no plan for {limit}."
    if (old.cost is None) != (new.cost is None):
        why = "One aims at most flights and the other at least cost, which may be the whole cause."
        return Verdict.NOT_COMPARABLE, f"{change} {why}"
    return _judge_crews(base, other, change, margin)


def _judge_crews(base: Plan, other: Plan, change: str, margin: float) -> tuple[Verdict, str]:
    """For plans with the same objective, of which neither beats the other's bound on it."""
    old, new = base.summary, other.summary
    (old_value, old_best), (new_value, new_best), in_money = _ranges(old, new)
    in_pilots = base.problem.crews.counts_pilots and other.problem.crews.counts_pilots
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
            limit = f"does better, or as well with fewer than {count(fewest, unit)}"
            proof = f"Proven: no plan for {whose}{beaten.summary.assuming} {limit}."
            return verdict, f"{change} {needs}. {proof}"
    if old.gap or new.gap or not (_is_must_fly_settled(base) and _is_must_fly_settled(other)):
        why = "Neither plan beats the other's bound, so this may be search noise."
        return Verdict.MAY_BE_NOISE, f"{change} {why}"
    if saved:
        return (
            Verdict.MAY_BE_NOISE,
            f"{change} {needs}, but no bound on {unit}s proves that it must.",
        )
    if old.has_fewest_crews and new.has_fewest_crews:
        return Verdict.PROVEN_EQUAL, f"{change} Both plans are proven optimal, {unit}s included."
    proven = f"The {'cost' if in_money else 'coverage'} of both is proven optimal."
    return Verdict.PROVEN_EQUAL, f"{change} {proven} They have as many {unit}s; fewer may do."


def _staff(plan: Plan, in_pilots: bool) -> int:
    return sum(map(plan.problem.crews.size_of, plan.pairings)) if in_pilots else len(plan.pairings)


def _must_fly_range(plan: Plan) -> tuple[int, int]:
    """The must-fly flights that the plan has, and the most that any plan can have."""
    problem, bound = plan.problem, plan.summary.must_fly_bound
    wanted = problem.steering.must_fly.intersection(problem.schedule.flights)
    wanted -= problem.steering.subcontracted
    return len(wanted.difference(plan.uncovered)), len(wanted) if bound is None else bound


def _is_must_fly_settled(plan: Plan) -> bool:
    covered, most = _must_fly_range(plan)
    return covered >= most


def _ranges(old: Summary, new: Summary) -> tuple[tuple[float, float], tuple[float, float], bool]:
    in_money = old.cost is not None and new.cost is not None
    return _range(old, in_money), _range(new, in_money), in_money


def _range(summary: Summary, in_money: bool) -> tuple[float, float]:
    """The plan's value and the best that any plan can have. Greater is better."""
    if in_money:
        return -(summary.cost or 0), -(summary.cost_bound or 0)
    return summary.covered, summary.most_coverable


def _change(gain: float, in_money: bool) -> str:
    if not gain:
        return "Costs the same." if in_money else "Covers as many flights."
    if in_money:
        amount = f"{abs(gain):,.{0 if abs(gain) >= 1 else 2}f}"
        return f"Costs {amount} {'less' if gain > 0 else 'more'}."
    flights = "flight" if abs(gain) == 1 else "flights"
    return f"Covers {abs(gain):,} {'more' if gain > 0 else 'fewer'} {flights}."


def _limit(best: float, in_money: bool) -> str:
    return f"costs less than {math.floor(-best):,}" if in_money else f"covers more than {best:,}"


def _caveats(base: Problem, other: Problem) -> list[str]:
    if base.schedule.flights != other.schedule.flights:
        sizes = f"{len(base.schedule):,} and {len(other.schedule):,} flights"
        return [f"The schedules differ ({sizes}), so this is not the effect of the rules alone."]
    if base.costs and other.costs and _prices(base) != _prices(other):
        return ["Each plan is priced at its own rates."]
    return []


def _prices(problem: Problem) -> object:
    crews = problem.crews
    own = {g.name: crews.costs_of(g) for g in crews.groups if crews.costs_of(g) != problem.costs}
    return problem.costs, own, [flight.subcontract_cost for flight in problem.schedule.flights]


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
    settings = [_Setting("objective", "Objective", objective, objective)]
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
    rates, groups = asdict(problem.costs) if problem.costs else {}, problem.crews.groups
    caps = {g.cap_key: g.max_crews for g in groups if len(groups) > 1 or g.max_crews is not None}
    return {**problem.rules.values(), "max_crews": problem.steering.max_crews, **caps, **rates}
