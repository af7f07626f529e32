import os

import pytest

from solver.model import SolveOptions, cores


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": "1600000 100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
    ],
)
def test_the_cores_are_within_the_affinity_and_the_quota(tmp_path, monkeypatch, files, expected):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cores, "_CGROUP", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert cores.usable_cores() == expected


def test_threads_from_a_larger_machine_are_cut_down_unless_they_decide_the_plan(monkeypatch):
    monkeypatch.setattr(cores, "usable_cores", lambda: 2)
    assert cores.within_cores(SolveOptions(threads=16)).threads == 2
    assert cores.within_cores(SolveOptions(threads=1)).threads == 1
    assert cores.within_cores(SolveOptions(iteration_limit=5, threads=16)).threads == 16
