import tempfile
from itertools import count
from pathlib import Path

import pytest

from solver.files.disk.atomic import (
    keep_elsewhere,
    prepare_folder,
    replace_together,
    write_together,
)
from solver.model import InputError
from tests.folders import deny_writing_as_windows_does, files_in, hold_open

OLD = {"a": b"old a", "b": b"old b", "stale": b"old"}
NEW = {"a": b"new a", "fresh": b"new", "b": b"new b"}


@pytest.fixture
def folder(tmp_path):
    write_together(tmp_path, OLD)
    return tmp_path


@pytest.mark.parametrize("fault", [OSError(5, "Input/output error"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing", range(6))  # Three files move aside, and three come in.
def test_a_failure_at_any_move_is_undone(folder, monkeypatch, failing, fault):
    moves, real = count(), Path.replace

    def replace(source, target):
        if source != target and next(moves) == failing:
            raise fault
        real(source, target)
        shown = {text[:3] for name, text in files_in(folder).items() if name[0] != "."}
        assert shown != {b"old", b"new"}

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(InputError if isinstance(fault, OSError) else KeyboardInterrupt):
        replace_together(folder, NEW, ["stale"])
    assert files_in(folder) == OLD
    replace_together(folder, NEW, ["stale"])
    assert files_in(folder) == NEW


def test_an_open_file_is_named_and_the_new_files_are_kept(folder, monkeypatch):
    hold_open(monkeypatch, folder / "b")
    with pytest.raises(InputError, match=r"b cannot be written.*open in another") as caught:
        write_together(folder, NEW)
    [spare] = folder.glob("new-results-*")
    assert (files_in(folder), files_in(spare)) == (OLD, NEW)
    assert str(spare) in str(caught.value)


def test_a_folder_in_the_way_is_left_alone(folder):
    (folder / "fresh").mkdir()
    with pytest.raises(InputError, match="fresh cannot be written: It is a folder"):
        replace_together(folder, NEW)
    assert files_in(folder) == OLD


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    """On Windows, `tempfile` would try about two billion names in it."""
    tries = deny_writing_as_windows_does(monkeypatch, tmp_path / "out")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(InputError, match=r"Cannot write into .*out: Access is denied"):
        prepare_folder(tmp_path / "out")
    assert str(tmp_path / "new-results-") in keep_elsewhere(tmp_path / "out", NEW)
    assert len(tries) == 2


def test_results_outlive_a_folder_that_has_gone(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(InputError, match="new-results-"):
        write_together(tmp_path / "gone", NEW)
    assert [files_in(spare) for spare in tmp_path.iterdir()] == [NEW]
