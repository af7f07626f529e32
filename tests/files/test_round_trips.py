"""What is written, in any supported form, reads back the same."""

import csv
import io
import json
import random
import zipfile
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from solver import Flight, InputError, Problem, Rules, Schedule, SolveOptions, solve
from solver.files import (
    local_time,
    pairings_csv,
    parse_rules,
    plan_from_dict,
    plan_json,
    rules_toml,
    subcontract_csv,
    template_csv,
    workbook,
)
from solver.files.disk.atomic import write_atomically
from solver.model.flights.clock import to_datetime, to_minutes
from tests.cases import random_problem
from tests.files.helpers import ods, read, xls, xlsx

DATES = ["%Y-%m-%d", "%d%b%y", "%Y/%m/%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%d-%b-%Y"]
TIMES = ["%H:%M", "%H%M", "%I:%M %p", "%H:%M:%S"]
JUNE = to_minutes(datetime.fromisoformat("2026-06-01T00:00Z"))


def random_schedule(rng):
    flights = []
    for number in range(25):
        origin, destination = rng.sample(["ANC", "HKG", "LUX", "DEL", "AKL", "HNL", "NAN"], 2)
        leaves = JUNE + number * 1440 + 60 * rng.randrange(24) + rng.choice([0, 5, 35])
        flights.append(
            Flight(f"{number:04}", origin, destination, leaves, leaves + rng.randint(30, 1000))
        )
    return Schedule(flights)


def written(schedule, rng):
    container = rng.choice(["text", "text", "text", "xlsx", "xls", "ods"])
    zone, ending = rng.choice(["", " UTC", " local"]), rng.choice(["full", "time", "plus", "block"])
    day, clock, is_split, is_route = (
        rng.choice(DATES),
        rng.choice(TIMES),
        rng.random() < 0.5,
        rng.random() < 0.3,
    )

    def moment(minute, airport):
        return (local_time(minute, airport) if zone == " local" else to_datetime(minute)).replace(
            tzinfo=None
        )

    def cells(side, time):
        if is_split:
            return {f"{side} date": time.strftime(day), f"{side} time{zone}": time.strftime(clock)}
        return {side + zone: time.strftime(f"{day} {clock}") if container == "text" else time}

    records = []
    for f in schedule.flights:
        leaves, lands = moment(f.departure, f.origin), moment(f.arrival, f.destination)
        route = (
            {"Route": f"{f.origin}-{f.destination}"}
            if is_route
            else {"From": f.origin, "To": f.destination}
        )
        arrival = {
            "full": cells("Arr", lands),
            "time": {f"STA{zone}": lands.strftime(clock)},
            "plus": {
                f"STA{zone}": f"{lands.strftime(clock)} {(lands.date() - leaves.date()).days:+}"
            },
            "block": {"Block": f"{f.block_minutes // 60}:{f.block_minutes % 60:02}"},
        }
        records.append({"Flt No": f.flight_id, **route, **cells("Dep", leaves), **arrival[ending]})
    headers = rng.sample(list(records[0]), len(records[0]))
    rows = (
        [["June schedule"]] * rng.randrange(2)
        + [headers]
        + [[r[h] for h in headers] for r in records]
    )
    if container != "text":
        return {"xlsx": lambda rows: xlsx({"Flights": rows}), "xls": xls, "ods": ods}[container](
            rows
        )
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t|")).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(200))
def test_a_schedule_in_any_form(seed):
    rng = random.Random(seed)
    schedule = random_schedule(rng)
    assert read(written(schedule, rng)).schedule == schedule


def weekly_rows(rng):
    """A timetable in some weekly form, and its flights in June."""
    form, has_period = rng.choice(["dots", "digits", "names", "grid"]), rng.random() < 0.5
    names, records, flights = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], [], []
    for f in random_schedule(rng).flights[:6]:
        days, first = sorted(rng.sample(range(7), rng.randint(2, 7))), rng.randrange(15)
        period = range(first, first + 15) if has_period else range(30)
        record = (
            route_and_clocks(f)
            | {
                "dots": {"Days": "".join(str(d + 1) if d in days else "." for d in range(7))},
                "digits": {"Op days": "".join(str(d + 1) for d in days)},
                "names": {"Frequency": " ".join(names[d] for d in days)},
                "grid": {name: "x" * (d in days) for d, name in enumerate(names)},
            }[form]
        )
        if has_period:
            ends = (to_datetime(JUNE + 1440 * period[at]).strftime("%d%b%y") for at in (0, -1))
            record |= dict(zip(("Start date", "End date"), ends, strict=True))
        records.append(record)
        leaves = [JUNE + 1440 * day + f.departure % 1440 for day in period if day % 7 in days]
        flights += [replace(f, departure=at, arrival=at + f.block_minutes) for at in leaves]
    return [list(records[0]), *(list(record.values()) for record in records)], Schedule(flights)


def dated_rows(rng):
    """Some way to give the days other than a whole date in each row, and the flights."""
    form = rng.choice(["heading", "blocks", "ymd", "no year", "groups", "offsets", "past 24"])
    clock = rng.choice(["%H:%M", "%H.%M", "%H%M.0"])
    # Three flights to a day.
    flights = [
        replace(
            f,
            departure=(at := JUNE + n // 3 * 1440 + f.departure % 1440),
            arrival=at + f.block_minutes,
        )
        for n, f in enumerate(random_schedule(rng).flights)
    ]
    rows = []
    for n, f in enumerate(flights):
        day, eve, record = (
            to_datetime(f.departure),
            to_datetime(f.departure - 1440),
            route_and_clocks(f, clock),
        )
        record |= {
            "heading": {},
            "blocks": {"Date": "" if n % 3 else f"{day:%Y-%m-%d}"},
            "ymd": {"Year": str(day.year), "Month": str(day.month), "Day": str(day.day)},
            "no year": {"Date": f"{day:%d %b}"},
            "groups": route_and_clocks(f, rng.choice(["%d%H%MZ", "%d/%H%M"])),
            "offsets": {"Date": f"{eve if n % 2 else day:%Y-%m-%d}", "DDC": str(n % 2)},
            "past 24": {"Date": f"{eve:%Y-%m-%d}", "STD": f"{day.hour + 24}:{day:%M}"},
        }[form]
        rows += [] if n else [list(record)]
        rows += [[f"{day:%A %d %B %Y}"]] if form == "heading" and not n % 3 else []
        rows.append(list(record.values()))
    return rows, Schedule(flights)


def route_and_clocks(f, clock="%H:%M"):
    leaves, lands = (to_datetime(minute).strftime(clock) for minute in (f.departure, f.arrival))
    return {
        "Flight": f.flight_id,
        "From": f.origin,
        "To": f.destination,
        "STD": leaves,
        "STA": lands,
    }


@pytest.mark.parametrize("form", [weekly_rows, dated_rows])
@pytest.mark.parametrize("seed", range(60))
def test_days_in_any_form(form, seed):
    rng = random.Random(seed)
    rows, schedule = form(rng)
    content = rng.choice(["\n".join(map(";".join, rows)), xlsx({"Flights": rows})])
    assert (
        read(content, first_day=date(2026, 6, 1), last_day=date(2026, 6, 30)).schedule == schedule
    )


@pytest.fixture(scope="module")
def hostile_plan():
    names = ["=1+1", "+A", "-B", "@C", "'=D"]
    flights = [Flight(n, "ANC", "HKG", JUNE, JUNE + 600, {"=note": "=cmd|é"}) for n in names]
    problem = Problem(Schedule(flights), Rules(min_span_days=0, min_flight_hours=0))
    return solve(problem.updated({"max_crews": 1}), SolveOptions(600, 20))


@pytest.mark.parametrize("export", [subcontract_csv, workbook])
def test_a_subcontract_list_reads_back_as_a_schedule(hostile_plan, export):
    flights = read(export(hostile_plan)).schedule.flights
    assert flights == hostile_plan.uncovered
    assert [flight.extra["=note"] for flight in flights] == ["=cmd|é"] * 4


@pytest.mark.parametrize("export", [subcontract_csv, pairings_csv])
def test_no_csv_cell_is_a_formula(hostile_plan, export):
    content = export(hostile_plan)
    assert content.startswith(b"\xef\xbb\xbf")
    cells = [cell for row in csv.reader(content.decode("utf-8-sig").splitlines()) for cell in row]
    assert "'=cmd|é" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_the_workbook_has_dates_and_frozen_headers_and_no_formulas(hostile_plan):
    content = workbook(hostile_plan)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert book.sheet_names == ["Summary", "Subcontract", "Pairings", "Rules"]
    row = dict(zip(*book.get_sheet_by_name("Pairings").to_python(), strict=True))
    assert row["arrival_utc"] == datetime(2026, 6, 1, 10)
    assert row["arrival_local"] == datetime(2026, 6, 1, 18)
    for number in range(1, 5):
        xml = zipfile.ZipFile(io.BytesIO(content)).read(f"xl/worksheets/sheet{number}.xml")
        assert b'state="frozen"' in xml and b"<f>" not in xml


@pytest.mark.parametrize("seed", range(4))
def test_plan_json(seed):
    plan = solve(random_problem(seed, deadheads=1, costs=seed % 2), SolveOptions(600, 30))
    again = plan_from_dict(json.loads(plan_json(plan)))
    assert (again, again.cost_breakdown) == (plan, plan.cost_breakdown)


def test_rules():
    rules = replace(Rules(), max_flight_hours=None, allow_break=False, max_duty_hours=16.25)
    assert parse_rules(rules_toml(rules).encode("utf-8-sig")) == rules
    with pytest.raises(InputError, match=r"mine\.toml is not valid TOML"):
        parse_rules(b"max_flight_hours = off", "mine.toml")


def test_the_template_reads_once_filled_in():
    assert len(read(template_csv() + b"F,A,B,2026-03-01 01:00,02:00,,,").schedule) == 1


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "plan.json"
    write_atomically(target, b"old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match="No space"):
        write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
