"""Rules, costs and crews files as people type them."""

import pytest

from solver.files import crews_toml, parse_crews, parse_rules, rules_toml
from solver.files.settings.rules_file import parse_settings
from solver.model import Costs, CrewGroup, InputError, Rules

pytestmark = pytest.mark.filterwarnings("error")


def curled(text):
    """< and > stand for curly double quotes, ` and ^ for single ones, and ~ for a German one."""
    curls = {"<": "\u201c", ">": "\u201d", "`": "\u2018", "^": "\u2019", "~": "\u201e"}
    return text.translate(str.maketrans(curls)).encode()


@pytest.mark.parametrize("value", ["20.000", '"20.000"', "20.000  # euros"])
def test_a_point_that_may_separate_thousands_is_quoted_as_typed(value):
    with pytest.warns(UserWarning, match=r"c\.toml: cost_per_crew = 20\.000 is read as 20,.*20000"):
        settings = parse_settings(f"cost_per_crew = {value}".encode(), "c.toml")
    assert float(settings["cost_per_crew"]) == 20


def test_so_is_one_in_a_rules_file_a_crews_file_or_text():
    with pytest.warns(UserWarning, match=r"max_flight_hours_in_8760h = 1\.000 is read as 1,"):
        parse_rules(b"max_flight_hours_in_8760h = 1.000")
    with pytest.warns(UserWarning, match=r"Group '747\.400': cost_per_break = 6\.500 .* 6\.5,"):
        parse_crews(b'[[group]]\nname = "747.400"\ncosts = { cost_per_break = 6.500 }')
    with pytest.warns(UserWarning, match=r"cost_per_crew = 20\.000 is read as 20,"):
        Costs().updated({"cost_per_crew": "20.000"})


@pytest.mark.parametrize("value", ["20.5", "0.125", "1234.567", "1.2500", "20_000", "5 # 20.000"])
def test_other_numbers_pass_in_silence(value):
    assert parse_settings(f"cost_per_crew = {value}".encode(), "c.toml")["cost_per_crew"] > 0


def test_our_own_files_read_back_in_silence():
    rules, groups = Rules(max_duty_hours=16.125), (CrewGroup("A", costs={"cost_per_crew": 1.125}),)
    assert parse_rules(rules_toml(rules).encode()) == rules
    assert parse_crews(crews_toml(groups).encode()) == groups


@pytest.mark.parametrize("value", ["20,000", "20 000", "1.200.000", "20'000", "1.500,50", "17,5"])
def test_any_other_separator_is_named(value):
    with pytest.raises(InputError, match=f"Write {value} with no thousands separator"):
        parse_settings(f"cost_per_break = 1\ncost_per_crew = {value}\n".encode(), "c.toml")


@pytest.mark.parametrize(
    "value", ["<off>", "`off^", "~off<", '<off"', '"off>', "<off> # it^s <so>"]
)
def test_curly_quotes_are_read(value):
    assert parse_rules(curled(f"max_flight_hours = {value}")).max_flight_hours is None


def test_curly_quotes_within_a_name_stay():
    text = '[[group]]\nname = "The <A> team"\n[[group]]\nname = <Jo^s>\nfleets = [<77F>, <77X>]'
    first, second = parse_crews(curled(text))
    assert (first.name.encode(), second.name.encode()) == (curled("The <A> team"), curled("Jo^s"))
    assert second.fleets == ("77F", "77X")


@pytest.mark.parametrize("encoding", ["gbk", "cp1252"])
def test_a_name_in_a_guessed_encoding_is_questioned_but_a_comment_is_not(encoding):
    with pytest.warns(UserWarning, match="may be misread .* Save the file as UTF-8"):
        parse_crews('[[group]]\nname = "Zürich"'.encode(encoding))
    assert parse_rules("max_duties = 5  # Zürich".encode(encoding)).max_duties == 5


def test_any_line_ending_is_read_and_a_pasted_fence_is_named():
    assert parse_rules(b"# Ours\rmax_duties = 5\r").max_duties == 5
    with pytest.raises(InputError, match="Remove the lines that begin with"):
        parse_rules(b"```toml\nmax_duties = 5\n```")


def test_a_curly_quote_that_cannot_be_read_is_named():
    with pytest.raises(InputError, match="curly quotes"):
        parse_rules(curled("max_flight_hours = <off"))
