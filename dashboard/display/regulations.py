"""Regulations, in words and in a table. A line may hold a group's name, as the user typed it."""

import pandas as pd

from solver.model import Rules
from solver.model.crews import Crews
from solver.model.regulations import REGULATIONS


def regulation_title(name: str) -> str:
    return REGULATIONS[name].title if name in REGULATIONS else "None"


def regulations_applied(crews: Crews) -> list[str]:
    """One line, or one for each group if they differ."""
    names = {group.name: crews.rules_of(group).regulation for group in crews.groups}
    if len(shared := set(names.values())) == 1:
        return [_applied(shared.pop())]
    return [f"{group}: {_applied(name)}" for group, name in names.items()]


def floor_table(rules: Rules) -> pd.DataFrame:
    """The values that the regulation tightens."""
    specs = rules.specs()
    return pd.DataFrame(
        {
            "Rule": specs[key].label,
            "Yours": specs[key].format(rules.value(key)),
            "In force": specs[key].format(law.value),
            "Section": law.section,
        }
        for key, law in rules.tightened.items()
    )


def lacks_report_time(rules: Rules) -> bool:
    return bool(rules.floor) and not rules.report_minutes


def _applied(name: str) -> str:
    if regulation := REGULATIONS.get(name):
        return f"Regulation applied: {regulation.title}, after {regulation.after}."
    return "No regulation is applied: only your own rules, which may allow what the law does not."
