"""Each quick way of reading or writing gives exactly what the library's own way does."""

import json
from datetime import UTC, date

import airportsdata
import pytest

from solver.files import Airport, find_airport, plan_json, plan_to_dict
from solver.files.exports.tables import cell_text
from solver.files.plans.indented_json import indented_json
from solver.files.reading.values.dates_and_times import WrittenTime, parse_written_time
from solver.model.flights.clock import format_time, to_datetime
from tests.revisions import REVISED


@pytest.mark.parametrize(
    "value",
    [[], {}, "é\n", [[], {}, [[1.5]], None], {'"a",\n': {"b": (True, "},\n {")}, "c": [{"d": 1}]}],
)
def test_json_is_indented_as_python_does_it(value):
    assert indented_json(value) == json.dumps(value, indent=1)


def test_a_plan_is_indented_as_python_does_it():
    assert plan_json(REVISED).decode() == json.dumps(plan_to_dict(REVISED), indent=1) + "\n"
    with pytest.raises(ValueError, match="not JSON compliant"):
        indented_json({"a": [float("nan")]})


def test_airports_are_those_that_airportsdata_loads():
    rows = list(airportsdata.load().values())
    by_code = {code: row for row in rows for code in (row["icao"], row["iata"]) if code}
    for code, row in by_code.items():
        fields = (row["iata"] or row["icao"], row["name"], row["lat"], row["lon"], row["tz"])
        assert find_airport(code) == Airport(*fields)


@pytest.mark.parametrize("minute", [-1, 0, 1439, 1440, 29_538_995, 29_538_995.5])
def test_times_are_written_as_strftime_does_it(minute):
    moment = to_datetime(minute).astimezone(UTC)
    assert format_time(minute) == cell_text(moment) == f"{moment:%Y-%m-%dT%H:%MZ}"
    assert cell_text(moment.replace(tzinfo=None)) == f"{moment:%Y-%m-%d %H:%M}"


@pytest.mark.parametrize("order", ["dmy", "mdy"])
@pytest.mark.parametrize(("end", "offset"), [("", None), ("Z", 0), (":00", None), (":00Z", 0)])
def test_iso_times_are_read_as_any_other(order, end, offset):
    expected = WrittenTime(date(2026, 3, 1), 4 * 60 + 35, offset)
    for start in ("2026-03-01T", "2026-03-01 ", "2026/03/01 "):
        assert parse_written_time(f"{start}04:35{end}", order) == expected
    with pytest.raises(ValueError, match="no such date"):
        parse_written_time(f"2026-02-30T04:35{end}", order)
