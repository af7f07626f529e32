"""The workbook's sheets of rules and of groups. A regulation adds columns to both."""

from solver.files.exports.group_table import group_rows
from solver.files.exports.tables import Cell, Table
from solver.model import Plan, Rules, Steering
from solver.model.costs import rates_in_use
from solver.model.credit_hours import has_pay
from solver.model.settings import Settings
from solver.model.text.wording import count

_RULES = ["Rule", "Value used", "Default", "The default is", "Key"]
_FLOOR = ["Your value", "The regulation's limit", "Section"]
_GROUPS = {
    "Group": "name",
    "Fleets": "fleets",
    "Base": "base",
    "Most crews": "max_crews",
    "Pilots in a crew": "pilots_each",
    "Flights it may operate": "flights",
    "Flights covered": "covered",
    "Coverage (%)": "coverage",
    "Crews": "crews",
    "Pilots": "pilots",
    "Its own rules": "rules",
    "Its own rates": "rates",
}
_REGULATED = {"Regulation": "regulation", "Tightened by it": "tightened"}


def rules_table(plan: Plan) -> Table:
    """The common rules in force, the rates, the demands, the period and the links."""
    problem, rules = plan.problem, plan.problem.rules
    rows = _settings_rows(rules.in_force)
    if rules.floor:
        rows = [[*row, *_floor_cells(rules, str(row[-1]))] for row in rows]
    others = _settings_rows(problem.costs) if problem.costs else []
    in_use = rates_in_use(bool(problem.revision), has_pay(problem.crews))
    others = [row for row in others if row[-1] in in_use]
    if problem.steering.max_crews is not None:
        others.append(["Most crews", f"{problem.steering.max_crews} crews", "off", "", "max_crews"])
    others += _demand_rows(problem.steering)
    if problem.schedule.days:
        others.append(["Period", problem.schedule.period, "every flight", "", ""])
    if problem.links:
        others.append(["Your own links", count(len(problem.links), "link"), "none", "", ""])
    added = _FLOOR if rules.floor else []
    return Table(_RULES + added, rows + [[*row, *[""] * len(added)] for row in others])


def groups_table(plan: Plan) -> Table:
    crews = plan.problem.crews
    is_regulated = any(crews.rules_of(group).floor for group in crews.groups)
    headers = _GROUPS | (_REGULATED if is_regulated else {})
    return Table(list(headers), [list(row.values()) for row in group_rows(plan, headers)])


def _settings_rows(given: Settings) -> list[list[Cell]]:
    specs, defaults = given.specs(), type(given)().values()
    return [
        [spec.label, spec.format(value), spec.format(defaults.get(key)), spec.source, key]
        for key, value in given.values().items()
        for spec in [specs[key]]
    ]


def _demand_rows(steering: Steering) -> list[list[Cell]]:
    demands = [
        ("Must fly", steering.must_fly, "flight"),
        ("Already subcontracted", steering.subcontracted, "flight"),
        ("Locked", steering.locked, "pairing"),
    ]
    return [[name, count(len(of), noun), "none", "", ""] for name, of, noun in demands if of]


def _floor_cells(rules: Rules, key: str) -> list[Cell]:
    spec, law = Rules.specs()[key], rules.floor.get(key)
    limit = [spec.format(law.value), law.section] if law else ["", ""]
    return [spec.format(rules.value(key)), *limit]
