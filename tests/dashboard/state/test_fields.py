"""What a field of the tab's state declares is what happens to it."""

import json

import pytest

from dashboard.state.saving.saved_work import SavedWork
from dashboard.state.session_state import SessionState
from solver.model import InputError


def test_a_duplicated_tab_changes_nothing_in_the_original():
    original = SessionState.with_sample()
    twin = original.copy()
    assert twin.work == original.work and twin.id != original.id
    twin.rules.values["max_duty_hours"] = 3
    twin.crews.set_aside["march.csv"] = ()
    twin.search.seed, twin.meeting.is_open = 7, True
    twin.mark_news.append("Moved")
    assert (original.work, original.mark_news) == (original.saved, [])
    changed = {name for name, value in twin.work.items() if value != twin.saved[name]}
    assert changed == {"rules", "crews", "search", "meeting"}


def test_work_may_lack_a_later_field_but_not_one_that_was_always_saved(tmp_path):
    saved_work, state = SavedWork(tmp_path), SessionState(target_percent=55)
    saved_work.save(state)
    path = tmp_path / "work" / state.id / "state.json"
    saved = json.loads(path.read_text())
    del saved["terms"]
    path.write_text(json.dumps(saved))
    assert saved_work.load(state.id).target_percent == 55
    del saved["rules"]
    path.write_text(json.dumps(saved))
    with pytest.raises(InputError, match="it lacks rules"):
        saved_work.load(state.id)
    saved_work.release()
