import pytest

from solver.files import find_airport
from solver.files.settings.rules_file import parse_rules
from solver.model.flights.airports import one_code_each


def test_a_retired_code_is_todays_airport():
    assert [find_airport(code).code for code in ("OKBK", "HSSS", "UTTT")] == ["KWI", "KRT", "TAS"]
    assert one_code_each(["OKBK", "HSSS"]) == {}
    assert one_code_each(["OKBK", "OKKK"]) == {"OKBK": "OKKK"}
    assert one_code_each(["OKBK", "OKKK", "KWI"]) == {"OKBK": "KWI", "OKKK": "KWI"}


@pytest.mark.parametrize(
    ("retired", "successor"),
    [("FRU", "BSZ"), ("PNH", "KTI"), ("TSE", "NQZ"), ("KIV", "RMO"), ("KPBI", "KDJT")],
)
def test_a_retired_code_and_its_successor_are_one_airport(retired, successor):
    assert find_airport(retired) == find_airport(successor) is not None
    assert one_code_each([retired, successor]) == {retired: successor}


@pytest.mark.parametrize("space", ["\u00a0", "\u202f", "\u3000", "\u200b"])
def test_rules_pasted_with_other_spaces(space):
    assert parse_rules(f"{space}max_duty_hours{space}={space}16\n".encode()).max_duty_hours == 16
