"""Finding a tab's state again, as after a refresh."""

import threading
from collections import OrderedDict

from dashboard.state.session_state import SessionState

_MOST_STATES = 200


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
