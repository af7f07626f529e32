"""No text of the user's is read as Markdown, or as the HTML of a chart's label."""

import json
import re
from dataclasses import replace

import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

from dashboard import navigation
from dashboard.actions.issuing import issue_open_plan
from dashboard.actions.meeting import pin_open_plan
from dashboard.actions.scenarios import reopen, store
from dashboard.actions.what_if import start_sweep
from solver import Problem, Schedule, SolveOptions, solve
from solver.model import CrewGroup, Steering
from tests.dashboard.helpers import HOSTILE, PAGES, PROBLEM, press, state, upload, visit

PLAIN = ("text", "dataframe", "data_editor", "bidi_component")
"""Elements that draw their content as it is."""
OPTIONS_ARE_PLAIN = ("selectbox", "multiselect")
CODE_SPAN = re.compile(r"(`+) .*? \1")


def markdown_of(app):
    for element in app._tree:
        if element.type in PLAIN or getattr(element, "proto", None) is None:
            continue
        proto = element.proto
        if element.type == "html":  # Not Markdown, so it need only be escaped.
            assert HOSTILE not in proto.body
        elif element.type in (*OPTIONS_ARE_PLAIN, "text_input", "text_area"):
            yield from (proto.label, proto.help)
        else:
            # A widget's id ends with its key, which is never drawn.
            yield re.sub(r'\bid: ".*"', "", str(proto))


def labels_of(figure):
    spec = json.loads(to_json_plotly(figure.to_dict()))
    for trace in spec["data"]:
        trace.pop("customdata", None)  # It is passed to a click, and never drawn.
    return json.dumps(spec)


@pytest.fixture
def imported():
    """A plan in which every name is hostile, as an imported one's may be."""
    flights = tuple(
        replace(
            flight,
            flight_id=HOSTILE + flight.flight_id,
            origin=HOSTILE + flight.origin,
            destination=HOSTILE + flight.destination,
            extra={"fleet": HOSTILE, HOSTILE: HOSTILE},
        )
        for flight in PROBLEM.schedule.flights
    )
    groups = [
        CrewGroup(HOSTILE, (HOSTILE,), max_crews=2, rules={"max_duty_hours": 4}),
        CrewGroup(f"{HOSTILE}2", ("other",), HOSTILE),
    ]
    problem = Problem(Schedule(flights, name=HOSTILE), PROBLEM.rules, groups=groups)
    plan = solve(problem, SolveOptions(600, iteration_limit=25))
    pairings = tuple(replace(pairing, id=HOSTILE + pairing.id) for pairing in plan.pairings)
    assert pairings
    return replace(plan, pairings=pairings)


@pytest.mark.slow
def test_on_any_page(app, imported, monkeypatch):
    figures, to_dict = {}, go.Figure.to_dict
    monkeypatch.setattr(
        go.Figure, "to_dict", lambda self: figures.setdefault(id(self), self) and to_dict(self)
    )

    def look_everywhere():
        for page in PAGES:
            drawn = (CODE_SPAN.sub("", text) for text in markdown_of(visit(app, page)))
            assert [text for text in drawn if "![x]" in text] == [], page

    work = state(app)
    reopen(work, imported, store().save(imported, HOSTILE, HOSTILE))
    pin_open_plan(work, HOSTILE)
    work.demand(Steering(imported.uncovered[:1], locked=imported.pairings[:1]))
    start_sweep(work, work.problem, {f"max_crews.{HOSTILE}": ["1"]}, 600)
    assert work.job.wait(120) and not work.job.failure
    work.rules.values["min_span_days"] = work.rules.values["max_span_days"]
    look_everywhere()

    work.rules.fill(PROBLEM.rules)
    issue_open_plan(work)
    work.unavailable = frozenset(imported.pairing_ids[-1:])
    work.meeting.is_open = True
    press(visit(app, navigation.SOLVE), "solve")
    look_everywhere()

    upload(app, f"flight,from,to,departure,arrival,{HOSTILE}\n{f'{HOSTILE},' * 5}1.3.5..")
    look_everywhere()
    labels = "".join(map(labels_of, list(figures.values())))
    assert "![x](http://localhost/x)&lt;b&gt;" in labels and HOSTILE not in labels
