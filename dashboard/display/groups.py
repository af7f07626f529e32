"""Groups of crews, in words and in a table. All of it may hold the user's own text."""

from collections import Counter

import pandas as pd

from solver.files.exports.group_table import group_rows
from solver.model import Plan, Problem
from solver.model.crews.groups import ALL_CREWS, CrewGroup
from solver.model.crews.warnings import crew_warnings, travel_warnings
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count, listed

_COLUMNS = {
    "Group": "name",
    "Base": "base",
    "Its fleets' flights": "flights",
    "Operated": "covered",
    "Coverage": "coverage",
    "To subcontract": "uncovered",
    "Crews": "crews",
    "Most crews": "max_crews",
    "Pilots": "pilots",
}


def has_groups(problem: Problem) -> bool:
    return problem.crews.groups != (ALL_CREWS,)


def group_names(problem: Problem) -> list[str]:
    """Empty where there is only one, and so nothing to tell apart."""
    groups = problem.crews.groups
    return [group.name for group in groups] if len(groups) > 1 else []


def described(group: CrewGroup) -> str:
    fleets = listed(group.fleets) if group.fleets else "every fleet"
    return f"{group.name}: {' · '.join([fleets, *particulars(group)])}"


def particulars(group: CrewGroup) -> list[str]:
    facts = []
    if group.base:
        facts.append(f"based at {group.base}")
    if group.max_crews is not None:
        facts.append(f"at most {count(group.max_crews, 'crew')}")
    if group.pilots:
        facts.append(f"{count(group.pilots, 'pilot')} each")
    facts += [
        f"own {kind}" for kind, own in (("rules", group.rules), ("rates", group.costs)) if own
    ]
    return facts


def misfits(problem: Problem, with_travel: bool = True) -> list[str]:
    """Where the groups and the schedule do not fit each other."""
    crews = problem.crews
    orphans = Counter(
        crews.fleet_of(f) for f in problem.schedule.flights if not crews.groups_for(f)
    )
    left_out = [] if with_travel else travel_warnings(crews)
    return [in_plain_words(each) for each in crew_warnings(crews) if each not in left_out] + [
        f"No group operates fleet {fleet}: {count(flights, 'flight')} would be subcontracted."
        for fleet, flights in sorted(orphans.items())
    ]


def groups_table(plan: Plan) -> pd.DataFrame:
    """Without the columns that no group fills."""
    return pd.DataFrame(group_rows(plan, _COLUMNS)).dropna(axis="columns", how="all")
