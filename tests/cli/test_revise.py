import json
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver.cli.commands.revise import Revising
from solver.files import clean_csv, load_plan, plan_to_dict, save_plan
from solver.model import Costs, CrewGroup, Steering
from solver.whatif.plans.revising import SECONDS_FOR_A_REVISION
from tests.cli.helpers import rows
from tests.revisions import BACK, DROPPED, LATE_BACK, LEFT, NEW, OLD, REVISED, SPARE
from tests.whatif.helpers import plan_of

REVISE = "revise april.csv --plan plan.json --iteration-limit 20 --now 2026-04-01"


@pytest.fixture(autouse=True)
def files(tmp_path):
    save_plan(OLD, tmp_path / "plan.json")
    (tmp_path / "april.csv").write_text(clean_csv(NEW.flights))


def test_revise_in_place_then_check(crewplan, tmp_path):
    status, out, err = crewplan(f"{REVISE} --out . --change-cost 0.5")
    assert (
        status == 0 and "P02, from 2026-04-02T16:00Z: changed" in out and "changes.csv in ." in out
    )
    for line in (
        "Cut-off: 2026-04-01T00:00Z, with 1 crew under way.",
        "Flights added: 2",
        "Flights cancelled: 1",
        f"{BACK}: now 2026-04-05T04:30Z",
        "Pairings broken: 1\n  P02: cancelled: CA",
    ):
        assert line in err
    assert {"changed", "new", "kept"} <= {row["change"] for row in rows(tmp_path / "changes.csv")}
    plan = load_plan(tmp_path / "plan.json")
    assert plan.problem.rules == OLD.problem.rules
    assert plan.options.time_limit == Revising.time_limit == SECONDS_FOR_A_REVISION
    status, out, _ = crewplan("check april.csv --plan plan.json")
    assert status == 0 and "Legal: 8 of 8" in out and "checked against the old plan" in out

    status, out, _ = crewplan(f"{REVISE} --out .")
    assert status == 0 and "as it was" in out
    assert load_plan(tmp_path / "plan.json").pairing_ids == plan.pairing_ids
    status, _, err = crewplan(f"{REVISE} --out . --now 2026-04-01T02:00+04:00")
    assert status == 2 and "2026-03-31T22:00Z, is before the old plan's" in err


def test_settings_are_the_old_plans_unless_options_change_them(crewplan, tmp_path):
    steering = Steering(must_fly={BACK, DROPPED}, subcontracted={SPARE, LEFT}, max_crews=4)
    groups, costs = (CrewGroup("Own", pilots=2),), Costs(cost_per_crew=7)
    old = replace(OLD.problem, steering=steering, groups=groups, costs=costs)
    save_plan(plan_of(old, OLD.pairings), tmp_path / "plan.json")
    marks = {SPARE: {"must_fly": "yes"}, DROPPED: {"subcontracted": "yes"}}
    marked = [replace(flight, extra=marks.get(flight, {})) for flight in NEW.flights]
    (tmp_path / "april.csv").write_text(clean_csv(marked))

    _, _, err = crewplan(f"{REVISE} --out a --set max_duty_hours=15 --lock P03 --change-cost 2")
    new = load_plan(tmp_path / "a/plan.json").problem
    assert (new.groups, new.costs, new.steering.max_crews) == (groups, costs, 4)
    assert new.rules == old.rules.updated({"max_duty_hours": 15})
    assert new.steering.must_fly == {LATE_BACK, SPARE}
    assert new.steering.subcontracted == {LEFT, DROPPED}
    assert [(p.id, p.operated[-1]) for p in new.steering.locked] == [("P03", LATE_BACK)]
    assert "The charge is cost_per_change" in err and "cost_per_crew" not in err

    (tmp_path / "few.toml").write_text("min_flight_hours = 1")
    options = "--objective coverage --mix-fleets --rules few.toml --warm-start a/plan.json"
    assert crewplan(f"{REVISE} --out b {options} --change-cost 2")[0] == 0
    new = load_plan(tmp_path / "b/plan.json").problem
    assert (new.costs, new.groups[0].name, new.revision.change_cost) == (None, "All crews", 2)
    assert (new.rules.min_flight_hours, new.rules.min_span_days) == (1, 12)


def test_a_request_for_only_the_newly_uncovered(crewplan, tmp_path):
    crewplan(f"{REVISE} --out out --max-crews 3 --request-new-only")
    request = CalamineWorkbook.from_path(tmp_path / "out/request.xlsx").get_sheet_by_index(0)
    assert {row[1] for row in request.to_python()[10:]} == {"XY", "=Z"}
    assert len(rows(tmp_path / "out/subcontract.csv")) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--now 01/04/2026", "--now takes a date or a time"),
        ("--now 0001-01-01T00:00+04:00", "--now takes a date or a time"),
        ("--change-cost -1", "--change-cost must be 0 or more"),
        ("--lock P09", "--lock P09: no such pairing in --plan"),
        ("--method partition", "revision"),
        ("changes.csv", "would replace changes.csv"),
    ],
)
def test_bad_input(crewplan, tmp_path, options, message):
    before = (tmp_path / "plan.json").read_bytes()
    (tmp_path / "changes.csv").write_bytes((tmp_path / "april.csv").read_bytes())
    status, _, err = crewplan(f"{REVISE} --out . {options}")
    assert status == 2 and message in err
    assert (tmp_path / "plan.json").read_bytes() == before


def test_check_judges_history(crewplan, tmp_path):
    def checked(document, options=""):
        (tmp_path / "given.json").write_text(json.dumps(document))
        return crewplan(f"check april.csv --plan given.json {options}")[:2]

    document = plan_to_dict(REVISED)
    bare = {key: document[key] for key in ("pairings", "rules", "uncovered", "summary")}
    status, out = checked(bare)
    assert status == 0 and "Legal: 5 of 8" in out and "taken as given" in out
    assert "P02: max_flight_hours" in checked(bare, "--set max_flight_hours=12")[1]

    document["pairings"][0]["history"] = 3
    status, out = checked(bare, "--set max_flight_hours=12")
    assert status == 0 and "Not judged, being all history: 1 pairing" in out
    status, out = checked(document)
    assert status == 1 and "P02: history: its history is given as 3, and is 1" in out


def test_a_cut_off_with_day_and_month_swapped_is_refused(crewplan):
    status, _, err = crewplan(f"{REVISE} --out new --now 2026-10-04")
    assert status == 2 and "4 October 2026" in err and "day and month" in err
