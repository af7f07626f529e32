"""A kill at any step of replacing the results, and what the next command makes of it."""

import os
import shutil
import threading
import warnings
from itertools import count
from pathlib import Path

import pytest

from solver.files import load_plan, plan_json
from solver.files.disk import atomic, folder_lock
from solver.files.disk.atomic import mend_folder, prepare_folder, replace_together
from solver.model import InputError
from tests import revisions
from tests.folders import files_in

OLD = {"plan.json": b'"old"', "pairings.csv": b"old", "changes.csv": b"old"}
NEW = {"plan.json": b'"new"', "report.html": b"new", "pairings.csv": b"new"}


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(atomic, "_SECONDS_TO_WATCH", 0)


def filled(folder, files):
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


def left_by_kills(folder, action):
    """Copies of the folder before and after each step of `action`: all that a kill could leave."""
    copies, is_copying = [], False

    def copy():
        nonlocal is_copying
        if not is_copying:
            is_copying = True
            copies.append(shutil.copytree(folder, Path(f"{folder}-{len(copies)}")))
            is_copying = False

    def watched(real):
        def step(*arguments, **options):
            copy()
            return real(*arguments, **options)

        return step

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "unlink", "rmdir", "mkdir", "fsync", "close"):
            patch.setattr(os, name, watched(getattr(os, name)))
        action(folder)
    copy()
    return copies


def mended(folder):
    """What was said."""
    with warnings.catch_warnings(record=True, action="always") as said:
        mend_folder(folder)
    return " ".join(str(each.message) for each in said)


def shown(folder):
    return {name: content for name, content in files_in(folder).items() if name[0] != "."}


def assert_is_mended(folder, old):
    before, said = shown(folder), mended(folder)
    assert files_in(folder) in (old, NEW) and len(list(folder.iterdir())) == len(files_in(folder))
    if said or before != files_in(folder):
        assert ("now finished" if files_in(folder) == NEW else "now undone") in said
    assert mended(folder) == ""
    return files_in(folder) == NEW


def replace_all(folder):
    replace_together(folder, NEW, ["changes.csv"])


@pytest.mark.parametrize("old", [OLD, {}])
def test_a_kill_at_any_step_is_finished_or_undone(tmp_path, old):
    killed = left_by_kills(filled(tmp_path / "out", old), replace_all)
    assert any(shown(each) not in (old, NEW) for each in killed)
    finished = [assert_is_mended(each, old) for each in killed]
    assert finished == sorted(finished) and set(finished) == {False, True}


def test_so_is_a_kill_while_a_failure_is_undone(tmp_path, monkeypatch):
    real = Path.replace

    def replace(source, target):
        if source.parts[-2:] == ("new", "pairings.csv") and target.parent.name == "out":
            raise OSError(5, "Input/output error")
        real(source, target)

    def fail(folder):
        with pytest.raises(InputError, match=r"pairings\.csv cannot be written"):
            replace_all(folder)

    monkeypatch.setattr(Path, "replace", replace)
    finished = [
        assert_is_mended(each, OLD) for each in left_by_kills(filled(tmp_path / "out", OLD), fail)
    ]
    assert any(finished) and not finished[-1]


def as_earlier_releases_did(folder):
    numbers = count()
    hidden = {
        (name, side): folder / f".{name}.{next(numbers):08x}.{side}"
        for side, names in (("partial", NEW), ("old", [n for n in OLD if (folder / n).exists()]))
        for name in names
    }
    aside = [name for name, side in hidden if side == "old"]
    for name, content in NEW.items():
        with hidden[name, "partial"].open("xb") as file:
            os.fsync(file.fileno())
            file.write(content)
    for name in aside:
        (folder / name).replace(hidden[name, "old"])
    for name in NEW:
        hidden[name, "partial"].replace(folder / name)
    for name in aside:
        hidden[name, "old"].unlink()


@pytest.mark.parametrize("old", [OLD, {}, {"pairings.csv": b"old"}])
def test_so_is_a_kill_of_an_earlier_release(tmp_path, old):
    killed = left_by_kills(filled(tmp_path / "out", old), as_earlier_releases_did)
    assert {assert_is_mended(each, old) for each in killed} == {False, True}


@pytest.mark.parametrize("replace", [replace_all, as_earlier_releases_did])
def test_so_is_a_kill_while_mending(tmp_path, replace):
    killed = left_by_kills(filled(tmp_path / "out", OLD), replace)
    broken = [each for each in killed if shown(each) not in (OLD, NEW)]
    again = [copy for each in broken for copy in left_by_kills(each, mended)]
    assert {assert_is_mended(each, OLD) for each in again} == {False, True}


@pytest.mark.parametrize("replace", [replace_all, as_earlier_releases_did])
def test_files_written_since_the_kill_stay_and_nothing_is_lost(tmp_path, replace):
    killed = left_by_kills(filled(tmp_path / "out", OLD), replace)
    folder = next(each for each in killed if not shown(each))
    (folder / "plan.json").write_text("later")
    said = mended(folder)
    [spare] = folder.glob("interrupted-results-*")
    assert files_in(folder) == {"plan.json": b"later"} and spare.name in said
    assert sorted(files_in(spare).values()) == sorted([*OLD.values(), *NEW.values()])


def test_part_of_a_sweeps_plan_is_not_taken_for_a_plan(tmp_path):
    folder = filled(tmp_path / "out", {".plan-002.json.0000000a.partial": b'{"format'})
    assert "undone" in mended(folder) and files_in(folder) == {}


@pytest.mark.parametrize("use", [prepare_folder, lambda folder: load_plan(folder / "plan.json")])
def test_reading_a_plan_or_preparing_to_write_mends(tmp_path, use):
    content = plan_json(revisions.OLD)
    folder = filled(tmp_path / "out", {".plan.json.0000000a.old": content})
    (folder / ".plan.json.0000000b.partial").touch()
    with pytest.warns(UserWarning, match="was cut off .* now undone"):
        use(folder)
    assert files_in(folder) == {"plan.json": content}


def test_a_live_move_is_not_disturbed(tmp_path, monkeypatch):
    folder, real = filled(tmp_path / "out", OLD), Path.replace
    is_halfway, may_go_on = threading.Event(), threading.Event()

    def replace(source, target):
        real(source, target)
        if target == folder / "report.html":
            is_halfway.set()
            may_go_on.wait(60)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(folder_lock, "_TRIES", 2)
    writer = threading.Thread(target=replace_all, args=[folder])
    writer.start()
    try:
        assert is_halfway.wait(60)
        before = sorted(folder.rglob("*"))
        assert "Another command is writing there" in mended(folder)
        with pytest.raises(InputError, match="Another command is writing there"):
            replace_together(folder, OLD)
        assert sorted(folder.rglob("*")) == before
    finally:
        may_go_on.set()
        writer.join()
    assert files_in(folder) == NEW


def test_nor_is_a_live_move_of_an_earlier_release(tmp_path, monkeypatch):
    folder = filled(tmp_path / "out", {".plan.json.0000000a.partial": b"{}"})
    monkeypatch.setattr("time.sleep", lambda _: (folder / ".plan.xlsx.0000000b.partial").touch())
    assert mended(folder) == "" and len(files_in(folder)) == 2
