from python_calamine import CalamineWorkbook

from solver import load_plan
from tests.cli.helpers import SOLVE


def test_solve_writes_a_named_report_with_trip_sheets(crewplan, tmp_path):
    assert crewplan(f"{SOLVE} --out out --max-crews 1 --name Spring --trip-sheets")[0] == 0
    plan, report = load_plan("out/plan.json"), (tmp_path / "out/report.html").read_text("utf-8")
    assert "Spring" in report and "Why some flights have no crew" in report
    assert report.count("Trip sheet for crew") == len(plan.pairings) == 1
    summary = CalamineWorkbook.from_path("out/plan.xlsx").get_sheet_by_name("Summary")
    assert summary.to_python()[-1] == ["Scenario", "Spring"]
