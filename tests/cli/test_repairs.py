"""Small events after a plan is issued, from the terminal."""

import json

import pytest

from solver.files import load_plan
from tests.cli.helpers import rows

EASY = "--set min_span_days=0 --set min_flight_hours=0 --set allow_break=false"
BRIEF = "--iteration-limit 20"
REVISE = f"revise new.csv --plan old/plan.json --out new {BRIEF}"
CHECK = "check new.csv --plan new/plan.json"
THREE_TRIPS = (
    "A1 A B 01T08:00 01T12:00",
    "A2 B C 04T08:00 04T12:00",
    "E1 E F 01T09:00 01T12:00",
    "E2 F G 03T08:00 03T12:00",
    "J1 J K 01T10:00 01T12:00",
    "J2 K L 02T08:00 02T12:00",
)


@pytest.fixture
def write(tmp_path):
    def write_flights(name, *flights):
        lines = ["flight_id,origin,destination,departure,arrival"]
        lines += ["{},{},{},2026-03-{}Z,2026-03-{}Z".format(*each.split()) for each in flights]
        (tmp_path / name).write_text("\n".join(lines))

    (tmp_path / "crews.toml").write_text('[[group]]\nname = "A"\nbase = "A"\n')
    return write_flights


@pytest.fixture
def issue(crewplan, write):
    def solve(*flights, options=""):
        write("old.csv", *flights)
        assert crewplan(f"solve old.csv --out old {BRIEF} {EASY} {options}")[0] == 0

    return solve


def trips(folder):
    plan = load_plan(folder / "new/plan.json")
    return {p.id: " ".join(leg.flight.flight_id for leg in p.legs) for p in plan.pairings}


def test_the_crews_to_tell_come_first_and_soonest_first(crewplan, issue, write, tmp_path):
    issue(*THREE_TRIPS)
    # P01 loses A2 on the 4th, and P02's flight on the 3rd is late. P03 falls sick before J2.
    write("new.csv", THREE_TRIPS[0], THREE_TRIPS[2], "E2 F G 03T09:00 03T13:00", *THREE_TRIPS[4:])
    status, out, _ = crewplan(f"{REVISE} --now 2026-03-02 --unavailable P03 --trip-sheets")
    assert status == 0
    assert out.splitlines()[1:4] == [
        "2 crews to tell, and 1 flight loses its crew.",
        "  P02, from 2026-03-03T08:00Z: kept, with new times",
        "  P01, from 2026-03-04T08:00Z: changed",
    ]
    assert "Left with no crew: J2" in out and "Unavailable: P03." in out
    told = [(row["pairing"], row["change"]) for row in rows(tmp_path / "new/changes.csv")]
    assert told == [
        ("P02", "kept"),
        ("P01", "changed"),
        ("P03", "unavailable"),
        ("", "subcontract"),
    ]
    report = (tmp_path / "new/report.html").read_text("utf-8")
    listing = report.partition("2 crews to tell")[2]
    assert listing.index("P02") < listing.index("P01")
    assert "Unavailable in this revision" in report and "each new crew" in report

    status, out, _ = crewplan(f"{REVISE} --plan new/plan.json --now 2026-03-02T01:00")
    assert status == 0 and "No crew to tell." in out and "Unavailable: P03." in out


def test_with_no_cut_off_it_warns_and_no_crew_can_be_unavailable(crewplan, issue, write):
    issue(*THREE_TRIPS)
    write("new.csv", *THREE_TRIPS)
    status, _, err = crewplan(f"{REVISE} --notice 4")
    assert status == 0 and "Warning: there is no cut-off" in err and "--notice does nothing" in err
    for options, message in (
        ("--unavailable P01", "--unavailable needs a cut-off"),
        ("--unavailable P01 --unavailable P09 --now 2026-03-02", "no crew 'P09'"),
        ("--notice -1", "--notice must be 0 or more"),
    ):
        status, _, err = crewplan(f"{REVISE} {options}")
        assert status == 2 and message in err


def test_a_warm_start_changes_nothing_while_nothing_is_broken(crewplan, issue, write, tmp_path):
    issue(*THREE_TRIPS, options="--max-crews 3")
    write("new.csv", *THREE_TRIPS)
    crewplan(f"solve new.csv --out other {BRIEF} {EASY} --max-crews 1")
    status, out, err = crewplan(f"{REVISE} --now 2026-03-01 --warm-start other/plan.json")
    assert status == 0 and "--warm-start is not used" in err and "as it was" in out
    assert trips(tmp_path) == {"P01": "A1 A2", "P02": "E1 E2", "P03": "J1 J2"}


def test_check_judges_notice_and_unavailable_crews(crewplan, issue, write, tmp_path):
    issue(*THREE_TRIPS[:2])
    write("new.csv", THREE_TRIPS[0], "N1 B C 02T08:00 02T12:00")
    crewplan(f"{REVISE} --now 2026-03-02 --notice 8")
    assert trips(tmp_path) == {"P01": "A1 N1"}
    status, out, _ = crewplan(CHECK)
    assert status == 0 and "within 8 hours of the cut-off" in out
    path = tmp_path / "new/plan.json"
    document = json.loads(path.read_text())
    for terms, fault in (({"notice": 9}, "notice"), ({"unavailable": ["P01"]}, "unavailable")):
        path.write_text(json.dumps(document | {"revision": document["revision"] | terms}))
        status, out, _ = crewplan(CHECK)
        assert status == 1 and f"P01: {fault}" in out


def test_a_short_connection_in_the_past_is_noted_and_the_crew_goes_on(
    crewplan, issue, write, tmp_path
):
    onward = "A2 B C 01T10:00 01T18:00", "A3 C A 04T08:00 04T16:00"
    issue("A1 A B 01T08:00 01T09:00", *onward, options="--crews crews.toml")
    write("new.csv", "A1 A B 01T08:00 01T09:05", *onward)
    _, out, _ = crewplan(f"{REVISE} --now 2026-03-03 --trip-sheets")
    assert trips(tmp_path) == {"P01": "A1 A2 A3"} and "No crew to tell." in out
    status, checked, _ = crewplan(CHECK)
    sheet = (tmp_path / "new/report.html").read_text("utf-8").partition("Trip sheet")[2]
    assert status == 0 and checked.startswith("Legal")
    for text in (out, checked, sheet):
        assert "A rule was broken before the cut-off" in text and "55 m" in text

    # Under the terms of the releases that stored no notice, such a crew had to stop.
    path = tmp_path / "new/plan.json"
    document = json.loads(path.read_text())
    del document["revision"]["notice"]
    path.write_text(json.dumps(document))
    status, out, _ = crewplan(CHECK)
    assert status == 1 and "P01: history: it goes on, although" in out


def test_no_crew_reports_before_the_cut_off(crewplan, issue, write, tmp_path):
    issue(*THREE_TRIPS[:2], options="--set report_minutes=60")
    write("new.csv", THREE_TRIPS[0], "N1 B A 02T12:00 02T19:00")
    crewplan(f"{REVISE} --now 2026-03-02T12:00")
    assert trips(tmp_path) == {"P01": "A1"}
    (row,) = rows(tmp_path / "new/subcontract.csv")
    assert row["reason"].startswith("Too little notice. A crew would have to report for it before")


def test_a_crew_that_has_only_deadheaded_comes_home(crewplan, issue, write, tmp_path):
    write("commercial.csv", "C1 A B 01T08:00 01T16:00", "C2 B A 02T18:00 03T01:00")
    travel = "--commercial commercial.csv --crews crews.toml --set max_deadheads=3"
    issue("A1 B A 02T08:00 02T15:00", options=travel)
    write("new.csv", "Z9 Y Z 05T08:00 05T11:00")
    crewplan(f"{REVISE} --now 2026-03-01T20:00")
    assert trips(tmp_path) == {"P01": "C1 C2"}


def test_revising_again_after_a_crew_has_left_gives_a_true_bound(crewplan, issue, write, tmp_path):
    issue(*THREE_TRIPS[:2], options="--max-crews 1")
    write("new.csv", "N1 X Y 09T08:00 09T12:00")
    crewplan(f"{REVISE} --now 2026-03-02")
    assert trips(tmp_path) == {"P01": "A1"}
    # P01's trip is over now, so the cap has room for a crew that flies N1.
    _, out, _ = crewplan(f"{REVISE} --plan new/plan.json")
    summary = load_plan(tmp_path / "new/plan.json").summary
    assert (summary.covered, summary.most_coverable, summary.is_optimal) == (0, 1, False)
    assert "nothing needed repair" in out
