import io
from dataclasses import replace
from functools import cache

from python_calamine import CalamineWorkbook

from dashboard import navigation
from dashboard.actions.scenarios import reopen, store
from dashboard.display.comparison_workbook import comparison_workbook
from dashboard.display.side_by_side import SideBySide
from dashboard.figures.comparison import comparison_figure
from dashboard.figures.sweep import sweep_figure
from solver import solve
from solver.model import Costs, Schedule
from solver.model.costs import placeholder_rates
from solver.model.crews.groups import CrewGroup
from solver.whatif import Point, Relaxation, Status, compare, revised_problem
from tests.dashboard.helpers import HOSTILE, press, state, visit, words
from tests.whatif.helpers import QUICK, plan_of, roomy_problem, solved

RATES = Costs().updated(
    dict.fromkeys(placeholder_rates(is_revision=True), 0) | {"cost_per_block_hour": 60}
)
"""A minute of subcontracting costs 1, and nothing else costs anything."""


@cache
def worse_and_better():
    better = solve(roomy_problem(), QUICK)
    return plan_of(better.problem.updated({"max_crews": 1}), better.pairings[:1]), better


def side_by_side(*plans, rates=RATES, groups=()):
    by_id = dict(enumerate(plans, start=1))
    return SideBySide(by_id, dict.fromkeys(by_id, "=1+1"), rates, groups)


def rows(compared):
    return {row.label: row for section in compared.sections for row in section.rows}


def notes(compared):
    return "\n".join(note for section in compared.sections for note in section.notes)


def test_plans_for_most_flights_are_priced_and_differences_marked():
    worse, better = worse_and_better()
    compared = side_by_side(worse, better, worse)
    minutes = sum(f.block_minutes for f in set(worse.uncovered) - set(better.uncovered))
    assert minutes and rows(compared)["Saving against the base"].entries == (None, minutes, 0)
    assert rows(compared)["Most crews"].differs == (False, True, False)
    assert not any(rows(compared)["Period"].differs) and not notes(compared)
    assert "rates are placeholders" in notes(side_by_side(worse, better, rates=Costs()))
    some = replace(RATES, cost_per_crew=Costs().cost_per_crew)
    assert "placeholder rate: Crew." in notes(side_by_side(worse, better, rates=some))
    assert "Total cost" not in rows(side_by_side(worse, better, rates=None))


def test_prices_own_up_to_other_flights_and_to_groups_rates():
    worse, better = worse_and_better()
    fewer = plan_of(replace(better.problem, schedule=Schedule(better.problem.schedule.flights[1:])))
    group = CrewGroup("dear", costs={"cost_per_crew": 7})
    own = plan_of(
        replace(worse.problem, groups=(group,)), [replace(worse.pairings[0], group="dear")]
    )
    compared = side_by_side(worse, fewer, own, groups=[replace(group, costs={"cost_per_crew": 9})])
    assert rows(compared)["Saving against the base"].entries == (None, None, -7)
    assert "#2: other flights" in notes(compared)
    assert "#3: the own rates of dear" in notes(compared)
    assert "now gives dear are not used" in notes(compared)


def test_the_workbook_has_numbers_as_numbers_and_names_as_text():
    worse, better = worse_and_better()
    content = comparison_workbook(side_by_side(worse, better))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert ["Section", "Item", "#1 =1+1", "#2 =1+1", "Differs from the base"] in sheets[
        "Comparison"
    ]
    assert ["Figures", "Crews", 1, better.summary.crews, "#2"] in sheets["Comparison"]
    leaving = [row for row in sheets["Flights"] if row[1] == "leaves"]
    assert len(leaving) == better.summary.covered - worse.summary.covered


def test_the_page_follows_the_chosen_ids_and_keeps_names_as_text(app):
    plans = worse_and_better()
    for plan in plans:
        store().save(plan, HOSTILE)
    state(app).choices["compared"] = [2, 1]
    assert "Scenario 1 against 2" in words(visit(app, navigation.COMPARE))
    [table] = [each.proto.body for each in app.get("html") if "<table" in each.proto.body]
    assert "<b>" not in table and "&lt;b&gt;" in table and 'class="differs"' in table
    figure = comparison_figure(["<i>", "b"], [plan.summary for plan in plans])
    assert "&lt;i&gt;" in [note.text for note in figure.layout.annotations]
    assert list(figure.data[1].x) == [plan.summary.most_coverable for plan in plans]


def test_a_sweep_marks_and_chooses_todays_point(app):
    _, better = worse_and_better()
    reopen(state(app), better)
    visit(app, navigation.SWEEP).selectbox("sweep_first").select("max_crews").run()
    assert app.text_input("sweep_first_max_crews").value.endswith("off")
    app.text_input("sweep_first_max_crews").set_value("1, off").run()
    press(app, "sweep")
    assert app.dataframe[0].value["Rules"].tolist() == ["", "Today"]
    assert app.selectbox("sweep_point").value == 1
    assert sweep_figure(state(app).sweep).data[1].customdata == ("0", "1")
    state(app).sweep[1] = replace(state(app).sweep[1], plan=plan_of(better.problem))
    assert "open plan beats today's point" in words(app.run())
    state(app).rules.values["max_duty_hours"] += 1
    assert "No point has today's rules" in words(app.run())


def test_the_ranking_keeps_a_revisions_charge_out_of_money_saved(app):
    parent = solved(1, costs=True)
    problem = revised_problem(parent, parent.problem)
    control = plan_of(problem, cost=1000, charge=500, changes=1, room_after_charge=0)
    relaxed = plan_of(problem, cost=900, charge=0, changes=0, room_after_charge=0)
    point = Point(1, {"max_crews": 5}, Status.SOLVED, relaxed)
    state(app).ranking = [Relaxation("max_crews", 4, 5, point, compare(control, relaxed), control)]
    row = visit(app, navigation.SWEEP).dataframe[0].value.iloc[0]
    assert (row["Money saved"], row["Lower charge for changes"]) == (100, 500)
