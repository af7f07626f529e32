"""Columns that change what the others mean, and layouts other than a dated row for each flight."""

from datetime import date

import pytest

from solver import InputError
from solver.files import BadRowsError, ColumnsError, WindowError, ZoneError
from solver.files.reading.values.weekdays import parse_weekdays
from tests.files.helpers import legs, read

# Monday 1 June 2026. Luxembourg is then at UTC+2, Baku at UTC+4 and Hong Kong at UTC+8.
OUT = ("CV1", "LUX", "GYD", "2026-06-01T18:30Z", "2026-06-01T23:15Z")
ON = ("CV2", "GYD", "HKG", "2026-06-02T01:00Z", "2026-06-02T09:20Z")
JUNE = {"first_day": date(2026, 6, 1), "last_day": date(2026, 6, 30)}
WEEK = {"first_day": date(2026, 6, 1), "last_day": date(2026, 6, 7)}


def table(headers, first, second, title=""):
    return f"{title}\nFlight,From,To,{headers}\nCV1,LUX,GYD,{first}\nCV2,GYD,HKG,{second}\n"


def beside(header, first, second):
    return table(
        f"Date,STD,STA,{header}", f"1JUN26,18:30,23:15,{first}", f"2JUN26,01:00,09:20,{second}"
    )


@pytest.mark.parametrize(
    "text",
    [
        table("Date,STD,Dep day,STA,Arr day", "1JUN26,18:30,0,23:15,0", "1JUN26,01:00,1,09:20,1"),
        table("Date,STD,,STA,", "1JUN26,18:30,,23:15,", "1JUN26,01:00,+1,09:20,+1"),
        table("Date,STD,STA", "1JUN26,18:30,23:15", "1JUN26,25:00,33:20"),
        table("Date,STD,STA", "1JUN26,18:30,23:15", '"""",01:00+1,09:20+1'),
        table("Yr,Month,Day,STD,STA", "2026,Jun,1,1830,2315", "2026,Jun,2,100,920"),
        table("Date,STD,STA", "Mon 1 Jun,18:30,23:15", "Tue 2 Jun,01:00,09:20", "Summer 2026"),
        table("STD,STA", "01JUN 1830,01JUN 2315", "02JUN 0100,02JUN 0920", "June 2026"),
        table("Day,STD,STA", "Mo,18:30,23:15", "Tu,01:00,09:20", "Valid 1-7 June 2026"),
        table("STD,STA", "01/1830,01/2315", "02/0100,02/0920", "June 2026"),
        table("STD,STA", "011830Z JUN 26,012315Z JUN 26", "020100ZJUN26,020920ZJUN26"),
        table("Date,STD,STA", "1JUN26,011830,012315", "2JUN26,020100,020920"),
        table("Date,STD,STA", "1JUN26,183000,231500", "2JUN26,010000,092000"),
        table("Date,STD,STA", "1JUN26,18.3,23.15", "2JUN26,1,9.2"),
        table("Date,STD,STA", "1JUN26,18.5,23.25", "2JUN26,1,9.333"),
        table("Date,STD,STA", "1JUN26,1830.0,2315.0", "2JUN26,100.0,920.0"),
        table("Date,STD,Block (h.mm)", "1JUN26,18:30,4.45", "2JUN26,01:00,8.2"),
        table("Date,STD,STA", "1JUN26,20:30,03:15", "2JUN26,05:00,17:20", "All times LT"),
        table("Date,STD,STA", "1JUN26,22:30,03:15", "2JUN26,05:00,13:20", "Times: GMT +4"),
        table("Date,STD,STA", "1JUN26,18:30,23:15", "2JUN26,01:00,09:20", "UTC (not local time)"),
        table("Date,STD,STA", "1JUN26,20:30,03:15", "2JUN26,05:00,17:20") + "All times are local",
        table("Date,STD,STA,Block", "1JUN26,20:30,03:15,4:45", "2JUN26,05:00,17:20,8:20"),
        table("Date,STD,STA,Time mode", "1JUN26,18:30,23:15,U", "2JUN26,05:00,17:20,L"),
        table(
            "Date,Actual off block,Filed off block,Actual arrival,Filed arrival",
            "1JUN26,18:41,18:30,23:19,23:15",
            "2JUN26,01:11,01:00,09:29,09:20",
        ),
        table("Date,Off,On,Out,In", "1JUN26,1845,2305,1830,2315", "2JUN26,0115,0910,0100,0920"),
        "Flights,Flt Nr,From,To,STD,STA\n1,CV1,LUX,GYD,1JUN26 1830,2315\n"
        "1,CV2,GYD,HKG,2JUN26 0100,0920",
        "Monday 1 June 2026\nFlight,From,To,STD,STA\nCV1,LUX,GYD,1830,2315\n"
        "Date: 2026-06-02\nFlight,From,To,STD,STA\nCV2,GYD,HKG,0100,0920",
        beside("Last updated", "2026-05-20 10:00", "2026-05-21 11:00"),
        beside("Booking cut-off", "16:30", "23:00"),
        beside("Crew base", "FRA", "DXB"),
        beside("Goods", "PER", "SYD"),
        beside("Weight", "1230", "2215"),
        beside("Stand", "0101", "0204"),
        beside("FDP", "06:15", "09:50"),
        beside("Cargo type", "GEN", "ICE"),
        beside("Status", "Confirmed", "Cancel pending"),
        beside("Remarks", "Cancellation risk", "Operated by B747"),
        beside("T/O", "18:45", "01:15"),
        beside("ELDT", "23:05", "09:10"),
        beside("Note", "", "").replace("LUX", "LUX - Luxembourg"),
        beside("Note", "", "").replace("Flight,From,To", "flight_iata,POL,POD"),
        table("Date,STD (L/T),STAL", "1JUN26,20:30,03:15", "2JUN26,05:00,17:20"),
        table("Date,Day offset,STD,STA", "1JUN26,0,1830,2315", "1JUN26,1,0100,0920"),
        *(
            table(f"Date,STD,{dep},STA,{arr}", f"1JUN26,1830,{same},2315,{same}", second)
            for dep, arr, same, second in (
                ("Day change", "Day change", "0", "1JUN26,0100,1,0920,1"),
                ("Dep +", "Arr +", "", "1JUN26,0100,1,0920,1"),
                ("Dep day", "Arr day", "D", "1JUN26,0100,D+1,0920,D+1"),
            )
        ),
        *(
            table("Date,STD,STA", "1JUN26,20:30,03:15", "2JUN26,05:00,17:20", title)
            for title in (
                "Times in L/T",
                "All timings local",
                "Schedule LT",
                "Issued 01MAY26 - times LT",
                "All times local (LUX = UTC+2)",
            )
        ),
        *(
            table("Date,STD,STA", "1JUN26,18:30,23:15", "2JUN26,01:00,09:20", title)
            for title in (
                "All times UTC (LUX local = UTC+2)",
                "Schedule UTC - 1 June 2026",
                "UTC - 2026",
                "All times UTC. For local time add 2 hours",
            )
        ),
    ],
)
def test_forms_of_the_same_two_flights(text):
    assert legs(read(text)) == [OUT, ON]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        *((form, {1, 3, 5}) for form in ("1.3.5..", "135", "1,3,5", "1_3_5__", "1 3 5", "1030500")),
        *((form, {1, 3, 5}) for form in ("1010100", "YNYNYNN", "M-W-F--", "Mon/Wed/Fri", "MoWeFr")),
        *((form, {1, 2, 3, 4, 5}) for form in ("1-5", "Mon - Fri", "X67", "Daily except Sat, Sun")),
        ("Daily", {1, 2, 3, 4, 5, 6, 7}),
        ("Sat to Mon", {6, 7, 1}),
        ("......7", {7}),
    ],
)
def test_days_of_operation(text, days):
    assert parse_weekdays(text) == days


@pytest.mark.parametrize("text", ["8", "11", "often", "Mon or so", ".......", "0"])
def test_what_is_not_days_of_operation(text):
    with pytest.raises(ValueError, match="not days"):
        parse_weekdays(text)


@pytest.mark.parametrize(
    ("headers", "cells", "options"),
    [
        ("Days,Valid from,Valid to", "1..4...,01JUN26,10JUN26", {}),
        ("DOW,From date,To date", "14,2026-06-01,2026-06-10", {}),
        ("Frequency,Period", "Mon Thu,01JUN26 - 10JUN26", {}),
        ("Days,Validity", "M Th,1-10 Jun 2026", {}),
        ("Days,Validity", "D1 D4,01JUN-10JUN26", {}),
        ("Days (1=Sun),Period", "25,01JUN2610JUN26", {}),
        ("Days,First flight date,Valid to (dd/mm/yyyy)", "14,01/06/2026,10/06/2026", {}),
        ("M,T,W,T,F,S,S,Period", "T,F,F,T,F,F,F,1-10 Jun 2026", {}),
        ("M,T,W,T,F,S,S,Period", "1.0,0.0,n/a,1.0,nil,0.0,0.0,1-10 Jun 2026", {}),
        ("Op days,Eff,Disc", "14,01/06/2026,10/06/2026", {}),
        ("Days,Eff,Disc", "14,01JAN26,UFN", {**JUNE, "last_day": date(2026, 6, 10)}),
        ("S,M,T,W,T,F,S", "-,74F,-,-,74F,-,-", {**JUNE, "last_day": date(2026, 6, 10)}),
    ],
)
def test_a_weekly_timetable(headers, cells, options):
    reading = read(f"Flight,From,To,STD,STA,{headers}\nCV1,LUX,HKG,18:30,06:00,{cells}", **options)
    assert [leg[3:] for leg in legs(reading)] == [
        (f"2026-06-0{day}T18:30Z", f"2026-06-0{day + 1}T06:00Z") for day in (1, 4, 8)
    ]


@pytest.mark.parametrize(
    ("title", "days"),
    [
        ("Issued 20MAY26 valid 01JUN26-10JUN26", [1, 8]),
        ("Effective 1 June 2026 until 10 June 2026 (replaces 1 May 2026)", [1, 8]),
        ("Valid 1-10 June 2026", [1, 8]),
        ("Valid until 10JUN26", [1, 8]),
        ("Effective from 20JUN26 until further notice", [22, 29]),
        ("Day 1 = Sunday", [7, 14, 21, 28]),
    ],
)
def test_a_title_settles_the_days_of_a_timetable(title, days):
    reading = read(f"{title}\nFlight,From,To,STD,STA,Days\nCV1,LUX,HKG,18:30,06:00,1", **JUNE)
    assert [int(leg[3][8:10]) for leg in legs(reading)] == days


@pytest.mark.parametrize("remark", ["Not on 11JUN", "Fortnightly"])
def test_a_remark_that_limits_a_weekly_service_is_warned_of(remark):
    text = table("Days,STD,STA,Remarks", "14,1830,2315,Horses", f"25,0100,0920,{remark}")
    [warning] = read(text, **JUNE).warnings
    assert warning.endswith("may change the days, and is not applied: flights, row 4.")


@pytest.mark.parametrize("mark", ["RFS", "CNL"])
def test_a_grid_that_mixes_flown_days_with_others_is_refused(mark):
    headers, flown = "STD,STA,Mo,Tu,We,Th,Fr", "1830,2315,74F,,,,"
    assert legs(read(table(headers, flown, f"0100,0920,,{mark},,,"), **WEEK)) == [OUT]
    with pytest.raises(BadRowsError, match="only some of its days"):
        read(table(headers, flown, f"0100,0920,,{mark},,74F,"), **WEEK)


def test_a_season_offers_its_months():
    text = "Flight,From,To,STD,STA,Days,Eff,Disc\nCV1,LUX,HKG,18:30,06:00,1,29MAR26,24OCT26"
    with pytest.raises(WindowError, match="more than 93 days") as caught:
        read(text)
    assert [month.month for month in caught.value.months] == list(range(3, 11))
    assert read(text, **JUNE).months == caught.value.months


def test_a_weekly_service_keeps_its_local_time_when_the_clocks_change():
    text = "Flight,From,To,STD LT,STA LT,Days,Eff,Disc\nCV1,LUX,GYD,12:00,20:00,5,27MAR26,03APR26"
    assert [leg[3] for leg in legs(read(text))] == ["2026-03-27T11:00Z", "2026-04-03T10:00Z"]


def test_a_later_leg_passes_midnight_unless_each_leg_has_its_own_date():
    def departures(text, **options):
        return [leg[3] for leg in legs(read(text.replace("CV2", "CV1"), **options))]

    rows = ("1JUN26,18:30,23:15", "1JUN26,01:00,09:20")
    assert departures(table("Date,STD,STA", *rows)) == [OUT[3], ON[3]]
    assert departures(
        table("Days,STD,STA", "1......,18:30,23:15", "1......,01:00,09:20"), **WEEK
    ) == [OUT[3], ON[3]]
    assert departures(table("Dep date,STD,STA", *rows)) == ["2026-06-01T01:00Z", OUT[3]]
    overlapping = table("Date,STD,STA", rows[0], "1JUN26,23:00,09:20").replace("CV2", "CV1")
    assert "before the previous leg" in " ".join(read(overlapping).warnings)


def test_a_date_given_once_serves_its_block_but_one_blank_is_a_slip():
    more = "CV3,HKG,LUX,,12:00,23:50\nCV4,LUX,MXP,,23:55,01:00\n"
    text = table("Date,STD,STA", "1JUN26,18:30,23:15", "2JUN26,01:00,09:20")
    assert [leg[3][:10] for leg in legs(read(text + more))[1:]] == ["2026-06-02"] * 3
    with pytest.raises(BadRowsError, match="empty"):
        read(text + more.splitlines()[0])


def test_rows_under_a_heading_that_is_not_understood_do_not_take_the_day_before():
    text = "Flight,From,To,STD,STA\n1 June 2026\nCV1,LUX,GYD,1830,2315\n"
    text += "Tuesday 2 Jnue\nCV2,GYD,HKG,0100,0920"
    with pytest.raises(BadRowsError, match="row 5"):
        read(text)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Hasta", "29JUN26", "30JUN26"),
        ("New STD", "19:30", "02:00"),
        ("Hora", "18:45", "01:10"),
        ("Escala", "VIE", "URC"),
        ("Verkehrstage", "1.3.5..", ".2.4..."),
        ("Days", "1.3.5..", ".2.4..."),
        ("Leg day", "0", "1"),
        ("Jour,Tag", "a,+1", "b,0"),
    ],
)
def test_a_column_that_could_change_the_flights_is_asked_about(header, first, second):
    text, name = beside(header, first, second), header.split(",")[-1]
    with pytest.raises(ColumnsError, match=name) as caught:
        read(text)
    assert caught.value.unexplained == (name,)
    assert legs(read(text, ignore=(name,))) == [OUT, ON]


@pytest.mark.parametrize(
    ("header", "right", "wrong"),
    [
        ("Duration", "4:45", "9:20"),
        ("Weekday", "Mon", "Wed"),
        ("STA local", "03:15", "16:20"),
        ("Route", "LUX-GYD", "GYD-SIN"),
    ],
)
def test_a_redundant_column_is_checked(header, right, wrong):
    reading = read(beside(header, right, wrong).replace("Date,STD,STA", "Date UTC,STD UTC,STA UTC"))
    assert legs(reading) == [OUT, ON]
    assert [w for w in reading.warnings if header in w and w.endswith("row 4.")]
    assert reading.layouts[0].others == {header: "checked, and disagrees"}


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        (beside("Via", "VIE", "URC"), BadRowsError, "its own row. Likewise row 4$"),
        (table("Date,STD,STA", "1JUN,18:30,23:15", "2JUN,01:00,09:20"), WindowError, "no year"),
        (table("Days,STD,STA", "135,18:30,23:15", "24,01:00,09:20"), WindowError, "no period"),
        (table("Freq,STD,STA", "3,18:30,23:15", "2,01:00,09:20"), ColumnsError, "a count"),
        (table("Date,STD,STA", "1JUN26,18.5,23.25", "2JUN26,1,9.5"), ColumnsError, "decimal"),
        (
            table(
                "Start date,End date,STD,STA",
                "1JUN26,29JUN26,1830,2315",
                "2JUN26,30JUN26,0100,0920",
            ),
            ColumnsError,
            "seems to end a period",
        ),
        ("All times CET" + beside("Note", "", ""), ZoneError, "CET"),
        (beside("UTC offset", "+02:00", "+04:00"), ZoneError, "UTC offset"),
        (
            "Plan\nVuelo;Origen;Destino;Salida;Llegada\n1;OUT;IN;1JUN26 18:30;23:15",
            ColumnsError,
            "Llegada",
        ),
    ],
)
def test_a_refusal_names_its_cause_once(text, error, cause):
    with pytest.raises(error, match=cause) as caught:
        read(text)
    assert len(str(caught.value).splitlines()) <= 2


@pytest.mark.parametrize(
    ("kind", "header", "ours", "other"),
    [
        ("cancelled", "Status", "OK", "CXL"),
        ("cancelled", "Cancelled", "0.00", "1.00"),
        ("cancelled", "Remarks", "not cancelled", "Cancelled (weather)"),
        ("cancelled", "Remarks", "CNX cargo on board", "CNX due WX"),
        ("cancelled", "Remarks", "", "** CANCELLED **"),
        ("cancelled", "CANCELLATION_CODE", "", "B"),
        ("cancelled", "Active", "Y", "N"),
        ("trucks", "Mode", "Air", "Surface"),
        ("codeshares", "Remarks", "", "Op by Silk Way"),
        ("trucks", "Aircraft", "74Y", "RFS"),
        ("trucks", "Service type", "F", "V"),
        ("codeshares", "Operated by", "", "7L"),
    ],
)
def test_rows_that_need_no_crew_are_named_and_can_be_taken_back(kind, header, ours, other):
    reading = read(beside(header, ours, other))
    assert legs(reading) == [OUT]
    assert [(row.kind, row.row, row.is_kept) for row in reading.singled] == [(kind, 4, False)]
    assert "left out: CV2 GYD-HKG" in reading.warnings[0]
    assert legs(read(beside(header, ours, other), keep=(kind,))) == [OUT, ON]
    with pytest.raises(InputError, match="every row is left out"):
        read(
            beside(header, other, other).replace("Operated by", "Status").replace("7L", "codeshare")
        )


def test_the_layout_says_what_gave_each_field():
    [layout] = read(beside("ATD", "18:41", "01:11"), times="utc").layouts
    assert (layout.columns["departure"], layout.columns["departure_date"]) == ("STD", "Date")
    assert layout.zones["arrival"] == "UTC: you chose so"
    assert layout.others == {"ATD": "not used: actual times"}
    row, cells, flight = layout.examples[1]
    assert (row, cells["STD"], flight.flight_id) == (4, "01:00", "CV2")


def test_a_named_column_that_no_file_has_is_refused():
    with pytest.raises(ColumnsError, match="no column 'Salida'"):
        read(beside("Note", "", ""), columns={"departure": "Salida"})
