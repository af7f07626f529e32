import csv
import io
import re
from dataclasses import replace

from solver.files import pairings_csv, report_html
from solver.files.exports.settings_tables import rules_table
from solver.files.exports.tables import summary_table
from solver.model import Costs, CrewGroup, Problem
from solver.model.credit_hours import credit_statement
from solver.whatif import differences
from tests.two_fleets import RULES, SCHEDULE, pairing
from tests.whatif.helpers import plan_of

PAY = Costs(cost_per_credit_hour=100, trip_rig=2)
"""Both trips last 31 hours. Jumbo's flies 15 of them, and Triple's 13."""


def plan_at(costs, **triples_own):
    groups = CrewGroup("Jumbo", ("74Y", "B748")), CrewGroup("Triple", ("77F",), costs=triples_own)
    problem = Problem(SCHEDULE, RULES, costs=costs, groups=groups)
    return plan_of(problem, [pairing("J1 J2", "Jumbo"), pairing("T1 T2", "Triple")])


def credit_cells(plan):
    rows = csv.DictReader(io.StringIO(pairings_csv(plan).decode("utf-8-sig")))
    return [(row["credit_hours"], row["credit_decided_by"]) for row in rows]


def test_each_trip_has_its_credit_once_by_its_groups_terms():
    cells = credit_cells(plan_at(PAY, min_credit_hours_per_duty=10))
    assert cells == [("15.5", "trip rig"), ("", ""), ("20.0", "duty minimum"), ("", "")]


def test_the_summary_gives_the_pay_and_the_share_beyond_the_hours_flown():
    figures = dict(summary_table(plan_at(PAY)).rows)
    assert (figures["Cost: pay"], figures["Credit hours paid"]) == (3100, 31)
    assert figures["Credit beyond the hours flown (%)"] == 10.7


def test_the_report_gives_credit_and_calls_no_pay_rate_a_placeholder():
    page = report_html(plan_at(PAY), trip_sheets=True).decode()
    assert "31.0 credit hours are paid, 10.7% beyond the 28.0 hours flown." in page
    assert page.count("15 h 30 min of credit, by trip rig") == 2
    [note] = re.findall(r"at their placeholder values[^<]*", page)
    assert note in report_html(plan_at(Costs())).decode() and "Duty rig" in page


def test_a_group_without_pay_is_left_out():
    plan = plan_at(Costs(), cost_per_credit_hour=10)
    assert credit_cells(plan) == [("", ""), ("", ""), ("13.0", "block time"), ("", "")]
    assert credit_statement(plan.problem.crews, plan.pairings) == (
        "13.0 credit hours are paid in the groups that have pay, 0.0% beyond the 13.0 hours flown."
    )


def test_an_empty_plan_has_no_share():
    plan = plan_of(plan_at(PAY).problem)
    assert credit_statement(plan.problem.crews, plan.pairings) == ""
    assert dict(summary_table(plan).rows)["Credit beyond the hours flown (%)"] is None


def test_without_pay_nothing_speaks_of_it():
    plan = plan_at(replace(PAY, cost_per_credit_hour=0))
    shown = (
        pairings_csv(plan),
        report_html(plan, trip_sheets=True),
        summary_table(plan),
        rules_table(plan),
        differences([plan_at(None), plan]),
    )
    assert not [each for each in shown if "credit" in str(each).lower() or ": pay" in str(each)]
