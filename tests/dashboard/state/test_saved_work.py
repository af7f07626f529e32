"""Saved work against damaged files, and against a second server on its workspace."""

import subprocess
import sys
from pathlib import Path

from dashboard.state.saving import saved_work
from dashboard.state.saving.saved_work import SavedWork
from dashboard.state.session_state import SessionState
from dashboard.state.source import Source
from solver.files import clean_csv
from tests.dashboard.helpers import (
    PROBLEM,
    open_app,
    press,
    state,
    stop_server,
    upload,
    words,
)

FLIGHTS = clean_csv(PROBLEM.schedule.flights)


def cut_short(folder):
    """By its last row, so that it still reads as a schedule."""
    [copy] = [path for path in folder.iterdir() if path.read_bytes() == FLIGHTS.encode()]
    copy.write_bytes(clean_csv(PROBLEM.schedule.flights[:-1]).encode())


def test_a_file_that_was_cut_short_is_named_and_an_upload_mends_it(app, workspace):
    upload(app, FLIGHTS)
    state(app).target_percent = 55
    desk = state(app.run()).id
    stop_server()
    cut_short(workspace / "work" / desk)
    app = open_app(desk=desk)
    assert state(app).source.is_sample and "is damaged or missing. Upload" in words(app)
    upload(app, FLIGHTS)
    press(app.run(), "resume_again")
    assert (len(state(app).schedule), state(app).target_percent) == (len(PROBLEM.schedule), 55)
    assert "could not be resumed" not in words(app)


def test_a_file_damaged_under_an_open_tab_is_mended_by_the_next_save(app, workspace):
    upload(app, FLIGHTS)
    cut_short(workspace / "work" / state(app.run()).id)
    state(app).target_percent = 55
    desk = state(app.run()).id
    stop_server()
    assert len(state(open_app(desk=desk)).schedule) == len(PROBLEM.schedule)


def test_a_damaged_copy_of_a_try_is_made_good_from_its_scenario(solved, workspace):
    work = state(solved)
    stop_server()
    [copy] = [p for p in (workspace / "work" / work.id).iterdir() if p.read_bytes()[:2] == b"x\x9c"]
    copy.write_bytes(b"")
    assert [each.plan for each in state(open_app(desk=work.id)).meeting.tries] == [work.plan]


def saved_by(server, percent):
    work = SessionState(source=Source.sample(), target_percent=percent)
    server.save(work)
    assert not work.save_fault
    return work


def test_a_second_server_leaves_the_first_ones_work_alone(workspace, monkeypatch):
    monkeypatch.setattr(saved_work, "_MOST_KEPT", 1)
    first, second = SavedWork(workspace), SavedWork(workspace)
    live = saved_by(first, 11)
    assert second.resumable() == []
    second.forget(live.id)
    copy = second.load(live.id)
    assert copy.target_percent == 11
    copy.target_percent = 22
    second.save(copy)
    assert [work.id for work in second.resumable()] == [copy.id]
    assert first.load(live.id).target_percent == 11

    first.release()
    assert second.load(live.id).id == live.id
    assert first.resumable() == []
    second.release()


SAVE_AND_WAIT = """
import sys
from pathlib import Path
from dashboard.state.saving.saved_work import SavedWork
from dashboard.state.session_state import SessionState
server = SavedWork(Path(sys.argv[1]))
server.save(SessionState(id="live"))
print("saved", flush=True)
sys.stdin.read()
"""


def test_the_work_of_a_server_that_was_killed_is_offered(workspace):
    command, pipe = [sys.executable, "-c", SAVE_AND_WAIT, workspace], subprocess.PIPE
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], stdin=pipe, stdout=pipe) as first:
        assert first.stdout.readline().strip() == b"saved"
        assert SavedWork(workspace).resumable() == []
        first.kill()
    assert [work.id for work in SavedWork(workspace).resumable()] == ["live"]
