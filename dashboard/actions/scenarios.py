"""Saving plans as scenarios, and putting saved ones back on screen."""

from collections.abc import Iterable
from dataclasses import replace

from dashboard.display.groups import particulars
from dashboard.display.wording import value_on_screen
from dashboard.state.meeting import Try
from dashboard.state.revising import Lineage
from dashboard.state.scenario_ids import is_revised_by, scenario_of
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan, Problem, Rules
from solver.model.crews.groups import ALL_CREWS
from solver.model.text.wording import listed
from solver.whatif import Scenario, Store, StoreError

_MOST_CHANGES_IN_A_NAME = 3


def store() -> Store:
    return Store(services().workspace)


def open_scenario(state: SessionState) -> Scenario | None:
    """That of the open plan. None if the store lacks it, or is at fault."""
    try:
        return scenario_of(store(), state.lineage.own, state.plan) if state.plan else None
    except StoreError:
        return None


def scenario_numbers(tries: Iterable[Try]) -> dict[Try, int]:
    """For those that the store still has."""
    try:
        saved = store()
    except StoreError:
        return {}
    return {t: found.id for t in tries if (found := scenario_of(saved, t.lineage.own, t.plan))}


def keep(state: SessionState, plan: Plan, name: str | None = None) -> None:
    """Make `plan` the tab's own, and save it. A store at fault does not cost the plan."""
    parent = _true_parent(state.parent_of(plan), plan)
    state.adopt(plan, Lineage(None, parent))
    services().saved_work.save(state)
    services().explanations.of(plan)
    try:
        scenario = store().save(plan, name or scenario_name(plan.problem), parent=parent)
    except StoreError as error:
        state.store_fault = str(error)
    else:
        state.lineage, state.store_fault = Lineage(scenario.id, parent), ""
    state.meeting.add(plan, state.lineage)
    services().saved_work.save(state)


def _true_parent(number: int | None, plan: Plan) -> int | None:
    """None if the store was replaced, so that the id is now another plan's."""
    try:
        if number and not is_revised_by(store().load(number), plan):
            return None
    except InputError:  # A parent that was deleted keeps its id.
        pass
    return number


def show_instead(state: SessionState, plan: Plan) -> None:
    """Put a plan's settings on screen. Work that no scenario holds is saved to be resumed."""
    state.displaced = ""
    if not state.is_untouched and not state.has_solved():
        earlier = replace(state.copy(), saved=(), session="")
        services().states.keep(earlier)
        services().saved_work.save(earlier)
        state.displaced = earlier.id
    state.show(plan)


def reopen(state: SessionState, plan: Plan, scenario: Scenario | None = None) -> None:
    show_instead(state, plan)
    state.adopt(plan, Lineage(scenario.id, scenario.parent) if scenario else Lineage())
    state.meeting.add(plan, state.lineage)
    state.search = replace(
        state.search,
        method=plan.options.method,
        seed=plan.options.seed,
        exact=plan.options.exact,
        break_arcs=plan.options.break_arcs,
    )


def scenario_name(problem: Problem) -> str:
    specs, rules = Rules.specs(), problem.rules
    changes = [
        f"{specs[key].label}: {value_on_screen(key, rules.value(key))}"
        for key in sorted(rules.differences(Rules()), key=lambda key: key != "regulation")
    ]
    changes[:0] = _group_changes(problem)
    if problem.steering.max_crews is not None:
        changes.insert(0, f"At most {problem.steering.max_crews} crews")
    if problem.costs:
        changes.insert(0, "Least cost")
    if problem.revision:
        changes.insert(0, "Revision")
    more = len(changes) - _MOST_CHANGES_IN_A_NAME
    name = "; ".join(changes[:_MOST_CHANGES_IN_A_NAME]) or "Default rules"
    return f"{name}; and {more} more" if more > 0 else name


def _group_changes(problem: Problem) -> list[str]:
    """How the groups differ from those that are made without being asked."""
    families = Problem(problem.schedule).crews.groups
    changed = [group for group in problem.crews.groups if group not in families]
    if changed == [ALL_CREWS]:
        return ["Fleets mixed"]
    if not changed and len(problem.crews.groups) < len(families):
        return [f"Only {listed([group.name for group in problem.crews.groups])} crews"]
    return [f"{group.name} ({', '.join(particulars(group)) or 'own fleets'})" for group in changed]
