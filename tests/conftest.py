import pytest

from solver.engine.goals import closing_gaps
from solver.engine.state.tasks import Task
from solver.model import Phase


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    """No test touches the user's own scenarios."""
    monkeypatch.setenv("CREWPLAN_WORKSPACE", str(tmp_path / "workspace"))
    return tmp_path / "workspace"


@pytest.fixture
def without_polishing(monkeypatch):
    """For many small solves that look only at the bounds and the earlier levels of preference."""
    monkeypatch.setattr(closing_gaps, "polishing", lambda _: Task(Phase.POLISHING, lambda: 0, None))
