"""The table of a plan's groups. The workbook, the report and the dashboard choose its columns."""

from collections.abc import Mapping

from solver.files.exports.tables import Cell
from solver.model import Costs, Plan, Rules
from solver.model.plan import GroupFigures
from solver.model.settings import Settings, Value


def group_rows(plan: Plan, headers: Mapping[str, str]) -> list[dict[str, Cell]]:
    """A row for each group. `headers` maps each header to a column's name, as in `_row`."""
    rows = (_row(plan, figures) for figures in plan.by_group)
    return [{header: row[name] for header, name in headers.items()} for row in rows]


def _row(plan: Plan, figures: GroupFigures) -> dict[str, Cell]:
    crews, group, flights = plan.problem.crews, figures.group, figures.flights
    rules = crews.own_rules_of(group)
    return {
        "name": group.name,
        "fleets": ", ".join(group.fleets or ["all"]),
        "base": group.base,
        "max_crews": group.max_crews,
        "pilots_each": crews.pilots_of(group),
        "flights": flights,
        "covered": figures.covered,
        "coverage": round(100 * figures.covered / flights, 1) if flights else None,
        "uncovered": sum(crews.may_operate(group, flight) for flight in plan.uncovered),
        "crews": figures.crews,
        "pilots": figures.pilots,
        "rules": _own_settings(Rules, group.rules),
        "rates": _own_settings(Costs, group.costs if plan.problem.costs else {}),
        "regulation": rules.regulation,
        "tightened": "; ".join(
            f"{_own_settings(Rules, {key: law.value})} ({law.section})"
            for key, law in rules.tightened.items()
        ),
    }


def _own_settings(kind: type[Settings], values: Mapping[str, Value]) -> str:
    specs = kind.specs()
    return "; ".join(f"{specs[k].label}: {specs[k].format(value)}" for k, value in values.items())
