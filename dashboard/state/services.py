"""What all browser tabs share, for as long as the server runs."""

import os
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from dashboard.state.explanations import Explanations
from dashboard.state.issued import IssuedPlans
from dashboard.state.jobs import Jobs
from dashboard.state.saving.saved_work import SavedWork
from dashboard.state.session.open_tabs import SessionStates
from solver.whatif import default_workspace

WORKSPACE_VARIABLE = "CREWPLAN_WORKSPACE"


@dataclass(frozen=True)
class Services:
    workspace: Path
    """The folder for saved work. It may not exist yet."""
    saved_work: SavedWork
    issued: IssuedPlans
    jobs: Jobs = field(default_factory=Jobs)
    states: SessionStates = field(default_factory=SessionStates)
    explanations: Explanations = field(default_factory=Explanations)

    def shut_down(self) -> None:
        self.jobs.shut_down()
        self.explanations.shut_down()
        self.saved_work.release()


@cache
def services() -> Services:
    """Cached here, since a browser can clear Streamlit's own cache while jobs are running."""
    workspace = Path(os.environ.get(WORKSPACE_VARIABLE) or default_workspace())
    return Services(workspace, SavedWork(workspace), IssuedPlans(workspace))
