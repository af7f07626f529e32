"""Schedules as reports and databases write them, and the formats that are refused by name."""

import json

import pytest

from solver import InputError
from solver.files import BadRowsError, ColumnsError, DateOrderError, ZoneError
from tests.files.helpers import legs, ods, read, xlsx
from tests.files.reading.test_meanings import ON, OUT, WEEK, beside, table

ROWS = "CV1,LUX,GYD,1JUN26,18:30,23:15\nCV2,GYD,HKG,2JUN26,01:00,09:20\n"
PLAIN = f"Flight,From,To,Date,STD,STA\n{ROWS}"
ONE_FLIGHT = [OUT, ("CV1", *ON[1:])]


@pytest.fixture(params=["text", "workbook"])
def saved(request):
    """A function that saves comma-separated rows as text, or as a workbook."""
    if request.param == "text":
        return str
    return lambda text: xlsx({"Sheet1": [line.split(",") for line in text.splitlines()]})


@pytest.mark.parametrize(
    "footer",
    [
        "Printed 29 May 2026 08:20,,,,,Page 1 of 1",
        "PRINTED ON:,29/05/2026,08:20,BY,JDOE",
        "Report generated,,,,2026-05-29 08:20",
        "29.05.2026 08:20,,,,,Page 1/2",
        "Run date: 29MAY26,Ops,,,,Page,1",
        "Schedule printed on,29/05/2026,08:20,,,1 / 1",
        "Printed,29MAY26,08:20,User,AB123,Page 1",
    ],
)
def test_a_reports_footer_is_passed_over(saved, footer):
    reading = read(saved(PLAIN + footer))
    assert legs(reading) == [OUT, ON]
    assert [warning[-6:] for warning in reading.warnings] == ["row 4."]


def test_a_footer_can_give_the_zone(saved):
    text = table("Date,STD,STA", "1JUN26,20:30,03:15", "2JUN26,05:00,17:20")
    assert legs(read(saved(f"{text}Printed 29MAY26 08:20,,Local times,,,Page 1"))) == [OUT, ON]


def test_a_footers_date_does_not_settle_the_order_of_day_and_month():
    text = "Date,Flight,From,To,STD,STA\n01/06/2026,CV1,LUX,GYD,18:30,23:15\nPrinted 05/29/2026"
    with pytest.raises(DateOrderError):
        read(text)


def test_a_flight_with_a_remark_like_a_footer_is_read():
    assert legs(read(beside("Remarks", "Updated 29MAY", "Page 2"))) == [OUT, ON]


@pytest.mark.parametrize(
    "headers",
    [
        "flightnum,depicao,arricao,depdate,deptime,arrtime",
        "FLTNO,DEPAIRPORT,ARRAIRPORT,FLTDATE,DEPTIMEUTC,ARRTIMEUTC",
        "flightno,depiata,arriata,date,deptimez,arrtimez",
        "Flight,Origin,Dest,Flight,Scheduled,\nNumber,Airport,Airport,Date,Departure,Arrival",
    ],
)
def test_headers_run_together_or_in_two_rows(saved, headers):
    assert legs(read(saved(f"{headers}\n{ROWS}"))) == [OUT, ON]


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (
            "Flight,Origin,Dest.,Departure,Arrival,Flight,Effective,Discontinue",
            "Number,Airport,Airport,Time,Time,Frequency,Date,Date",
        ),
        (",,,,,Days of,Valid,", "Flight,From,To,STD,STA,Operation,From,To"),
        ("FLIGHT,FROM,TO,STD,STA,DAYS,PERIOD,", ",,,,,,START,END"),
    ],
)
def test_a_period_under_two_rows_of_headers(saved, upper, lower):
    rows = "CV1,LUX,GYD,1830,2315,1,1JUN26,7JUN26\nCV2,GYD,HKG,0100,0920,23,1JUN26,2JUN26"
    assert legs(read(saved(f"{upper}\n{lower}\n{rows}"))) == [OUT, ON]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("CV2", ""),
        PLAIN.replace("CV2", "ditto"),
        PLAIN.replace("CV1", "CV1 - Luxembourg to Hong Kong\n").replace("CV2", ""),
        PLAIN.replace("CV2", "").replace("2JUN26", "").replace("Date", "Dep date"),
        PLAIN.replace("CV1", "CV1\n").replace("CV2", ""),
        PLAIN.replace("CV1", "Flight CV1 LUX-GYD-HKG (B747)\n").replace("CV2", ""),
        "From,To,Date,STD,STA\nFlight: CV1\nLUX,GYD,1JUN26,1830,2315\nGYD,HKG,2JUN26,0100,0920",
        "Flight CV1\nFrom,To,Date,STD,STA\nLUX,GYD,1JUN26,1830,2315\nGYD,HKG,2JUN26,0100,0920",
        "From,To,STD,STA\nCV1,1 June 2026\nLUX,GYD,1830,2315\nGYD,HKG,0100,0920",
        "Flight,From,To,STD,STA,Days\nCV1,LUX,GYD,1830,2315,Mon\n,GYD,HKG,0100,0920,",
    ],
)
def test_a_flight_number_given_once_serves_its_legs(saved, text):
    assert legs(read(saved(text), **WEEK)) == ONE_FLIGHT


def test_a_leg_that_leaves_from_elsewhere_takes_no_number():
    with pytest.raises(BadRowsError, match=r"row 3, Flight '': it is empty"):
        read(PLAIN.replace("CV2,GYD", ",DXB"))


def test_a_number_with_no_legs_beneath_it_is_a_bad_row():
    with pytest.raises(BadRowsError, match="row 2"):
        read(PLAIN.replace("CV1", "CV9\nCV1"))


def test_a_heading_that_cancels_its_flight_numbers_no_legs():
    with pytest.raises(BadRowsError, match="row 3"):
        read(PLAIN.replace("CV1", "CV1 is cancelled\n"))


def test_an_aircraft_type_as_a_heading_is_no_flight_number():
    reading = read("From,To,Date,STD,STA\nB747\nLUX,GYD,1JUN26,1830,2315")
    assert legs(reading) == [("1", *OUT[1:])]


def test_the_later_leg_of_a_cancelled_flight_is_warned_of():
    reading = read(beside("Status", "CNL", "").replace("CV2", ""))
    assert [warning[-6:] for warning in reading.warnings if "before it" in warning] == ["row 4."]


@pytest.mark.parametrize("empty", ["", "-", "NULL"])
@pytest.mark.parametrize("period", ["start_date,end_date", "Date From,Date To", "Eff,Disc"])
def test_empty_period_columns(saved, period, empty):
    ends = f"{empty},{empty}"
    weekly = table(f"STD,STA,Days,{period}", f"1830,2315,1,{ends}", f"0100,0920,2,{ends}")
    assert legs(read(saved(weekly), **WEEK)) == [OUT, ON]


@pytest.mark.parametrize("period", ["start_date,end_date", "Valid from,Valid to", "Note,Until"])
def test_empty_period_columns_beside_a_date(period):
    assert legs(read(beside(period, ",", ","))) == [OUT, ON]
    assert legs(read(beside(f"Day,{period}", "Mon,,", "Tue,,"))) == [OUT, ON]


def test_days_of_operation_beside_their_count():
    text = "Flight,From,To,STD LT,STA LT,Local Days Of Op,Frequency\nCV1,LUX,GYD,2030,0315,1 3,2"
    reading = read(text, **WEEK)
    assert (legs(reading)[0], len(legs(reading)), reading.warnings) == (OUT, 2, ())
    with pytest.raises(ColumnsError, match="different zones"):
        read(text.replace("LT", "UTC"), **WEEK)


@pytest.mark.parametrize(
    "headers",
    [
        "TKof,TDwn",
        "Take-off,Touch-down",
        "T/O,T/D",
        "AIRBORNE,LANDED",
        "Wheels up,Wheels down",
        "Lift off,Touch down",
        "act_tkof,act_tdwn",
    ],
)
def test_runway_times_give_way_to_gate_times(headers):
    reading = read(beside(headers, "18:45,23:05", "01:15,09:10"))
    assert (legs(reading), reading.warnings) == ([OUT, ON], ())


def test_an_ods_date_and_time_that_is_shown_as_a_time():
    # 1 June 2026 is day 46,174, which starts at hour 1,108,176.
    cells = [f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in OUT[:3]]
    cells += (
        f'<table:table-cell office:value-type="time" office:time-value="PT{1_108_176 + hour}H'
        f'{minute}M00S"><text:p>{hour}:{minute}</text:p></table:table-cell>'
        for hour, minute in ((18, 30), (23, 15))
    )
    row = f"<table:table-row>{''.join(cells)}</table:table-row>"
    assert legs(read(ods([["Flight", "From", "To", "STD", "STA"]], row))) == [OUT]


FLIGHT = dict(zip(("flight", "origin", "destination", "departure", "arrival"), OUT, strict=True))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (json.dumps([FLIGHT], indent=1), "JSON"),
        (json.dumps({"flights": [FLIGHT]}), "JSON"),
        (json.dumps([list(FLIGHT), OUT]), "JSON"),
        ("SSM\nUTC\nNEW\nCV1\n01JUN26 07JUN26 1\nF 74Y\nLUX1830 GYD2315", "an IATA SSM"),
        ("QU LUXOPCV\r\n.LUXSPCV 291200\r\nASM\r\nLT\r\nCNL\r\nCV1/01JUN26", "an IATA ASM"),
    ],
)
def test_other_formats_are_refused_by_name(text, name):
    with pytest.raises(InputError, match=f"flights is {name}"):
        read(text)


@pytest.mark.parametrize(
    "time", ["2030 CEST", "8:30 pm (est)", "2026-06-01 20:30 CST", "2030B", "20:30 Europe/Paris"]
)
def test_zone_letters_are_refused_by_name(time):
    with pytest.raises(BadRowsError, match="time zone's letters"):
        read(table("Date,STD,STA", f"1JUN26,{time},{time}", f"2JUN26,{time},{time}"))


@pytest.mark.parametrize("headers", ["STD CST,STA CST", "Dep (EST),Arr (EST)"])
def test_zone_letters_in_a_header_are_asked_about(headers):
    text = table(f"Date,{headers}", "1JUN26,13:30,18:15", "1JUN26,20:00,04:20")
    with pytest.raises(ZoneError, match=r"[CE]ST"):
        read(text)
    assert legs(read(text, times="utc-5")) == [OUT, ON]
