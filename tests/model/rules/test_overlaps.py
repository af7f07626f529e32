import re

from solver.model import Pairing, check_pairing, measure_pairing
from tests.whatif.helpers import EASY, flight

FIRST, SECOND = flight("AB", 0), flight("BA", 3)


def test_a_connection_that_overlaps():
    [fault] = check_pairing(Pairing.of([FIRST, SECOND]), EASY)
    assert fault.detail == (
        "the connection from AB0 to BA3 is an overlap: the second leaves 2 h before the first "
        "lands; the minimum is 60 minutes"
    )
    assert (fault.measure.value_text, fault.measure.slack_text) == (
        "an overlap of 2 h",
        "3 h short",
    )


def test_a_break_that_overlaps():
    [fault] = check_pairing(Pairing.of([FIRST, SECOND], break_after=1), EASY)
    assert "the break is an overlap: the next duty starts 2 h before the last one ends" in str(
        fault
    )


def test_no_time_is_negative_when_legs_are_out_of_order():
    rules = EASY.updated({"max_fdp_hours": 1, "fdp_cut_minutes": 90, "rest_matches_duty": True})
    legs = [flight("AB", 90), flight("BA", 60), flight("AB", 30), flight("BA", 0)]
    for break_after in (None, 2):
        for measure in measure_pairing(Pairing.of(legs, break_after), rules):
            assert not re.search(r"-\d", f"{measure} {measure.value_text} {measure.slack_text}")
