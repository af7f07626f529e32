"""Which links the rules make, and the checker on transfers and on the period."""

from dataclasses import replace
from datetime import date

import pytest

from solver import Costs, CrewGroup, InputError, Leg, Link, Pairing, Period, Problem, Schedule
from solver.model.crews.warnings import crew_warnings
from solver.model.flights.schedule import Transfer
from tests.whatif.helpers import EASY, flight


def between(origin, destination, hour):
    return replace(flight("AB", hour), origin=origin, destination=destination)


SCHEDULE = Schedule((between("FRA", "JFK", 10), between("EDDK", "JFK", 40)))
BASED = Problem(
    SCHEDULE, EASY.updated({"max_deadheads": 2}), groups=(CrewGroup("Own", base="EDDF"),)
)
BOTH = BASED.updated({"ground_transfer_km": 300, "tickets_from_base": True})


def minutes(problem):
    links = problem.crews.links_of(problem.crews.groups[0])
    return {"-".join(sorted(ends)): link.minutes for ends, link in links.items()}


def test_the_rules_links():
    # Frankfurt is 136 km from Cologne and 6,189 km from New York.
    assert minutes(BASED) == {}
    assert minutes(BOTH) == {"CGN-FRA": 150, "FRA-JFK": 530}  # 146.7 and 526.9, rounded up
    assert minutes(BOTH.updated({"ground_transfer_km": 135}))["CGN-FRA"] == 100  # by air: 99.6
    assert BOTH.updated({"ground_transfer_km": "off"}).rules.ground_transfer_km == 0


def test_the_planners_own_links_override_them():
    own = (Link("cgn", "EDDF", 77), Link("JFK", "FRA", None))
    assert minutes(replace(BOTH, links=own)) == {"CGN-FRA": 77}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Link("FRA", "EDDF", 5), "to itself"),
        (lambda: Link("FRA", "CGN", 0), "minutes above 0"),
        (lambda: Link("FRA", "CGN", 5, -1), "cost of 0 or more"),
        (lambda: replace(BASED, links=[Link("A", "B", 5), Link("B", "A", 6)]), "given twice"),
        (lambda: Period(date(2026, 3, 2), date(2026, 3, 1)), "before it begins"),
        (lambda: replace(SCHEDULE, days=Period(date(2026, 4, 1), date(2026, 4, 2))), "No flight"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def out_and_home(taken, deadhead=True):
    out = SCHEDULE.flights[0]
    home = Transfer.of("JFK", "FRA", out.arrival + 777, out.arrival + 777 + taken)
    return Pairing((Leg(out), Leg(home, deadhead)), id="P01")


@pytest.mark.parametrize(
    ("problem", "pairing", "fault"),
    [
        (BOTH, out_and_home(530), None),
        (BOTH, out_and_home(535), "lasts 8 h 55 min, and its link takes 8 h 50 min"),
        (BOTH, out_and_home(530, deadhead=False), "is not marked as a deadhead"),
        (BASED, out_and_home(530), "is on no link"),
    ],
)
def test_a_transfer_is_legal_at_any_time_but_only_on_its_link(problem, pairing, fault):
    found = [(each.rule, each.detail.split("Z ")[1]) for each in problem.violations([pairing])]
    assert found == ([("transfer", fault)] if fault else [])


@pytest.mark.parametrize(("cost", "paid"), [(None, 2000), (0, 0), (750, 750)])
def test_a_transfer_costs_its_links_cost_or_the_rate(cost, paid):
    problem = replace(BASED, costs=Costs(), links=[Link("FRA", "JFK", 530, cost)])
    assert problem.crews.cost([out_and_home(530)], []).deadheads == paid


def test_a_pairing_operates_a_flight_of_the_period():
    second = replace(SCHEDULE, days=Period(date(2026, 3, 2), date(2026, 3, 2)))
    assert (second.flights, second.margins) == (SCHEDULE.flights[1:], SCHEDULE.flights[:1])
    assert replace(second, days=None) == SCHEDULE
    (fault,) = replace(BOTH, schedule=second).violations([out_and_home(530)])
    assert fault.rule == "period"


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (BOTH.updated({"max_deadheads": 0}), "set max_deadheads = 2"),
        (replace(BOTH, groups=None), "no group has a base"),
        (replace(BOTH, schedule=Schedule([between("FRA", "QQ1", 0)])), "reaches QQ1"),
        (replace(BOTH, links=[Link("FRA", "LEJ", 60)]), "Links go to LEJ"),
    ],
)
def test_transfers_that_cannot_be_used_get_a_warning(problem, words):
    (warning,) = crew_warnings(problem.crews)
    assert words in warning and crew_warnings(BOTH.crews) == []
