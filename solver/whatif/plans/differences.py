"""The settings in which some plans differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from solver.model import Plan, Problem, Rules
from solver.model.costs import rates_in_use
from solver.model.credit_hours import has_pay
from solver.model.crews.groups import ALL_CREWS, CrewGroup
from solver.model.crews.links import ends_of
from solver.model.flights.clock import format_time
from solver.model.revision.revision import CHANGE_COST, NOTICE
from solver.model.settings import Value


@dataclass(frozen=True)
class Difference:
    """A setting that is not the same in all plans, with its value in each as text."""

    key: str
    """A key of `Problem.updated`, or a name such as "flights"."""
    label: str
    """The setting's name on screen."""
    values: tuple[str, ...]
    """One for each plan."""
    differs: tuple[bool, ...] = field(default=(), compare=False)
    """Whether each differs from the first. Equal text may hide that, as in two sets of 5 marks."""


def differences(plans: Sequence[Plan]) -> list[Difference]:
    """What differs among `plans`, in their schedules, periods, settings, links or search."""
    problems = [plan.problem for plan in plans]
    windows = sorted({window for problem in problems for window in problem.rules.windows})
    rates = rates_in_use(is_revision=True, has_pay=any(has_pay(each.crews) for each in problems))
    keys = [*Rules.specs(), *(window.key for window in windows), "max_crews", *rates]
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
    days = problem.schedule.days
    settings.append(_Setting("period", "Period", str(days or "every flight"), days))
    links = {(ends_of(link), link.minutes, link.cost) for link in problem.links}
    priced = {f: f.subcontract_cost for f in flights if f.subcontract_cost is not None}
    for key, label, members in (
        ("flights", "Flights", flights),
        ("margins", "Flights around the period", problem.schedule.margins),
        ("links", "Your own links", links),
        ("commercial", "Commercial flights", problem.schedule.commercial),
        ("subcontract_cost", "Flights with their own cost", priced),
        ("must_fly", "Must-fly flights", steering.must_fly),
        ("subcontracted", "Already subcontracted", steering.subcontracted),
        ("awards", "Awarded flights", steering.awards),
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
    notice = NOTICE.format(revision.notice if revision and revision.now is not None else 0)
    unavailable = ", ".join(sorted(revision.unavailable if revision else ())) or "none"
    terms = "an earlier release's" if revision and revision.has_early_terms else "the present ones"
    return [
        _Setting("revision", "Revises", parent, revision and revision.pairings),
        _Setting("now", "Cut-off", now, now),
        _Setting("change_cost", CHANGE_COST.label, weight, weight),
        _Setting("notice", NOTICE.label, notice, notice),
        _Setting("unavailable", "Unavailable crews", unavailable, unavailable),
        _Setting("terms", "Terms of revising", terms, terms),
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
    keys, groups = rates_in_use(bool(problem.revision), has_pay=True), problem.crews.groups
    rates = {key: getattr(problem.costs, key) for key in keys} if problem.costs else {}
    caps = {g.cap_key: g.max_crews for g in groups if len(groups) > 1 or g.max_crews is not None}
    return {**problem.rules.values(), "max_crews": problem.steering.max_crews, **caps, **rates}
