import json

import pytest

from solver.cli import options
from solver.whatif.sweeps import workers
from tests.cli.helpers import INPUTS, SOLVE, SWEEP


@pytest.fixture
def machine(monkeypatch):
    def with_cores(cores):
        for module in (options, workers):
            monkeypatch.setattr(module, "usable_cores", lambda: cores)

    return with_cores


def saved(path):
    return json.loads(path.read_text())


@pytest.mark.parametrize(
    ("flags", "threads"),
    [
        ("", 6),
        ("--threads 3", 3),
        ("--iteration-limit 5", 2),
        ("--iteration-limit 5 --threads 4", 4),
    ],
)
def test_solve_uses_the_cores_unless_told_otherwise(crewplan, tmp_path, machine, flags, threads):
    machine(6)
    assert crewplan(f"solve {INPUTS} --out out --max-crews 0 {flags}")[0] == 0
    assert saved(tmp_path / "out/plan.json")["options"]["threads"] == threads


def test_revise_and_the_trade_off_take_threads_and_refuse_none(crewplan, tmp_path):
    crewplan(f"{SOLVE} --out out")
    flags = "--iteration-limit 5 --threads 3"
    crewplan(f"trade-off out/plan.json --out curve {flags}")
    crewplan(f"revise flights.csv --plan out/plan.json --set max_duty_hours=3 --out new {flags}")
    for name in ("curve/plan-001.json", "new/plan.json"):
        assert saved(tmp_path / name)["options"]["threads"] == 3
    status, _, err = crewplan(f"{SOLVE} --out out --threads 0")
    assert status == 2 and "--threads" in err


def test_a_sweeps_points_share_the_cores(crewplan, tmp_path, machine):
    machine(7)
    crewplan(f"sweep {INPUTS} --out out --max-crews 0 --vary max_duty_hours=10,12")
    assert [saved(tmp_path / f"out/plan-00{n}.json")["options"]["threads"] for n in (1, 2)] == [
        3,
        3,
    ]


def test_a_sweep_with_an_iteration_limit_runs_alike_on_any_machine(crewplan, machine, monkeypatch):
    def solve(problem, options, warm_start, stop):
        runs.append((problem.steering.max_crews, options, warm_start and warm_start.pairings))
        return real(problem, options, warm_start=warm_start, stop=stop)

    real, runs = workers.solve, []
    monkeypatch.setattr(workers, "solve", solve)
    for cores in (1, 16):
        machine(cores)
        crewplan(f"{SWEEP} max_crews=1,2,3")
    assert len(runs) == 6 and runs[:3] == runs[3:]
