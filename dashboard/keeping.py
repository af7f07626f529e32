"""Saving plans as scenarios, and putting saved ones back on screen."""

from dataclasses import replace

from dashboard.desk import Desk
from dashboard.services import services
from solver.model import Plan, Problem, Rules
from solver.whatif import Store, StoreError

_MOST_CHANGES_IN_A_NAME = 3


def store() -> Store:
    return Store(services().workspace)


def keep(desk: Desk, plan: Plan, name: str | None = None) -> None:
    """Make `plan` the desk's own, and save it. A store at fault does not cost the plan."""
    desk.adopt(plan)
    services().saved_work.save(desk)
    services().explanations.of(plan)
    try:
        store().save(plan, name or scenario_name(plan.problem))
        desk.store_fault = ""
    except StoreError as error:
        desk.store_fault = str(error)


def show_instead(desk: Desk, plan: Plan) -> None:
    """Put a plan's settings on screen. Work that no scenario holds is saved to be resumed."""
    desk.displaced = ""
    if not desk.is_untouched and not (desk.plan and desk.plan.problem == desk.problem):
        earlier = replace(desk.copy(), saved=(), session="")
        services().desks.keep(earlier)
        services().saved_work.save(earlier)
        desk.displaced = earlier.id
    desk.show(plan)


def reopen(desk: Desk, plan: Plan) -> None:
    show_instead(desk, plan)
    desk.adopt(plan)
    desk.search = replace(
        desk.search,
        method=plan.options.method,
        seed=plan.options.seed,
        exact=plan.options.exact,
        break_arcs=plan.options.break_arcs,
    )


def scenario_name(problem: Problem) -> str:
    specs, rules = Rules.specs(), problem.rules
    changes = [
        f"{specs[key].label}: {specs[key].format(getattr(rules, key))}"
        for key in rules.differences(Rules())
    ]
    if problem.steering.max_crews is not None:
        changes.insert(0, f"At most {problem.steering.max_crews} crews")
    if problem.costs:
        changes.insert(0, "Least cost")
    more = len(changes) - _MOST_CHANGES_IN_A_NAME
    name = "; ".join(changes[:_MOST_CHANGES_IN_A_NAME]) or "Default rules"
    return f"{name}; and {more} more" if more > 0 else name
