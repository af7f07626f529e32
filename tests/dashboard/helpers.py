"""Driving the pages without a browser."""

import json
from pathlib import Path

from streamlit.testing.v1 import AppTest

import dashboard
from dashboard import navigation
from dashboard.state.services import services
from dashboard.state.source import Source
from solver.files import Upload
from tests.cases import random_problem

PROBLEM = random_problem(1)
HOSTILE = "![x](http://localhost/x)<b>"
PAGES = [path for name, path in vars(navigation).items() if name.isupper()]


def state(app):
    return app.session_state["state"]


def visit(app, page):
    app.switch_page(page).run()
    assert not app.exception
    return app


def press(app, key):
    app.button(key).click().run()
    if job := state(app).job:
        assert job.wait(120)
    assert not app.run().exception


def tick(app, row, column, is_ticked=True):
    """In the page's table of flights. AppTest has no public way to edit a cell."""
    edits = {"edited_rows": {row: {column: is_ticked}}, "added_rows": [], "deleted_rows": []}
    widgets = app._tree.get_widget_states()
    widgets.widgets.add(id=app.data_editor[0].proto.id, string_value=json.dumps(edits))
    assert not app._run(widgets).exception


def words(app):
    kinds = ("markdown", "text", "caption", "subheader", "error", "success")
    return "\n".join(element.value for kind in kinds for element in getattr(app, kind))


def upload(app, text):
    state(app).load(Source.uploaded((Upload(HOSTILE, text.encode()),)))


def open_app(**query):
    app = AppTest.from_file(str(Path(dashboard.__file__).parent / "app.py"), default_timeout=120)
    app.query_params.update(query)
    return app.run()


def stop_server():
    services().shut_down()
    services.cache_clear()
