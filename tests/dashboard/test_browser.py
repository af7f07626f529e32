"""The dashboard as a planner uses it: a real server, in Chromium."""

import csv
import re

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

from dashboard import launcher
from sample_data import SAMPLES
from solver.files import Upload, read_schedule
from tests.dashboard.browsing import (
    choose_pairing,
    drop_files,
    enter,
    main,
    open_page,
    press,
    server,
    settle,
    shows,
)

HOSTILE = "![x](/leak)<img src=/leak>"
TRACE_LENGTH = "document.querySelector('.st-key-convergence .js-plotly-plot')?.data.at(-1).x.at(-1)"


def solve_until_improving(page, preset):
    open_page(page, "Rules")
    main(page).get_by_text(preset, exact=True).click()
    changed = "1 rule changed" if "Without" in preset else re.compile("^Limits are inclusive")
    shows(page, changed)
    press(page, "solve_from_rules")
    shows(main(page), "Improving the plan")


def stop(page):
    press(page, "stop")
    shows(page, "stopped on request")


def explore_gantt(page):
    """Zoom in on a flight, read its airports, hover, and click its pairing."""
    bar = page.locator(".st-key-gantt .trace.bars").nth(3).locator(".point path").last
    page.locator(".st-key-gantt").scroll_into_view_if_needed()
    box = bar.bounding_box()
    y = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] - 8, y)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 8, y, steps=5)
    page.mouse.up()
    # A hover before the zoom is drawn would land beside the bar.
    page.wait_for_function(
        "() => { const [from, to] = document.querySelector('.st-key-gantt .js-plotly-plot')"
        ".layout.xaxis.range.map(time => new Date(time)); return to - from < 7 * 864e5 }"
    )
    routes = page.locator(".st-key-gantt .bartext:visible").filter(has_text=re.compile(r"^\w+-"))
    expect(routes.first).to_be_visible()
    choose_pairing(bar, "P10", HOSTILE)


def check_subcontract_list(page, uncovered):
    open_page(page, "Subcontract")
    shows(page, f"{uncovered} flights to subcontract")
    cells = page.get_by_test_id("stDataFrame").first.locator("tbody tr td:nth-child(3)")
    expect(cells.first).to_contain_text(HOSTILE)
    with page.expect_download() as download:
        press(page, "list_csv")
    listed = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    shown = cells.all_text_contents()
    assert len(listed) == uncovered
    assert [row["flight_id"] for row in listed[: len(shown)]] == shown


def test_from_upload_to_subcontract_list_and_what_if(page, tmp_path):
    # Daily flights to and fro, more than one crew may fly, and two that are too long for any duty.
    rows = ["flight,from,to,departure,arrival"]
    for day in range(10, 24):
        route = "JFK,FRA" if day % 2 else "FRA,JFK"
        rows.append(f"{HOSTILE}A{day},{route},2026-03-{day} 08:00,2026-03-{day} 14:00")
    rows += [f"{HOSTILE}{d},LHR,PER,2026-03-{d} 01:00,2026-03-{d} 23:00" for d in (11, 15)]
    (schedule := tmp_path / "march.csv").write_text("\n".join(rows))
    with server() as url:
        page.goto(url)
        open_page(page, "Flights")
        drop_files(page, "flight_files", schedule)
        shows(page, "march.csv: 16 flights")
        press(page, "solve_from_flights")
        shows(page, "Ended after")
        expect(page.get_by_role("heading", name="12 of 16 flights")).to_be_visible()
        open_page(page, "Pairings")
        expect(page.locator(".st-key-gantt .bars .point").first).to_be_attached()
        check_subcontract_list(page, 4)
        open_page(page, "Sweep")
        enter(page.get_by_label("with commas"), "5, 6")
        shows(page, "2 points")
        press(page, "sweep")
        expect(page.locator(".st-key-sweep_chart .xtick")).to_have_text(["5 days", "6 days"])


def test_a_month_is_watched_stopped_and_compared_and_outlasts_a_restart(page, tmp_path):
    schedule = tmp_path / "march.csv"
    schedule.write_text(SAMPLES["Synthetic month, 644 flights"].read_text().replace("CG", HOSTILE))
    with server() as url:
        page.goto(url)
        open_page(page, "Flights")
        drop_files(page, "flight_files", schedule)
        shows(page, "march.csv: 644 flights")

        open_page(page, "Solve")
        main(page).get_by_text("Thorough").click()
        solve_until_improving(page, "Without a break")
        seconds = page.wait_for_function(TRACE_LENGTH).json_value()
        page.wait_for_function(f"{TRACE_LENGTH} > {seconds}")
        page.reload()
        shows(main(page), "Improving the plan")
        stop(page)

        solve_until_improving(page, "With a break")
        stop(page)
        covered = int(page.get_by_role("heading", name="of 644 flights").inner_text().split()[0])
        open_page(page, "Pairings")
        expect(page.locator(".st-key-gantt .bars .point").first).to_be_attached()
        explore_gantt(page)
        check_subcontract_list(page, 644 - covered)

        open_page(page, "Compare")
        shows(page, "Scenario 2 against 1: proven better")
        open_page(page, "Sweep")
        enter(page.get_by_label("with commas"), "5, 6")
        shows(page, "2 points")
        press(page, "sweep")
        expect(page.locator(".st-key-sweep_open").get_by_role("button")).to_be_enabled()

    with server() as url:
        page.goto(url)
        open_page(page, "Sweep")
        expect(page.locator(".st-key-sweep_chart .xtick")).to_have_text(["5 days", "6 days"])
        open_page(page, "Compare")
        shows(page, "Scenario 2 against 1: proven better")
        open_page(page, "Scenarios")
        press(page, "open")
        expect(page.get_by_role("heading", name=f"{covered} of 644 flights")).to_be_visible()
        press(page, "solve")
        expect(page.locator(".st-key-stop")).to_be_visible()  # and Ctrl-C comes during this run


def test_an_upload_replaces_and_a_mark_outlasts_it_and_a_restart(page, tmp_path):
    header, *rows = SAMPLES["Synthetic month, 606 flights"].read_text().splitlines()
    files = {"march": rows, "revised": rows[:500], "a": rows[500:550], "b": rows[550:560]}
    for name, lines in files.items():
        files[name] = tmp_path / f"{name}.csv"
        files[name].write_text("\n".join([header.replace("tail", HOSTILE), *lines]))
    with server() as url:
        page.goto(url)
        open_page(page, "Flights")
        drop_files(page, "flight_files", files["march"])
        shows(page, "march.csv: 606 flights")
        enter(page.locator(".st-key-flights_number input"), "CG1001")
        expect(page.get_by_text("606 of 606 flights")).to_have_count(0)
        settle(page)
        page.locator(".st-key-flights_table").click(position={"x": 8, "y": 50}, delay=100)
        page.keyboard.press("ArrowRight", delay=100)
        page.keyboard.press("Space")
        shows(page, "1 flight marked.")
        drop_files(page, "flight_files", files["a"], files["b"])
        shows(page, "a.csv and 1 more: 60 flights")
        shows(page, "Already subcontracted: CG1001")
        drop_files(page, "flight_files", files["revised"])
        shows(page, "revised.csv: 500 flights")
        page.get_by_role("button", name="Add a file").click()
        drop_files(page, "more_files", files["a"])
        shows(page, "revised.csv and 1 more: 550 flights")

    with server() as url:
        page.goto(url)
        shows(page, re.compile(r"revised.csv and 1 more .* 1 mark$"))
        press(page, "resume_0")
        shows(page, "550 flights")
        press(page, "solve")
        shows(main(page), "Improving the plan")
        stop(page)
        open_page(page, "Subcontract")
        page.get_by_role("button", name="Columns", exact=False).first.click()
        page.get_by_test_id("stCheckbox").get_by_text(HOSTILE).click()
        page.keyboard.press("Escape")
        enter(page.get_by_label("Flight number"), "CG10")
        expect(page.get_by_role("heading", name=re.compile(r"\d+ of \d+ flights"))).to_be_visible()
        with page.expect_download() as download:
            press(page, "list_xlsx")
        content = download.value.path().read_bytes()
        request = read_schedule(Upload("request.xlsx", content)).schedule
        assert {flight.flight_id[:4] for flight in request.flights} == {"CG10"}
        assert "CG1001" not in {flight.flight_id for flight in request.flights}
        assert HOSTILE in request.extra_columns


def test_a_password_hides_everything_until_it_is_given(page):
    with server(CREWPLAN_PASSWORD="open sesame") as url:
        page.goto(url)
        assert page.request.get(f"{url}/app/static/logo.svg").status == 401
        for attempt, text in (("guess", "not the password"), ("open sesame", "Legal pairings")):
            page.locator("input[type=password]").fill(attempt)
            page.keyboard.press("Enter")
            expect(page.get_by_text(text)).to_be_visible()


def test_another_host_is_refused_without_a_password(monkeypatch):
    monkeypatch.delenv("CREWPLAN_PASSWORD", raising=False)
    monkeypatch.setattr(launcher, "_free_port", lambda *_: pytest.fail("It tried to listen."))
    result = CliRunner().invoke(launcher.command, ["--host", "0.0.0.0"])
    assert result.exit_code == 2 and "CREWPLAN_PASSWORD" in result.output
