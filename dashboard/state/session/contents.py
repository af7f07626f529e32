"""What a browser tab holds."""

import secrets
from dataclasses import dataclass, field, fields
from typing import Annotated, Any, Self

from dashboard.state.bidding import Bidding
from dashboard.state.crew_table import CrewTable
from dashboard.state.drafts import Draft, Search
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
from dashboard.state.flight_edits.edits import Edits, edited_schedule
from dashboard.state.flight_edits.pending import PendingEdit
from dashboard.state.issued import Issue
from dashboard.state.jobs import Job
from dashboard.state.link_table import LinkRows
from dashboard.state.meeting import Meeting
from dashboard.state.revising import Lineage, Terms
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
from dashboard.state.source import Source
from dashboard.state.undo import UndoStack, changed_demands, changed_settings
from solver.model import (
    Costs,
    Flight,
    Plan,
    Rules,
    Schedule,
    Steering,
)
from solver.model.text.wording import count
from solver.whatif import Forced, Point, Relaxation

MOST_FLIGHTS, LEAST_COST = OBJECTIVES = ("Most flights", "Least cost")


@dataclass(eq=False)
class Contents:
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
    control: tuple[Plan, Plan] | None = None
    """The plan of the latest remedy, and what the same effort gave with the rules from before."""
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

    @property
    def work(self) -> dict[str, object]:
        """The fields that are saved, as they are now. Comparing two of these shows any change."""
        return {name: value_to_keep(self, name) for name in fields_with(Contents, Saved)}

    @property
    def schedule(self) -> Schedule | None:
        """The flights of the files, as edited. None while the files cannot be read."""
        return edited_schedule(self.source, self.flight_edits)

    @property
    def plan_at_hand(self) -> Plan | None:
        """The open plan, if it is for the flights on screen."""
        return self.plan_for(self.schedule) if self.schedule else None

    @property
    def is_in_meeting(self) -> bool:
        return self.meeting.is_open and self.plan_at_hand is not None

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

    def plan_for(self, schedule: Schedule) -> Plan | None:
        """The current plan, if it is for these flights."""
        plan = self.plan
        return plan if plan and plan.problem.schedule.flights == schedule.flights else None

    def copy(self) -> Self:
        """A state for a duplicated tab. The job stays with the original."""
        names = {each.name for each in fields(self)} - fields_with(Contents, NotCopied).keys()
        return type(self)(**{name: value_to_keep(self, name) for name in names})
