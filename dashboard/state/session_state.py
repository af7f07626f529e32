"""One browser tab's work. It lives on the server, so that it survives a refresh."""

import secrets
import threading
from collections import OrderedDict
from dataclasses import dataclass, field, fields, replace
from typing import Annotated, Any, Self

from dashboard.state.bidding import Bidding
from dashboard.state.crew_table import CrewTable, Row
from dashboard.state.drafts import EFFORTS, Draft, Search
from dashboard.state.fields import (
    Mutable,
    NotCopied,
    Saved,
    Undoable,
    WithPlan,
    called,
    fields_with,
    value_to_keep,
)
from dashboard.state.flight_edits.edits import Edits, applied, edited_schedule, moves
from dashboard.state.flight_edits.pending import PendingEdit, carried_edits
from dashboard.state.issued import Issue
from dashboard.state.jobs import Job
from dashboard.state.link_table import LinkRows, link_faults, link_rows, links_in
from dashboard.state.marks import (
    carried,
    described,
    locks_on_edits,
    merged,
    on_schedule,
    regrouped,
    still_cleared,
    through_edits,
    without,
)
from dashboard.state.meeting import Meeting
from dashboard.state.revising import Base, Lineage, Terms, carries_on, later, usual_cut_off
from dashboard.state.saving.saved_bidding import BIDDING
from dashboard.state.saving.saved_edits import FLIGHT_EDITS, PENDING_EDITS
from dashboard.state.saving.saved_values import (
    CREW_IDS,
    CREWS,
    DEMANDS,
    LINKS,
    MEETING,
    PLAIN,
    PLAN,
    SOURCE,
    TERMS,
    form,
    record,
)
from dashboard.state.scenario_ids import is_revised_by
from dashboard.state.source import Source
from dashboard.state.undo import UndoStack, changed_demands, changed_settings
from solver.files.plans.plan_json import schedule_to_dict
from solver.model import (
    Costs,
    Flight,
    InputError,
    Link,
    Plan,
    Problem,
    Revision,
    Rules,
    Schedule,
    SolveOptions,
    Steering,
)
from solver.model.costs import rates_in_use
from solver.model.sameness import is_same_problem
from solver.model.text.wording import count
from solver.whatif import Forced, Point, Relaxation
from solver.whatif.plans.mistakes import refuse_mistakes
from solver.whatif.plans.revising import cut_off_of, new_revision

MOST_FLIGHTS, LEAST_COST = OBJECTIVES = ("Most flights", "Least cost")
_MOST_STATES = 200


@dataclass(eq=False)
class SessionState:
    """Each field says how it is saved, undone and copied. `fields.py` explains the terms."""

    id: Annotated[str, NotCopied()] = field(default_factory=lambda: secrets.token_urlsafe(9))
    session: str = ""
    """The Streamlit session that last used this state."""

    source: Annotated[Source, SOURCE] = field(default_factory=Source)
    last_readable: Annotated[Source | None, SOURCE] = None
    """While `source` cannot be read: the earlier files, whose flights `steering` still names."""
    flight_edits: Annotated[Edits, FLIGHT_EDITS, Undoable(called("the flights"))] = ()
    pending_edits: Annotated[
        tuple[PendingEdit, ...], PENDING_EDITS, Undoable(called("the earlier edits"))
    ] = ()
    """Edits that were made before these files were loaded. They are not in force."""
    steering: Annotated[Steering, DEMANDS, Undoable(changed_demands)] = field(
        default_factory=Steering
    )
    """The planner's demands: marks (must fly, subcontracted), locks, and the cap on crews."""
    set_aside: Annotated[Steering, DEMANDS, Undoable(lambda _old, _new: [])] = field(
        default_factory=Steering
    )
    """Demands that are not in force: their flights are gone, or the open scenario lacks them."""
    cleared: Annotated[Steering, DEMANDS] = field(default_factory=Steering)
    """Marks in a file that the planner has unticked, so that reading it again leaves them off."""
    mark_news: Annotated[list[str], Mutable()] = field(default_factory=list)
    """A line for each demand that the latest upload moved, dropped or brought back."""
    displaced: str = ""
    """The id under which unsolved work was saved when an opened scenario took its place."""
    rules: Annotated[Draft, form(Rules), Mutable(), Undoable(changed_settings, "values")] = field(
        default_factory=lambda: Draft(Rules)
    )
    costs: Annotated[Draft, form(Costs), Mutable(), Undoable(changed_settings, "values")] = field(
        default_factory=lambda: Draft(Costs)
    )
    crews: Annotated[CrewTable, CREWS, Mutable(), Undoable(called("the groups"), "rows")] = field(
        default_factory=CrewTable
    )
    links: Annotated[LinkRows, LINKS, Undoable(called("the links"))] = ()
    objective: Annotated[str, PLAIN, Undoable(called("the objective"))] = MOST_FLIGHTS
    target_percent: Annotated[int, PLAIN] = 80
    search: Annotated[Search, record(Search), Mutable()] = field(default_factory=Search)
    terms: Annotated[Terms, TERMS, WithPlan()] = field(default_factory=Terms)
    unavailable: Annotated[frozenset[str], CREW_IDS, Undoable(called("who is unavailable"))] = (
        frozenset()
    )
    """The ids of crews reported unavailable. `newly_unavailable` has those that are news."""
    bidding: Annotated[Bidding, BIDDING, Undoable(called("the quotes"))] = field(
        default_factory=Bidding
    )
    issued: Issue = field(default_factory=Issue)
    """The workspace's issued plan, as this tab last showed it."""
    issue_fault: Annotated[str, NotCopied()] = ""
    """Why the tab's last attempt to issue a plan, or to undo that, failed."""
    fitted: tuple[object, ...] = ()
    """The upload and the plan that `fit_upload` last saw."""

    job: Annotated[Job | None, NotCopied()] = None
    """The latest job, running or not."""
    plan: Annotated[Plan | None, PLAN, WithPlan()] = None
    """The open plan: the one that the pages show."""
    lineage: Annotated[Lineage, record(Lineage), WithPlan()] = field(default_factory=Lineage)
    previous_plan: Plan | None = None
    """The plan that was open before, if it is for the same flights."""
    store_fault: str = ""
    meeting: Annotated[Meeting, MEETING, Mutable()] = field(default_factory=Meeting)
    undo: Annotated[UndoStack, NotCopied()] = field(default_factory=UndoStack)
    sweep: list[Point] = field(default_factory=list)
    trade_off: list[Point] = field(default_factory=list)
    ranking: list[Relaxation] = field(default_factory=list)
    forced: tuple[Plan, Flight, Forced] | None = None
    """The latest "force this flight in": the plan, the flight, and the answer."""
    choices: Annotated[dict[str, Any], Mutable()] = field(default_factory=dict)
    """Filters and selections, by widget key."""
    saved: dict[str, object] = field(default_factory=dict)
    """`work` as it was last saved, or as it began."""
    save_fault: str = ""
    is_untouched: bool = True

    @classmethod
    def with_sample(cls) -> Self:
        state = cls()
        state.load(Source.sample())
        state.saved = state.work
        return state

    @property
    def work(self) -> dict[str, object]:
        """The fields that are saved, as they are now. Comparing two of these shows any change."""
        return {name: value_to_keep(self, name) for name in fields_with(SessionState, Saved)}

    @property
    def schedule(self) -> Schedule | None:
        """The flights of the files, as edited. None while the files cannot be read."""
        return edited_schedule(self.source, self.flight_edits)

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
        """Whether Solve uses the separate effort for revisions and meetings, at first Quick."""
        return self.is_in_meeting or self.revision is not None

    @property
    def plan_at_hand(self) -> Plan | None:
        """The open plan, if it is for the flights on screen."""
        return self.plan_for(self.schedule) if self.schedule else None

    @property
    def is_in_meeting(self) -> bool:
        return self.meeting.is_open and self.plan_at_hand is not None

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

    @property
    def description(self) -> str:
        """A line for the list of work to resume, like "march.csv · 2 marks · a plan"."""
        marks = len(self.steering.must_fly) + len(self.steering.subcontracted)
        counts = {
            "changed rule": len(self.rules.changed),
            "changed rate": len(self.costs.changed),
            "crew group": len(self.crews.rows or ()),
            "link": sum(map(any, self.links)),
            "edited flight": len(self.flight_edits),
            "mark": marks,
            "returned file": len(self.bidding.files),
            "lock": len(self.steering.locked),
        }
        facts = [count(number, noun) for noun, number in counts.items() if number]
        title = self.schedule.title if self.schedule else self.source.name
        return " · ".join([title, *facts, *(["a plan"] if self.plan else [])])

    @property
    def given_away(self) -> frozenset[Flight]:
        """Flights marked as subcontracted, even since the last solve or in `set_aside`."""
        return self.steering.subcontracted | self.set_aside.subcontracted

    @property
    def is_busy(self) -> bool:
        return self.job is not None and self.job.is_active

    def load(self, source: Source) -> None:
        """Take the flights from these files. Edits, marks and locks stay with their flights."""
        if source.schedule is None:
            self._take_files(source)
            return
        old = self.last_readable or self.source
        edits = carried_edits(self.flight_edits, self.pending_edits, old, source)
        self.edit_flights(edits.held)
        self.flight_edits, self.pending_edits = (), edits.pending
        self._take_files(source)
        self.edit_flights(edits.in_force)

    def edit_flights(self, edits: Edits, more_moves: dict[Flight, Flight] | None = None) -> None:
        """Put just these edits in force, or raise `InputError`. Marks and locks follow.

        `more_moves` is for an added flight that gets new times.
        """
        files = (self.last_readable or self.source).schedule
        if files and edits != self.flight_edits:
            old, new = applied(self.flight_edits, files), applied(edits, files)
            moved = moves(self.flight_edits, edits) | (more_moves or {})
            self.steering, self.set_aside = through_edits(
                self.steering, self.set_aside, old, new, moved
            )
        self.flight_edits = edits

    def _take_files(self, source: Source) -> None:
        old = self.last_readable or self.source
        self.crews.follow(self.source, source)
        self.source, self.last_readable = source, None
        if old.schedule is None:
            self.steering = merged(self.steering, source.steering)
        elif source.schedule is None:
            self.last_readable = old
        else:
            # A lock that is set aside although its flights are here came from opening another
            # scenario. Only the planner puts it back. The rest return when their flights do.
            left = Steering(locked=on_schedule(self.set_aside, old.schedule).locked)
            waiting = without(self.set_aside, left)
            demands = merged(self.steering, waiting)
            self.cleared = still_cleared(self._unticked(old), old, source)
            self.steering, missing, self.mark_news = carried(demands, self.cleared, old, source)
            moved, lost, _ = carried(left, self.cleared, old, source)
            self.set_aside = merged(missing, Steering(locked=moved.locked + lost.locked))
            returned = described(without(waiting, self.set_aside))
            self.mark_news += [f"{line} is in force again" for line in returned]
            self._reconsider(old, source)

    def _unticked(self, source: Source) -> Steering:
        """The marks of these files, and of earlier ones, that the planner has taken off."""
        return without(merged(self.cleared, source.steering), merged(self.steering, self.set_aside))

    def _reconsider(self, old: Source, new: Source) -> None:
        """A meeting is about one schedule, so other flights end it."""
        if old.schedule and new.schedule and old.schedule.flights != new.schedule.flights:
            self.meeting.is_open = False

    def demand(self, demands: Steering) -> None:
        """Add marks and locks, setting aside those whose flights are not on screen."""
        fitting = on_schedule(demands, self.schedule) if self.schedule else Steering()
        self.steering = merged(self.steering, fitting)
        self.set_aside = without(merged(self.set_aside, demands), fitting)

    def mark(self, flight: Flight, name: str, is_ticked: bool) -> None:
        """`name` is a key of `MARKS`. A tick clears the flight's other mark, even if set aside."""
        one = frozenset([flight])
        mark = Steering(must_fly=one) if name == "must_fly" else Steering(subcontracted=one)
        taken_off = Steering(one, one) if is_ticked else mark
        others = replace(without(self.steering, taken_off), max_crews=self.steering.max_crews)
        self.steering = merged(others, mark) if is_ticked else others
        self.set_aside = without(self.set_aside, taken_off)

    def rename_locks(self, row: Row, name: str) -> None:
        """Make locks follow a renamed group, unless another row has its old or its new name."""
        old, new = row.name.strip(), name.strip()
        others = {each.name.strip() for each in self.crews.shown(self.source) if each.id != row.id}
        if others & {old, new}:
            return
        self.steering = regrouped(self.steering, old, new)
        self.set_aside = regrouped(self.set_aside, old, new)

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

    def plan_for(self, schedule: Schedule) -> Plan | None:
        """The current plan, if it is for these flights."""
        plan = self.plan
        return plan if plan and plan.problem.schedule.flights == schedule.flights else None

    def copy(self) -> Self:
        """A state for a duplicated tab. The job stays with the original."""
        names = {each.name for each in fields(self)} - fields_with(SessionState, NotCopied).keys()
        return type(self)(**{name: value_to_keep(self, name) for name in names})


class SessionStates:
    """The states of open and recently closed tabs."""

    def __init__(self, most: int = _MOST_STATES) -> None:
        self._most = most
        self._states: OrderedDict[str, SessionState] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, state_id: str) -> SessionState | None:
        return self._states.get(state_id)

    def keep(self, state: SessionState) -> None:
        """Note that `state` is in use, and forget the idle ones that were used longest ago."""
        with self._lock:
            self._states[state.id] = state
            self._states.move_to_end(state.id)
            for old in list(self._states.values())[: -self._most]:
                if not old.is_busy:
                    del self._states[old.id]
