import pytest

from dashboard import navigation
from tests.dashboard.helpers import press, visit, words


@pytest.mark.filterwarnings("ignore:.*a point marks decimals")
def test_a_number_that_may_have_a_thousands_separator_is_quoted(app):
    press(app, "sample_with_groups")
    uploader = visit(app, navigation.RULES).file_uploader("rules_file")
    uploader.set_value(("r.toml", b"max_duties = 1.000", "text/plain")).run()
    assert "r.toml: max_duties = 1.000 is read as 1," in words(app)
    content = b'[[group]]\nname = "A"\ncosts = { cost_per_crew = 20.000 }'
    visit(app, navigation.CREWS).file_uploader[0].upload("c.toml", content).run()
    assert "cost_per_crew = 20.000 is read as 20," in words(app)
