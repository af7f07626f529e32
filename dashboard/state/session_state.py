"""One browser tab's work. It lives on the server, so that it survives a refresh."""

from dataclasses import replace
from typing import Self

from dashboard.state.flight_edits.pending import carried_edits
from dashboard.state.link_table import link_rows
from dashboard.state.marks import (
    locks_on_edits,
    merged,
    without,
)
from dashboard.state.revising import Lineage, usual_cut_off
from dashboard.state.session.contents import LEAST_COST, MOST_FLIGHTS
from dashboard.state.session.flights_and_marks import FlightsAndMarks
from dashboard.state.session.next_solve import NextSolve
from dashboard.state.source import Source
from solver.files.plans.plan_json import schedule_to_dict
from solver.model import (
    Plan,
)


class SessionState(NextSolve, FlightsAndMarks):
    """The whole of a tab's state. Its own part is putting a plan on screen."""

    @classmethod
    def with_sample(cls) -> Self:
        state = cls()
        state.load(Source.sample())
        state.saved = state.work
        return state

    def take_terms_of(self, plan: Plan) -> None:
        """A proposal's cut-off is kept only if it is still ahead, so the past stays closed."""
        revision = plan.problem.revision
        self.terms = replace(self.terms, now=None, is_for_open_plan=False)
        if self.issued.is_of(plan):
            self.terms = replace(self.terms, is_afresh=False)
        elif revision:
            self.terms = self.terms.as_in(revision)
            if self.issued.plan and self.is_proposal(plan):
                self.unavailable = revision.unavailable
                if (revision.now or 0) > usual_cut_off(self.issued.plan, plan.problem.schedule):
                    self.terms = replace(self.terms, now=revision.now)

    def show(self, plan: Plan) -> None:
        """Put on screen the settings of a plan that comes from elsewhere, such as a saved one."""
        problem = plan.problem
        if not self.schedule or schedule_to_dict(problem.schedule) != schedule_to_dict(
            self.schedule
        ):
            old, given = self.last_readable or self.source, Source.given(problem.schedule)
            edits = carried_edits(self.flight_edits, self.pending_edits, old, given)
            self.edit_flights(edits.held)
            self.cleared = self._unticked(old)
            self.source, self.last_readable = given, None
            self.flight_edits, self.pending_edits = (), edits.pending
        before, self.mark_news = merged(self.steering, self.set_aside), []
        self.steering = merged(problem.steering, locks_on_edits(plan))
        self.set_aside = without(before, self.steering)
        self.take_terms_of(plan)
        self.rules.fill(problem.rules)
        self.crews.fill(None if problem.groups == self.source.families else problem.groups)
        self.links = link_rows(problem.links)
        self.objective = LEAST_COST if problem.costs else MOST_FLIGHTS
        if problem.costs:
            self.costs.fill(problem.costs)

    def adopt(self, plan: Plan, lineage: Lineage) -> None:
        self.previous_plan = self.plan_for(plan.problem.schedule)
        self.plan, self.lineage = plan, lineage
        self.terms = replace(self.terms, is_for_open_plan=False)

    def parent_of(self, plan: Plan) -> int | None:
        """The scenario that a new plan repairs: the issued one, or the open one's parent."""
        revision, own = plan.problem.revision, self.plan and self.plan.problem.revision
        if revision and (base := self.repairable) and revision.parent == base.name:
            return base.scenario
        return self.lineage.parent if revision and own and revision.parent == own.parent else None
