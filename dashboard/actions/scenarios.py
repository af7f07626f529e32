"""Saving plans as scenarios, and putting saved ones back on screen."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from dashboard.display.scenario_names import first_name, name_after
from dashboard.state.meeting import Try
from dashboard.state.revising import Lineage
from dashboard.state.scenario_ids import is_of, is_revised_by, scenario_of
from dashboard.state.services import services
from dashboard.state.session_state import SessionState
from solver.model import InputError, Plan
from solver.model.sameness import is_same_problem
from solver.whatif import Scenario, Store, StoreError


def store() -> Store:
    return Store(services().workspace)


def open_scenario(state: SessionState) -> Scenario | None:
    """The open plan's scenario. None if the store lacks it, or cannot be read."""
    try:
        return scenario_of(store(), state.lineage.own, state.plan) if state.plan else None
    except StoreError:
        return None


def scenario_numbers(tries: Iterable[Try]) -> dict[Try, int]:
    """The scenario of each try that the store still has."""
    try:
        saved = store()
    except StoreError:
        return {}
    return {t: found.id for t in tries if (found := scenario_of(saved, t.lineage.own, t.plan))}


def try_numbers(tries: Iterable[Try]) -> dict[Try, int]:
    """Each try goes by its scenario's number, even after that scenario is deleted.

    A try has none if it was never stored, or if a new store gave its number to another plan.
    """
    holders = {each.lineage.own: each for each in tries if each.lineage.own}
    numbers = {each: number for number, each in holders.items()}
    with suppress(StoreError):
        saved = store()
        for number, each in holders.items():
            with suppress(InputError):
                if not is_of(saved.get(number), each.plan):
                    del numbers[each]
    return numbers


def keep(state: SessionState, plan: Plan, name: str | None = None) -> None:
    """Make `plan` the open plan, and save it as a scenario. It stays open if that fails."""
    name = name or _default_name(state, plan)
    parent = _true_parent(state.parent_of(plan), plan)
    state.adopt(plan, Lineage(None, parent))
    services().saved_work.save(state)
    services().explanations.reasons(plan)
    try:
        scenario = store().save(plan, name, parent=parent)
    except StoreError as error:
        state.store_fault = str(error)
    else:
        state.lineage, state.store_fault = Lineage(scenario.id, parent), ""
    state.meeting.add(plan, state.lineage)
    services().saved_work.save(state)


def _default_name(state: SessionState, plan: Plan) -> str:
    before = state.plan if plan.problem.revision else state.plan_for(plan.problem.schedule)
    if before is None:
        return first_name(plan.problem)
    scenario = open_scenario(state)
    return name_after(before, scenario.id if scenario else None, plan)


def _true_parent(number: int | None, plan: Plan) -> int | None:
    """`number`, or None if the store was replaced and that id is now another plan's."""
    try:
        if number and not is_revised_by(store().load(number), plan):
            return None
    except InputError:  # A parent that was deleted keeps its id.
        pass
    return number


def show_instead(state: SessionState, plan: Plan) -> None:
    """Put a plan's settings on screen. Work that no scenario holds is saved to be resumed."""
    state.displaced = ""
    if not state.is_untouched and _has_unsolved_work(state):
        earlier = replace(state.copy(), saved={}, session="")
        services().states.keep(earlier)
        services().saved_work.save(earlier)
        state.displaced = earlier.id
    state.show(plan)


def _has_unsolved_work(state: SessionState) -> bool:
    plan = state.plan
    problem = plan and state.problem_beside(plan)
    return not (plan and problem and is_same_problem(plan.problem, problem))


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
