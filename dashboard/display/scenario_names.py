"""The name that a scenario gets until the planner gives it one."""

from dashboard.display.groups import particulars
from dashboard.display.tries import what_changed
from dashboard.display.wording import value_on_screen
from solver.model import Plan, Problem, Rules
from solver.model.crews.groups import ALL_CREWS
from solver.model.text.wording import count, listed

_MOST_CHANGES_IN_A_NAME = 3
_COME_WITH_A_REVISION = ("schedule", "flights", "period", "margins")


def first_name(problem: Problem) -> str:
    """For the first plan on its flights: how its settings differ from the defaults."""
    return _joined(_against_defaults(problem)) or "Default rules"


def name_after(before: Plan, number: int | None, plan: Plan) -> str:
    """What differs from the plan before, whose scenario is `number`: "Longest duty: 12 hours"."""
    changes = what_changed(before, plan)
    if "groups" in changes:  # Their names will do, without a line like base.777 for each setting.
        changes = {key: text for key, text in changes.items() if "." not in key}
    if "revision" in changes:
        changes = {key: text for key, text in changes.items() if key not in _COME_WITH_A_REVISION}
        if plan.problem.revision is None or before.problem.revision is None:
            changes.pop("change_cost", None)
        changes["revision"] = "Repair" if plan.problem.revision else "Planned afresh"
    keys = sorted(changes, key=lambda key: (key != "revision", key != "regulation"))
    same = f"As scenario {number}" if number else "The same settings"
    again = "" if before.is_imported else " again"
    return _joined([changes[key] for key in keys]) or f"{same}, solved{again}"


def _joined(changes: list[str]) -> str:
    name = "; ".join(changes[:_MOST_CHANGES_IN_A_NAME])
    more = len(changes) - _MOST_CHANGES_IN_A_NAME
    return f"{name}; and {more} more" if more > 0 else name


def _against_defaults(problem: Problem) -> list[str]:
    specs, rules = Rules.specs(), problem.rules
    changes = [
        f"{specs[key].label}: {value_on_screen(key, rules.value(key))}"
        for key in sorted(rules.differences(Rules()), key=lambda key: key != "regulation")
    ]
    changes += _group_changes(problem)
    if problem.links:
        changes.append(count(len(problem.links), "own link"))
    if problem.steering.max_crews is not None:
        changes.insert(0, f"At most {problem.steering.max_crews} crews")
    if problem.costs:
        changes.insert(0, "Least cost")
    if problem.revision:
        changes.insert(0, "Repair")
    return changes


def _group_changes(problem: Problem) -> list[str]:
    """How the groups differ from the default, which is one for each family of aircraft."""
    families = Problem(problem.schedule).crews.groups
    changed = [group for group in problem.crews.groups if group not in families]
    if changed == [ALL_CREWS]:
        return ["Fleets mixed"]
    if not changed and len(problem.crews.groups) < len(families):
        return [f"Only {listed([group.name for group in problem.crews.groups])} crews"]
    return [f"{group.name} ({', '.join(particulars(group)) or 'own fleets'})" for group in changed]
