import io
import zipfile
from datetime import date, datetime

import pytest

from solver import InputError
from solver.files import (
    BadRowsError,
    ColumnsError,
    DateOrderError,
    SheetError,
    Upload,
    WindowError,
    read_schedule,
)
from tests.files.helpers import HEADER, legs, read, xlsx

ROW = "CG1,ANC,HKG,2026-03-21 16:35,2026-03-22 02:50\n"
LEG = ("CG1", "ANC", "HKG", "2026-03-21T16:35Z", "2026-03-22T02:50Z")


@pytest.mark.parametrize(
    ("departure", "arrival"),
    [
        ("2026-03-21T16:35Z", "2026-03-22T02:50:00.000Z"),
        ("21MAR26 1635", "22mar2026 0250"),
        ("2026/3/21 16:35", "2026/3/22 2:50"),
        ("21.03.2026 16.35", "22.03.2026 02.50"),
        ("3/21/26 4:35 PM", "3/22/26 2:50 a.m."),
        ("Sat 21 March 2026 16h35", '"Mar 22, 2026 2:50"'),
        ("46102.690972222", "46103.118055556"),
        ("202603211635", "20260322T025000Z"),
        ("2026-03-21T08:35-08:00", "2026-03-22 10:50 +0800"),
        ("2026-03-21 16:35 UTC", "2026-03-22 10:50 UTC+8"),
        ("2026-03-21 08:35 LT", "2026-03-22 10:50L"),
        ("2026-03-21 16:35", "02:50"),
        ("2026-03-21 16:35", "0250+1"),
        ("2026-03-21 16:35", "02:50 (+1)"),
    ],
)
def test_dates_and_times(departure, arrival):
    assert legs(read(f"{HEADER}CG1,ANC,HKG,{departure},{arrival}")) == [LEG]


@pytest.mark.parametrize(
    "text",
    [
        "Flt No,From,To,Date,STD,STA\nCG1,anc,hkg,21MAR26,1635,250",
        "FLT,Dep Stn,Arr Stn,Dep Date,ETD UTC,ETA UTC\nCG1,ANC,HKG,2026-03-21,16:35,02:50",
        "FltNum,DptrDate,DptrTime,DptrStn,ArrvDate,ArrvTime,ArrvStn\n"
        "CG1,3/21/2026,16:35,ANC,3/22/2026,2:50,HKG",
        "#leg_nb , airport_dep , date_dep , hour_dep , airport_arr , date_arr , hour_arr\n"
        "CG1 , ANC , 2026-03-21 , 16:35 , HKG , 2026-03-22 , 02:50",
        "Flight;Route;Departure;Block time\nCG1;ANC-HKG;2026-03-21 16:35;10:15",
        "Flight|Sector|Departure|Block (min)\nCG1|ANCHKG|2026-03-21 16:35|615",
        "Flight;Route;Departure;Block hours\nCG1;ANC/HKG;2026-03-21 16:35;10,25",
        "Flight\tDep\tArr\tDate\tSTD\tSTA\tDay offset\nCG1\tANC\tHKG\t46102\t0.690972\t0.118056\t1",
        "Flight  From  To   Departure         Arrival\nCG1     ANC   HKG  2026-03-21 16:35  02:50",
        "Flight,From,To,Date,STD local,STA local\nCG1,ANC,HKG,2026-03-21,08:35,10:50+1",
        "All times local\nFlight,From,To,Date,STD,STA\nCG1,ANC,HKG,2026-03-21,08:35,10:50",
        "Flight,From,To,Departure (UTC+8),Arrival (UTC+8)\nCG1,ANC,HKG,2026-03-22 00:35,10:50",
        "Flight,From,To,Dep local,Dep UTC,Arr local,Arr UTC\n"
        "CG1,ANC,HKG,2026-03-21 08:35,2026-03-21 16:35,2026-03-22 10:50,2026-03-22 02:50",
        "Flight,From,To,Date,STD,STA,ATD,ATA\nCG1,ANC,HKG,2026-03-21,16:35,02:50,17:00,03:10",
        "Flight,Board Point,Off Point,DOF,Sked Dep,Sked Arr\nCG1,ANC,HKG,21MAR26,1635,0250",
        "Flight,From,To,Operating Date,Take-off,Landing\nCG1,ANC,HKG,21MAR26,1635,0250",
        "Flight,From,To,Date,Take-off,Landing,STD,STA\nCG1,ANC,HKG,21MAR26,1650,0240,1635,0250",
        f"flt_nbr,dep_stn_cd,arr_stn_cd,sched_dep_ts,sched_arr_ts\n{ROW}",
        "Flight,From,Date,Time,To,Date,Time\nCG1,ANC,21MAR26,1635,HKG,22MAR26,0250",
        "Flight,From,To,Date,STD,Date,STA\nCG1,ANC,HKG,21MAR26,1635,22MAR26,0250",
        "Flight,Departure,,,Arrival,,\n,Station,Date,Time,Station,Date,Time\n"
        "CG1,ANC,21MAR26,1635,HKG,22MAR26,0250",
        ",,Departure,,Arrival,\nFlight,Date,Airport,Time,Airport,Time\n"
        "CG1,21MAR26,ANC,1635,HKG,0250",
        "Flight,From,To,Departure,,Arrival,\n,,,Local,UTC,Local,UTC\n"
        "CG1,ANC,HKG,2026-03-21 08:35,2026-03-21 16:35,2026-03-22 10:50,2026-03-22 02:50",
        "March plan,,,Local,,\nFlight,From,To,Date,STD,STA\nCG1,ANC,HKG,21MAR26,0835,1050",
        f"March plan\n\n{HEADER.upper()},,,,\n{ROW}\nTotal,1\n",
        f"sep=,\n{HEADER}{ROW}",
        f",origin,destination,departure,arrival\n{ROW}",
    ],
)
def test_layouts(text):
    assert legs(read(text)) == [LEG]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings_and_extra_columns(encoding):
    text = f"{HEADER[:-1]},Customer\r\n{ROW[:-1]},Müller Café\r\n"
    (flight,) = read(text.encode(encoding)).schedule.flights
    assert flight.extra == {"Customer": "Müller Café"}


def test_one_damaged_character_does_not_garble_the_rest():
    content = f"{HEADER[:-1]},Note\n{ROW[:-1]},äöüéç ".encode() + b"\xeb"
    assert read(content).schedule.flights[0].extra["Note"] == "äöüéç \ufffd"


def test_an_airport_typed_loosely_is_still_that_airport():
    assert legs(read(HEADER + ROW.replace("ANC,HKG", "anc.,\uff28\uff2b\uff27"))) == [LEG]


def test_codes_that_look_like_numbers_or_gaps_stay_text():
    assert legs(read(f"{HEADER}0012,nan,NA,2026-03-21 24:00,05:00")) == [
        ("0012", "NAN", "NA", "2026-03-22T00:00Z", "2026-03-22T05:00Z")
    ]


def test_joiners_stay_where_they_are_part_of_the_spelling():
    name = "\u0645\u06cc\u200c\u0631"
    reading = read(f"{HEADER}{ROW.replace('CG1', name).replace('ANC', 'ANC' + chr(0x200C))}")
    assert legs(reading) == [(name, *LEG[1:])]


def test_two_carriers_flights_with_one_number_are_two_flights():
    header, row = "Carrier,Flt No,From,To,STD,STA\n", ROW.removeprefix("CG")
    assert [leg[0] for leg in legs(read(f"{header}CG,{row}XY,{row}"))] == ["CG1", "XY1"]
    assert [leg[0] for leg in legs(read(f"{header}CG,{row}CG,{row}"))] == ["1"]


def test_a_second_date_column_that_may_not_be_the_arrivals_is_asked_about():
    with pytest.raises(ColumnsError, match="departure_date could be"):
        read("Flight,Date,From,To,STD,STA,Date\nCG1,21MAR26,ANC,HKG,1635,0250,23MAR26")


def test_rows_are_numbered_without_a_flight_number():
    reading = read(
        "From,To,Departure,Arrival\nA,B,2026-03-01 01:00,02:00\nB,A,2026-03-01 03:00,04:00"
    )
    assert [leg[0] for leg in legs(reading)] == ["1", "2"]
    assert legs(read(HEADER + ROW.removeprefix("CG1")))[0][0] == "1"


def test_columns_that_cannot_be_guessed_are_asked_for_and_can_be_given():
    text = f"Vol,Aller,destination,departure,arrival\n{ROW}"
    with pytest.raises(ColumnsError, match=r"no column was found for origin.*'Aller'"):
        read(text)
    assert legs(read(text, columns={"origin": "aller", "flight_id": "Vol"})) == [LEG]
    with pytest.raises(ColumnsError, match="could be"):
        read(f"{HEADER[:-1]},departure\n{ROW[:-1]},2026-03-21 17:00")


def test_a_local_date_is_never_joined_to_a_utc_time():
    with pytest.raises(ColumnsError, match="different zones"):
        read("Flight,From,To,Date local,STD UTC,STA UTC\nCG1,ANC,HKG,2026-03-21,02:35,12:50")


def test_one_date_beside_two_clocks_is_asked_about():
    text = "From,To,Date,STD UTC,STD local,STA UTC\nANC,HKG,2026-03-21,02:35,18:35,12:50"
    with pytest.raises(ColumnsError, match="the UTC or the local"):
        read(text)
    assert legs(read(text, columns={"departure": "STD local"}))[0][3] == "2026-03-22T02:35Z"


def test_day_or_month_first_is_decided_from_all_rows_or_asked():
    def rows(*days):
        return HEADER + "".join(f"F,A,B,{day}/03/2026 01:00,02:00\n" for day in days)

    assert legs(read(rows(1, 13)))[0][3] == "2026-03-01T01:00Z"
    assert legs(read(rows(1, 12)))[0][3] == "2026-03-01T01:00Z"  # or it would span a year
    with pytest.raises(DateOrderError):
        read(rows(1, 2))
    assert legs(read(rows(1, 2), date_order="mdy"))[0][3] == "2026-01-03T01:00Z"


def test_local_times_cross_the_date_line():
    reading = read(f"{HEADER}F,HKG,ANC,2026-03-22 01:00,18:30", times="local")
    assert legs(reading)[0][3:] == ("2026-03-21T17:00Z", "2026-03-22T02:30Z")
    assert "local at each airport" in " ".join(reading.assumptions)
    assert (
        legs(read(f"{HEADER}F,A,B,2026-07-01 12:00,13:00", times="europe/paris"))[0][3]
        == "2026-07-01T10:00Z"
    )


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("F,JFK,ORD,2026-03-08 02:30,06:00", "skipped"),
        ("F,JFK,ORD,2026-11-01 01:30,06:00", "twice"),
        ("F,AIR1,ORD,2026-03-01 01:30,06:00", "zone of airport 'AIR1'"),
    ],
)
def test_local_times_that_have_no_one_meaning(row, cause):
    with pytest.raises(BadRowsError, match=cause):
        read(HEADER + row, times="local")


def test_local_times_taken_for_utc_draw_a_warning():
    local = read(f"{HEADER}F,JFK,FRA,2026-03-01 18:00,2026-03-02 07:40")
    assert "as local times but not as UTC" in local.warnings[-1]
    assert local.assumptions == ("Times with no zone are assumed to be UTC.",)
    assert read(f"{HEADER}F,JFK,FRA,2026-03-01 23:00,2026-03-02 06:40").warnings == ()


def test_oddities_are_kept_and_named():
    reading = read(
        f"{HEADER}{ROW}{ROW}{ROW.replace('CG1,ANC', 'CG2,PANC')}"
        "CG3,BASE1,BASE1,2026-03-01 01:00,02:00\nCG4,HKG,ANC,2026-03-02 01:00,02:00\n"
    )
    assert [leg[:2] for leg in legs(reading)[2:]] == [("CG1", "ANC"), ("CG2", "ANC")]
    assert reading.unmapped_airports == ("BASE1",)
    assert [(w.split()[0], w[-6:]) for w in reading.warnings] == [
        ("Repeats", "row 3."),
        ("Lands", "row 5."),
        ("Implausible", "row 6."),
    ]


def test_all_bad_rows_are_reported_at_once_and_skipped_only_on_request():
    text = (
        f"Title\n\n{HEADER}{ROW}\nCG2,,HKG,2026-03-01 01:00,02:00\n"
        "CG3,A,B,2026-02-30 01:00,02:00\nCG4,A,B,2026-03-02 01:00,2026-03-02 01:00\nCG5\n"
    )
    with pytest.raises(BadRowsError) as caught:
        read(text)
    assert [(row.row, row.column, row.value) for row in caught.value.rows[:3]] == [
        (6, "origin", ""),
        (7, "departure", "2026-02-30 01:00"),
        (8, "arrival", "2026-03-02 01:00"),
    ]
    assert caught.value.rows[-1].row == 9
    reading = read(text, skip_bad_rows=True)
    assert (legs(reading), reading.skipped) == ([LEG], caught.value.rows)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEADER, "no flights"),
        (f'{HEADER}"{ROW}{ROW}', "quotation mark"),
        (b"PK\x03\x04 broken", "cannot be opened"),
        (b"%PDF-1.7", "not text"),
        (f"{HEADER}F,A,B,2026-03-01,2026-03-02", "no column was found for departure"),
        ("Route,Departure,Block\nA-B,2026-03-01 01:00,130", "unit is unclear"),
        (f"{HEADER}{ROW}F,A,B,2025-03-01 01:00,02:00", "limit is 93 days"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_size_limits():
    with pytest.raises(InputError, match="50 MB"):
        read(b"x" * 50_000_001)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", b" " * 50_000_001)
    with pytest.raises(InputError, match="unzipped"):
        read(packed.getvalue())
    with pytest.raises(WindowError, match="20,000"):
        read(HEADER + "".join(f"F{n}{ROW}" for n in range(20_001)))


def test_a_window_of_days():
    text = f"{HEADER}{ROW}F,A,B,2025-03-01 01:00,02:00"
    assert legs(read(text, first_day=date(2026, 3, 21), last_day=date(2026, 3, 21))) == [LEG]


def test_the_sheet_with_flights_is_found_or_asked_for():
    rows = [
        HEADER.strip().split(","),
        ["CG1", "ANC", "HKG", datetime(2026, 3, 21, 16, 35), datetime(2026, 3, 22)],
    ]
    assert legs(read(xlsx({"Notes": [["Hello"]], "March": rows}))) == [
        (*LEG[:4], "2026-03-22T00:00Z")
    ]
    with pytest.raises(SheetError, match="March, April"):
        read(xlsx({"March": rows, "April": rows}))
    assert len(legs(read(xlsx({"March": rows, "April": rows}), sheets=("April",)))) == 1


def test_several_files_and_commercial_flights():
    own = [Upload(name, (HEADER + ROW.replace("CG1", name)).encode()) for name in "AB"]
    deadhead = Upload("commercial", (HEADER + ROW.replace("HKG", "VHHH")).encode())
    schedule = read_schedule(own, commercial=[deadhead]).schedule
    assert [flight.flight_id for flight in schedule.flights] == ["A", "B"]
    assert [flight.destination for flight in schedule.commercial] == ["HKG"]


def test_demands_and_costs_in_columns():
    def table(*costs):
        rows = (
            f'F{n}{ROW[3:-1]},{["yes", ""][n]},{["no", "X"][n]},"{c}"' for n, c in enumerate(costs)
        )
        return "\n".join([f"{HEADER[:-1]},Must fly,subcontracted,subcontract_cost", *rows])

    reading = read(table("$1,234", "12,345.50"))
    first, second = reading.schedule.flights
    assert (first.subcontract_cost, second.subcontract_cost) == (1234, 12345.5)
    assert (reading.steering.must_fly, reading.steering.subcontracted) == ({first}, {second})
    assert read(table("1.234", "99,5")).schedule.flights[0].subcontract_cost == 1234
    with pytest.raises(BadRowsError, match="thousands or decimals"):
        read(table("1.234", "7"))
