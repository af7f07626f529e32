import io

from python_calamine import CalamineWorkbook

from dashboard import navigation
from dashboard.display.comparison_workbook import comparison_workbook
from dashboard.display.side_by_side import SideBySide
from dashboard.parts.settings.pay import worked_example
from solver.model import Costs, Problem
from tests.dashboard.helpers import press, state, visit, words
from tests.two_fleets import RULES, SCHEDULE, pairing
from tests.whatif.helpers import plan_of


def test_the_example_follows_the_rates():
    text = worked_example(Costs(cost_per_credit_hour=100, duty_rig=2, trip_rig=3.75))
    assert "7 h of credit, by block time" in text and "4 h of credit, by duty rig" in text
    assert "**12 h of credit, by trip rig**. That costs 1,200." in text


def test_credit_beyond_the_block_time_is_put_down_to_deadheads_only_where_they_earn_it():
    assert "3 h of credit, by block time and deadheads." in worked_example(Costs())
    assert "2 h of credit, by block time." in worked_example(Costs(credit_per_deadhead_hour=0))
    text = worked_example(Costs(min_credit_hours_per_duty=5))
    assert "**12 h of credit, by block time and duty minimum**" in text


def test_compare_gives_credit_hours_at_the_rates_on_screen():
    problem = Problem(SCHEDULE, RULES)
    trips = [pairing("J1 J2"), pairing("T1 T2")]
    plans = {1: plan_of(problem, trips), 2: plan_of(problem, trips[:1])}
    compared = SideBySide(plans, {1: "a", 2: "b"}, Costs(cost_per_credit_hour=100, trip_rig=2))
    rows = {row.label: row.entries for section in compared.sections for row in section.rows}
    assert rows["Credit hours"] == (31, 15.5)
    assert rows["Credit hours saved against the base"] == (None, 15.5)
    book = CalamineWorkbook.from_filelike(io.BytesIO(comparison_workbook(compared)))
    rates = {row[0]: (row[1], row[3]) for row in book.get_sheet_by_name("Rates").to_python()}
    assert (rates["Duty rig"], rates["Crew"]) == (("off", "no"), (20000, "yes"))


def test_pay_is_entered_solved_for_shown_and_swept(solved):
    state(solved).objective = "Least cost"
    assert "Trip rig" not in visit(solved, navigation.SWEEP).selectbox("sweep_first").options
    [folded] = visit(solved, navigation.COSTS).expander
    assert not folded.proto.expanded
    solved.number_input("trip_rig").set_value(1.0).run()
    assert "only for crews whose Pay is above 0" in words(solved)
    solved.number_input("cost_per_credit_hour").set_value(10.0).run()
    assert solved.expander[0].proto.expanded and "credit hours are paid" in words(solved)

    state(solved).costs.values["cost_per_block_hour"] = 100_000
    press(visit(solved, navigation.SOLVE), "solve")
    assert "credit hours are paid" in words(solved)
    assert "Placeholder rates in use: 5." in words(solved)
    assert "of credit, by trip rig" in words(visit(solved, navigation.PAIRINGS))

    visit(solved, navigation.SWEEP).selectbox("sweep_first").select("trip_rig").run()
    assert solved.text_input("sweep_first_trip_rig").value.endswith(", off")
    solved.text_input("sweep_first_trip_rig").set_value("1, off").run()
    press(solved, "sweep")
    rigged, plain = (point.plan.summary.cost for point in state(solved).sweep)
    assert plain < rigged
