"""Background jobs. They outlive reruns and browser sessions, and never call Streamlit."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from enum import Enum, auto
from typing import Any

from solver.model import InputError
from solver.model.cores import usable_cores

_log = logging.getLogger(__name__)


class JobState(Enum):
    QUEUED = auto()
    RUNNING = auto()
    DONE = auto()
    FAILED = auto()
    CANCELLED = auto()
    """Stopped before it began."""


class Job:
    """A piece of work, such as a solve or a sweep.

    `work` is given the job: it should end soon after `job.stop` is set, and may pass records to
    `job.report` for pages to show. `on_done` is given the result, in the worker's thread, even if
    no browser is watching.
    """

    def __init__(
        self,
        title: str,
        work: Callable[["Job"], Any],
        on_done: Callable[[Any], None] | None = None,
    ) -> None:
        self.title = title
        self.state = JobState.QUEUED
        self.stop = threading.Event()
        self.cores = 1
        """Its share of the machine, which `Jobs` sets as it starts."""
        self.result: Any = None
        self.failure = ""
        self._work, self._on_done = work, on_done
        self._reports: list[Any] = []
        self._lock = threading.Lock()
        self._ended = threading.Event()

    @property
    def is_active(self) -> bool:
        return self.state in (JobState.QUEUED, JobState.RUNNING)

    @property
    def reports(self) -> list[Any]:
        """The records so far, as a copy that the worker does not change."""
        return self._reports.copy()

    def report(self, record: Any) -> None:
        self._reports.append(record)

    def request_stop(self) -> None:
        with self._lock:
            self.stop.set()
            if self.state is JobState.QUEUED:
                self._end(JobState.CANCELLED)

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the job ended in time."""
        return self._ended.wait(seconds)

    def run(self) -> None:
        with self._lock:
            if self.state is not JobState.QUEUED:
                return
            self.state = JobState.RUNNING
        try:
            self.result = self._work(self)
            if self._on_done:
                self._on_done(self.result)
        except InputError as error:
            self.failure = str(error)
        except Exception as error:
            _log.exception("%s failed", self.title)
            self.failure = f"{type(error).__name__}: {error}"
        self._end(JobState.FAILED if self.failure else JobState.DONE)

    def _end(self, state: JobState) -> None:
        self.state = state
        self._ended.set()


class Jobs:
    """Every tab's jobs. At most one runs for each core, and the rest wait their turn."""

    def __init__(self, slots: int | None = None) -> None:
        self.slots = slots or usable_cores()
        self._workers = ThreadPoolExecutor(self.slots, thread_name_prefix="job")
        self._jobs: list[Job] = []
        self._lock = threading.Lock()

    def submit(self, job: Job) -> Job:
        with self._lock:
            self._jobs = [*self._active(), job]
            self._workers.submit(self._run, job)
        return job

    def place_in_queue(self, job: Job) -> int:
        """1 for the next job to start; 0 for a job that is not waiting for a core."""
        waiting = self._active()[self.slots :]
        return waiting.index(job) + 1 if job in waiting and job.state is JobState.QUEUED else 0

    def shut_down(self) -> None:
        """Stop every job, and wait for them to end."""
        # Last first, so that no waiting job takes the core that a stopped one gives up.
        for job in reversed(self._jobs):
            job.request_stop()
        self._workers.shutdown()

    def _run(self, job: Job) -> None:
        """A search cannot change its threads, so a job keeps the share that it began with."""
        job.cores = max(1, self.slots // max(1, len(self._active())))
        job.run()

    def _active(self) -> list[Job]:
        return [job for job in self._jobs if job.is_active]
