"""The reason for each uncovered flight, worked out in the background once for a plan."""

import threading
from collections import OrderedDict
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from solver.model import Flight, Plan
from solver.model.text.plain_words import in_plain_words
from solver.whatif import Reason, explain_uncovered
from solver.whatif.exporting import columns_for
from solver.whatif.uncovered.caution import caution_for
from solver.whatif.uncovered.forcing import obstacle_to_forcing
from solver.whatif.uncovered.summary import Finding, sum_up

Columns = dict[str, dict[Flight, str]]
Reasons = dict[Flight, Reason]

_SECONDS = 4
_MOST_PLANS = 50


class _Search(NamedTuple):
    plan: Plan
    """Held because searches are keyed by `id(plan)`, which Python reuses once a plan is freed."""
    reasons: Future[Reasons]
    obstacles: dict[Flight, str]


class Explanations:
    def __init__(self) -> None:
        self._worker = ThreadPoolExecutor(1, "explain")
        self._stop, self._lock = threading.Event(), threading.Lock()
        self._by_plan: OrderedDict[int, _Search] = OrderedDict()

    def columns(self, plan: Plan, longest_wait_hours: float) -> Columns:
        """Each uncovered flight's reason and lot, in words. It blocks like `findings`."""
        return columns_for(plan, self.reasons(plan).result(), longest_wait_hours)

    def reasons(self, plan: Plan) -> Future[Reasons]:
        """Why each flight is uncovered, as data. The first call starts the search."""
        return self._search(plan).reasons

    def findings(self, plan: Plan) -> list[Finding]:
        """The reasons summed up by cause. It blocks until they have been worked out."""
        return sum_up(self.reasons(plan).result())

    def caution(self, plan: Plan) -> str:
        """The warning that real crews could shorten the list, or "". It blocks like `findings`."""
        return in_plain_words(caution_for(plan, self.reasons(plan).result()) or "")

    def obstacle(self, plan: Plan, flight: Flight) -> str:
        """What stops `flight` from being forced in. It can be slow, so it is found on demand."""
        search = self._search(plan)
        if flight not in search.obstacles:
            reason = search.reasons.result()[flight]
            search.obstacles[flight] = obstacle_to_forcing(plan, flight, reason)
        return search.obstacles[flight]

    def shut_down(self) -> None:
        self._stop.set()
        self._worker.shutdown(cancel_futures=True)

    def _search(self, plan: Plan) -> _Search:
        with self._lock:
            if id(plan) not in self._by_plan:
                reasons = self._worker.submit(explain_uncovered, plan, _SECONDS, self._stop)
                self._by_plan[id(plan)] = _Search(plan, reasons, {})
                if len(self._by_plan) > _MOST_PLANS:
                    self._by_plan.popitem(last=False)
            return self._by_plan[id(plan)]
