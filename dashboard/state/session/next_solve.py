"""What Solve would do with what is on screen, or why it cannot."""

from dataclasses import replace

from dashboard.state.drafts import EFFORTS
from dashboard.state.link_table import link_faults, links_in
from dashboard.state.revising import Base, carries_on, later, usual_cut_off
from dashboard.state.scenario_ids import is_revised_by
from dashboard.state.session.contents import LEAST_COST, Contents
from solver.model import (
    Costs,
    Flight,
    InputError,
    Link,
    Plan,
    Problem,
    Revision,
    SolveOptions,
)
from solver.model.costs import rates_in_use
from solver.model.sameness import is_same_problem
from solver.whatif.plans.mistakes import refuse_mistakes
from solver.whatif.plans.revising import cut_off_of, new_revision


class NextSolve(Contents):
    """It only reads the state."""

    @property
    def problem(self) -> Problem | None:
        """What Solve would solve now. None while there is an obstacle."""
        if self.schedule is None or self.obstacles:
            return None
        costs = self.costs.build() if self.objective == LEAST_COST else None
        rules, groups = self.rules.build(), self.crews.build()
        links = links_in(self.links)
        return Problem(self.schedule, rules, self.steering, costs, groups, self.revision, links)

    @property
    def options(self) -> SolveOptions:
        options = self.search.options()
        return (
            replace(options, time_limit=EFFORTS[self.search.brief_effort])
            if self.is_brief
            else options
        )

    @property
    def is_brief(self) -> bool:
        """Whether Solve uses the separate effort for revisions and meetings."""
        return self.is_in_meeting or self.revision is not None

    @property
    def repairable(self) -> Base | None:
        """The issued plan, if the flights on screen are its own or carry on from them."""
        plan, scenario, schedule = self.issued.plan, self.issued.scenario, self.schedule
        if self.terms.is_for_open_plan and not self.issued.key:
            plan, scenario = self.plan, self.lineage.own
        if not (plan and schedule and carries_on(plan.problem.schedule, schedule)):
            return None
        # The samples have flight numbers in common, and yet nothing to do with each other.
        told = plan.problem.schedule.flights
        if self.source.is_sample and set(schedule.flights).isdisjoint(told):
            return None
        return Base(plan, scenario)

    @property
    def base(self) -> Base | None:
        """The plan that Solve would repair now."""
        return None if self.terms.is_afresh else self.repairable

    @property
    def standing_revision(self) -> Revision | None:
        """With nothing issued to repair, an open plan that is a repair still keeps its past."""
        plan = self.plan_at_hand
        return plan.problem.revision if plan and not self.repairable else None

    @property
    def revision(self) -> Revision | None:
        """The terms of the repair that Solve would make now."""
        terms, base, schedule = self.terms, self.base, self.schedule
        if base and schedule:
            now = usual_cut_off(base.plan, schedule) if terms.now is None else terms.now
            now_or_later, sick = later(now, cut_off_of(base.plan)), self.newly_unavailable
            return new_revision(
                base.plan, now_or_later, terms.change_cost, base.name, terms.notice, sick
            )
        if not terms.is_afresh and (standing := self.standing_revision):
            return replace(standing, change_cost=terms.change_cost)
        return None

    @property
    def newly_unavailable(self) -> list[str]:
        """The issued plan's crews that have been reported unavailable since."""
        if not (base := self.base):
            return []
        earlier = base.plan.problem.revision
        news = self.unavailable - earlier.unavailable if earlier else self.unavailable
        return [crew for crew in base.plan.pairing_ids if crew in news]

    def is_proposal(self, plan: Plan | None) -> bool:
        """Whether `plan` is a repair of the plan that is issued now."""
        issued = self.issued
        return bool(
            plan and issued.plan and not issued.is_of(plan) and is_revised_by(issued.plan, plan)
        )

    @property
    def unused_rates(self) -> set[str]:
        """Rates that the next solve ignores, and that forms hide. One at fault stays in view."""
        offered = rates_in_use(bool(self.revision), has_pay=True)
        return set(Costs.specs()).difference(offered, self.costs.faults)

    @property
    def obstacles(self) -> list[str]:
        """Why there is nothing to solve."""
        found = []
        if self.schedule is None:
            found.append("The flights cannot be read yet. The Flights page says why.")
        if self.issued.fault and not self.terms.is_afresh:
            found.append(self.issued.fault)
        if refusal := self._refusal_to_revise:
            found.append(refusal)
        found += dict.fromkeys(self.rules.faults.values())
        if self.objective == LEAST_COST:
            found += dict.fromkeys(self.costs.faults.values())
        faults = self.crew_faults
        found += [
            f"On the Crews page, row {number}: {faults[row.id]}"
            for number, row in enumerate(self.crews.rows or (), start=1)
            if row.id in faults
        ]
        found += [f"On the Crews page, link {n}: {why}" for n, why in self.link_faults.items()]
        return found

    @property
    def _refusal_to_revise(self) -> str:
        """Why the revision cannot be made, such as a cut-off long after every flight, or ""."""
        if (base := self.base) and self.schedule:
            try:
                if revision := self.revision:
                    refuse_mistakes(base.plan, revision, self.schedule)
            except InputError as error:
                return str(error)
        return ""

    @property
    def crew_faults(self) -> dict[int, str]:
        return self.crews.faults(self.source, self.rules.build())

    @property
    def link_faults(self) -> dict[int, str]:
        return link_faults(self.links, self.own_airports) if self.links else {}

    @property
    def own_airports(self) -> set[str]:
        """The codes that the flights and the bases use, and the open plan's links."""
        flights = (*self.schedule.all_flights, *self.schedule.commercial) if self.schedule else ()
        # A plan made elsewhere may have a link to an airport that no list has.
        routes: list[Flight | Link] = [*flights, *(self.plan.problem.links if self.plan else ())]
        codes = {code for route in routes for code in (route.origin, route.destination)}
        return {code.strip().upper() for code in (*codes, *(r.base for r in self.crews.rows or ()))}

    def has_solved(self) -> bool:
        """Whether the plan is for just what is on screen."""
        plan, problem = self.plan, self.problem
        if plan and problem and self.is_proposal(plan):
            problem = self.problem_beside(plan)
        return bool(plan and problem and is_same_problem(plan.problem, problem))

    def problem_beside(self, plan: Plan) -> Problem | None:
        """`problem`, to compare with `plan`'s. Neither issuing nor the clock outdates a plan."""
        problem, own = self.problem, plan.problem.revision
        if not (problem and problem.revision and self.base):
            return problem
        if not (own and self.is_proposal(plan)):
            return replace(problem, revision=own)
        if self.terms.now is None and later(own.now, problem.revision.now) == problem.revision.now:
            return replace(problem, revision=replace(problem.revision, now=own.now))
        return problem
