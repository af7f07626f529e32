"""How the flights on screen differ from those of the issued plan."""

from dashboard.parts.revision.choice import ask_whether_to_revise
from dashboard.state.session_state import SessionState


def show_against_issued(state: SessionState) -> None:
    ask_whether_to_revise(state)
