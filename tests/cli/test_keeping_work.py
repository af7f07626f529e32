"""Signals, open files and earlier results."""

import json
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future

import pytest

from sample_data import SAMPLES
from solver import engine
from solver.cli import sweep_folder
from solver.cli.exits import stop_on_interrupt
from solver.engine import compiling
from solver.whatif.sweeps import workers
from tests.cli.helpers import INPUTS, SOLVE, SWEEP, rows
from tests.folders import files_in, hold_open

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def before_each_point(monkeypatch):
    """Points run one at a time, and each first calls the given function with its cap on crews."""

    def arrange(action):
        def solve(problem, options, **rest):
            action(problem.steering.max_crews, rest["stop"])
            return engine.solve(problem, options, **rest)

        monkeypatch.setattr(workers, "solve", solve)
        monkeypatch.setattr(workers, "usable_cores", lambda: 1)

    return arrange


@posix
@pytest.mark.parametrize(
    ("name", "is_heard"),
    [
        ("SIGINT", True),
        pytest.param("SIGTERM", True, marks=pytest.mark.slow),
        pytest.param("SIGHUP", False, marks=pytest.mark.slow),
    ],
)
def test_a_signal_writes_the_best_plan_so_far(tmp_path, name, is_heard):
    command = [sys.executable, "-m", "solver.cli", "solve", next(iter(SAMPLES.values()))]
    with subprocess.Popen(
        [*command, "--out", tmp_path],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),  # Even under nohup.
    ) as run:
        next(line for line in run.stdout if "Choosing pairings" in line)
        if not is_heard:
            run.stdout.close()
        run.send_signal(getattr(signal, name))
        if is_heard:
            assert "Traceback" not in run.stdout.read()
        run.wait()
    summary = json.loads((tmp_path / "plan.json").read_text())["summary"]
    assert (run.returncode, summary["stop_reason"]) == (0, "stopped")
    assert summary["covered"] > 0


@posix
def test_nohup_is_respected():
    previous = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        with stop_on_interrupt() as stop:
            signal.raise_signal(signal.SIGHUP)
    finally:
        signal.signal(signal.SIGHUP, previous)
    assert not stop.is_set()


@pytest.mark.parametrize(
    "line",
    [
        f"{SOLVE} --out out",
        f"{SOLVE} --out out --warm-start out/plan.json --lock P01",
        f"{SWEEP} max_crews=3,4,5",
        f"count {INPUTS}",
    ],
)
def test_ctrl_c_while_compiling_changes_nothing(crewplan, out, monkeypatch, line):
    crewplan(f"{SOLVE} --out out")
    crewplan(f"{SWEEP} max_crews=1,2")
    before = files_in(out)

    def never_done(options):
        signal.raise_signal(signal.SIGINT)
        return Future()

    monkeypatch.setattr(compiling, "compile_kernels", never_done)
    status, printed, err = crewplan(line)
    assert (status, printed, files_in(out)) == (130, "", before)
    assert "No file was changed" in err


def test_any_open_output_is_refused_before_solving(crewplan, out, monkeypatch):
    crewplan(f"{SOLVE} --out out")
    before, held = files_in(out), hold_open(monkeypatch)
    monkeypatch.setattr(engine, "solve", None)
    assert len(before) == 6
    for name in before:
        held.add(out / name)
        status, _, err = crewplan(f"{SOLVE} --out out")
        assert status == 2 and f"{name} cannot be written" in err
        held.clear()
    assert files_in(out) == before


def test_a_sweep_replaces_the_whole_of_an_earlier_one(crewplan, out):
    crewplan(f"{SWEEP} max_crews=1,2,3")
    (out / "plan-606.json").write_text("The planner's own")
    assert crewplan(f"{SWEEP} min_span_days=99,0")[0] == 0
    assert set(files_in(out)) == {"sweep.csv", "plan-002.json", "plan-606.json"}


def test_a_failed_point_shows_in_the_exit_status(crewplan, out, before_each_point):
    before_each_point(lambda cap, _: 1 / (cap - 2))
    status, printed, _ = crewplan(f"{SWEEP} max_crews=1,2")
    assert status == 1 and "Solved 1 of 2 combinations, 1 failed" in printed
    before = files_in(out)
    status, printed, _ = crewplan(f"{SWEEP} max_crews=2")
    assert (status, files_in(out)) == (1, before) and "earlier sweep in out is kept" in printed


@pytest.mark.slow
def test_the_largest_sweep_is_cancelled_with_little_work(
    crewplan, out, before_each_point, monkeypatch
):
    def terminate(cap, stop):
        if cap == 2:
            signal.raise_signal(signal.SIGTERM)
            assert stop.wait(60)

    before_each_point(terminate)
    tables, real = [], sweep_folder.sweep_csv
    monkeypatch.setattr(sweep_folder, "_SECONDS_BETWEEN_SAVES", 600)
    monkeypatch.setattr(sweep_folder, "sweep_csv", lambda p: tables.append(p) or real(p))
    status, _, err = crewplan(f"{SWEEP} max_crews={','.join(map(str, range(1, 2501)))}")
    assert (status, len(tables)) == (0, 1) and len(err.splitlines()) < 10
    first, _, *rest = (row["status"] for row in rows(out / "sweep.csv"))
    assert (first, rest) == ("solved", ["cancelled"] * 2498)


@pytest.mark.parametrize("is_closed_again", [True, False])
def test_a_sweep_survives_an_open_table(
    crewplan, out, before_each_point, monkeypatch, is_closed_again
):
    held, warned, saved = hold_open(monkeypatch), threading.Event(), threading.Event()
    real = sweep_folder.replace_together

    def open_the_table(cap, _):
        if cap == 2:
            assert saved.wait(60)
            held.add(out / "sweep.csv")
        if cap == 3:
            assert warned.wait(60)
            if is_closed_again:
                held.clear()

    before_each_point(open_the_table)
    monkeypatch.setattr(sweep_folder, "_SECONDS_BETWEEN_SAVES", 0.01)
    monkeypatch.setattr(sweep_folder, "say", lambda _: warned.set())
    monkeypatch.setattr(sweep_folder, "replace_together", lambda *a: (real(*a), saved.set()))
    status, _, err = crewplan(f"{SWEEP} max_crews=1,2,3")
    [table] = out.glob("sweep.csv" if is_closed_again else "new-results-*/sweep.csv")
    assert status == (0 if is_closed_again else 2)
    assert is_closed_again or table.parent.name in err
    assert [(out / row["plan"]).is_file() for row in rows(table)] == [True] * 3


def test_an_earlier_sweep_that_is_open_stays_whole(crewplan, out, monkeypatch):
    crewplan(f"{SWEEP} max_crews=1,2")
    before = files_in(out)
    hold_open(monkeypatch, out / "sweep.csv")
    assert crewplan(f"{SWEEP} max_crews=3")[0] == 2
    [spare] = out.glob("new-results-*")
    assert (files_in(out), set(files_in(spare))) == (before, {"sweep.csv", "plan-001.json"})
