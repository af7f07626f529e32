import gc
from collections import defaultdict

import pytest

from solver.engine.goals import closing_gaps
from solver.engine.state.tasks import Task
from solver.model import Phase

QUICK_SEEDS = 3
QUICK_BROWSER_TEST = "test_from_upload_to_subcontract_list_and_what_if"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test's seeds after its first few are slow, and so are all browser tests but one."""
    seeds = defaultdict(list)
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        own = seeds[item.path, item.originalname]
        if "seed" in parameters and parameters["seed"] not in own:
            own.append(parameters["seed"])
        is_late_seed = "seed" in parameters and parameters["seed"] in own[QUICK_SEEDS:]
        is_in_browser = "page" in item.fixturenames and "page" not in parameters
        if is_late_seed or (is_in_browser and item.name != QUICK_BROWSER_TEST):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """With so many libraries loaded, a full garbage collection takes longer than most tests."""
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    """No test touches the user's own scenarios."""
    monkeypatch.setenv("CREWPLAN_WORKSPACE", str(tmp_path / "workspace"))
    return tmp_path / "workspace"


@pytest.fixture
def without_polishing(monkeypatch):
    """For many small solves that look only at the bounds and the earlier levels of preference."""
    monkeypatch.setattr(closing_gaps, "polishing", lambda _: Task(Phase.POLISHING, lambda: 0, None))
