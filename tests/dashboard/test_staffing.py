"""A bound on crews leads the result only when it is close to the plan."""

import pytest

from dashboard.display.staffing import bound_statement, lead_sentence
from solver.model import Standing

FIGURES = {
    "flights": 600,
    "covered": 500,
    "lp_value": 510,
    "upper_bound": 510,
    "lp_proven": True,
    "seconds": 1,
}


@pytest.mark.parametrize(("crews", "bound"), [(50, 50), (50, 45), (3, 2)])
def test_a_close_bound_is_in_the_headline(crews, bound):
    standing = Standing(**FIGURES, crews=crews, crews_bound=bound)
    assert lead_sentence(standing) == standing.headline


def test_a_far_bound_is_left_for_the_details():
    standing = Standing(**FIGURES, crews=52, crews_bound=22, pilots=156, pilots_bound=66)
    assert lead_sentence(standing) == "500 of 600 flights covered; no plan can cover more than 510."
    assert bound_statement(standing) == "No plan as good has fewer than 66 pilots."
