from dataclasses import replace

import pytest

from solver.model import Phase, Problem, Progress, Schedule, StopReason, Summary
from solver.model.progress import SteadyPhase
from solver.model.trips import Trips
from tests.model.trips import LOOSE, at_limit
from tests.whatif.helpers import plan_of

FIGURES = {"flights": 647, "covered": 640, "crews": 38, "lp_value": 640, "upper_bound": 640.5}
PROVEN = Summary(
    **FIGURES,
    crews_bound=33,
    lp_proven=True,
    seconds=1,
    lp_seconds=1,
    stop_reason=StopReason.OPTIMAL,
)
COST = {"cost": 5000, "cost_bound": 4900.5}


@pytest.mark.parametrize(
    ("figures", "rest"),
    [
        ({}, "with 38 crews; at least 33 are needed. No plan can cover more."),
        (
            {"upper_bound": 644.2, "crews_bound": 38},
            "with 38 crews; no fewer will do. No plan can cover more than 644.",
        ),
        (
            {"pilots": 120, "pilots_bound": 101},
            "with 38 crews (120 pilots); at least 101 pilots are needed. No plan can cover more.",
        ),
        (
            COST,
            "with 38 crews at a total cost of 5,000; at least 33 crews are needed to cost as "
            "little. No plan can cost less than 4,900.",
        ),
        (
            {"locked": 2, "must_fly_covered": 1},
            "with 38 crews. Given the locked pairings and as many must-fly flights, at least 33 "
            "crews are needed, and no plan can cover more.",
        ),
        ({"crews_bound": None}, "covered; no plan can cover more."),
        (
            {"crews_bound": None, "locked": 1, **COST},
            "covered at a total cost of 5,000; no plan with the locked pairings can cost less "
            "than 4,900.",
        ),
    ],
)
def test_the_headline_says_what_is_proven_and_what_that_assumes(figures, rest):
    assert replace(PROVEN, **figures).headline == f"640 of 647 flights {rest}"


@pytest.mark.parametrize(
    ("figures", "ending"),
    [
        ({}, "coverage proven optimal; fewer crews may do"),
        ({"crews_bound": None, **COST}, "cost proven optimal; fewer crews may do"),
        ({"crews_bound": 38}, "coverage and crews proven optimal"),
        (
            {"crews_bound": 38, "pilots": 120, "pilots_bound": 114},
            "coverage proven optimal; fewer pilots may do",
        ),
        ({"stop_reason": StopReason.STOPPED}, "stopped on request"),
    ],
)
def test_a_plan_is_not_simply_optimal_while_fewer_crews_may_do(figures, ending):
    assert replace(PROVEN, **figures).ending == ending


def test_phases_that_alternate_are_shown_calmly():
    steady, phases = SteadyPhase(), [Phase.IMPROVING, Phase.PROVING] * 4 + [Phase.DONE]
    shown = [
        steady.after(Progress(**FIGURES, lp_proven=True, seconds=seconds, phase=phase))
        for seconds, phase in enumerate(phases)
    ]
    assert shown == [Phase.IMPROVING, *[Phase.PROVING] * 5, *[Phase.IMPROVING] * 2, Phase.DONE]


def test_a_break_is_neither_a_layover_nor_time_away():
    pairing = at_limit("1 01:00 2:00, 2 10:00 1:30, break, 9 01:00 10:30")
    trips = Trips.of(plan_of(Problem(Schedule(pairing.operated), LOOSE), [pairing]))
    assert str(trips) == (
        "1 of 1 pairing with a break; 2.0 days away in all; longest layover 29.5 h."
    )
