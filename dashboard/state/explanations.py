"""The reason and lot of each uncovered flight, worked out in the background once for a plan."""

import threading
from collections import OrderedDict
from concurrent.futures import Future, ThreadPoolExecutor

from solver.model import Flight, Plan
from solver.whatif.uncovered.annotations import subcontract_columns

Columns = dict[str, dict[Flight, str]]

_SECONDS = 4
_MOST_PLANS = 50


class Explanations:
    def __init__(self) -> None:
        self._worker = ThreadPoolExecutor(1, "explain")
        self._stop, self._lock = threading.Event(), threading.Lock()
        # Holding the plan keeps its id from being reused.
        self._by_plan: OrderedDict[int, tuple[Plan, Future[Columns]]] = OrderedDict()

    def of(self, plan: Plan) -> Future[Columns]:
        with self._lock:
            if id(plan) not in self._by_plan:
                future = self._worker.submit(subcontract_columns, plan, _SECONDS, self._stop)
                self._by_plan[id(plan)] = plan, future
                if len(self._by_plan) > _MOST_PLANS:
                    self._by_plan.popitem(last=False)
            return self._by_plan[id(plan)][1]

    def shut_down(self) -> None:
        self._stop.set()
        self._worker.shutdown(cancel_futures=True)
