"""Files that would give a wrong plan unless the reader reads them right, warns or asks."""

import io
from datetime import date

import pytest
import xlsxwriter
import xlwt

from solver import InputError
from solver.files import BadRowsError, ColumnsError, ReadOptions, Upload, read_schedule
from tests.files.helpers import HEADER, legs, ods, read
from tests.files.reading.test_meanings import JUNE, ON, OUT, WEEK, beside, table
from tests.files.reading.test_ssim import data_set, leg


def warning_with(reading, words):
    [warning] = (warning for warning in reading.warnings if words in warning)
    return warning


def test_the_days_chosen_do_not_turn_utc_into_local():
    # As local times, both flights would leave on 30 June in UTC, and so outnumber the one in UTC.
    text = "Flight,From,To,STD,STA,Block\nCV1,LUX,MXP,30JUN26 0900,1030,1:30\n"
    text += "CV2,MXP,LUX,01JUL26 0100,0230,1:30"
    assert [found[3] for found in legs(read(text, **JUNE))] == ["2026-06-30T09:00Z"]


def test_the_days_chosen_do_not_turn_local_into_utc():
    may = "".join(f"CV{n},LUX,GYD,01MAY26 2030,0315,4:45\n" for n in range(100, 170))
    text = f"Flight,From,To,STD,STA,Block\n{may}CV1,LUX,GYD,01JUN26 2030,0315,4:45"
    assert legs(read(text, **JUNE)) == [OUT]


COLUMNS = ["Flight", "From", "To", "Departure", "Arrival", "Must fly"]


def xlsx_with(cells):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([COLUMNS, OUT, cells]):
            for column, cell in enumerate(row):
                if cell.startswith("#"):
                    sheet.write_formula(number, column, "=Gone!A1", None, cell)
                else:
                    sheet.write(number, column, cell)
    return content.getvalue()


def xls_with(cells):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Flights")
    for number, row in enumerate([COLUMNS, OUT, cells]):
        for column, cell in enumerate(row):
            if cell.startswith("#"):
                sheet.row(number).set_cell_error(column, cell)
            else:
                sheet.write(number, column, cell)
    book.save(content)
    return content.getvalue()


def ods_with(cells):
    stored = ('office:value="0"' if cell.startswith("#") else "" for cell in cells)
    xml = "".join(
        f"<table:table-cell {value}><text:p>{cell}</text:p></table:table-cell>"
        for value, cell in zip(stored, cells, strict=True)
    )
    return ods([COLUMNS, OUT], f"<table:table-row>{xml}</table:table-row>")


def csv_with(cells):
    return "\n".join(",".join(row) for row in (COLUMNS, OUT, cells))


@pytest.mark.parametrize("make", [xlsx_with, xls_with, ods_with, csv_with])
@pytest.mark.parametrize("cells", [["#REF!"] * 5, ["#REF!"], ["#REF!", *ON[1:]], [*ON, "#REF!"]])
def test_a_failed_formula_is_a_bad_row(make, cells):
    with pytest.raises(BadRowsError, match=r"row 3.*#REF!"):
        read(make(cells))
    assert legs(read(make(cells), skip_bad_rows=True)) == [OUT]


def test_a_failed_formula_is_no_mark_in_a_grid_of_weekdays():
    with pytest.raises(BadRowsError, match="#N/A"):
        read(table("STD,STA,Mo,Tu,We,Th,Fr", "1830,2315,X,,,,", "0100,0920,,#N/A,,,"), **WEEK)


def test_a_failed_formula_in_another_column_is_only_warned_of():
    reading = read(beside("Load", "81", "#DIV/0!") + ",,,,,,#DIV/0!")
    assert legs(reading) == [OUT, ON]
    assert warning_with(reading, "#DIV/0!").endswith("row 4.")


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("Date From", "Date Until"),
        ("DATE", "VALID TO"),
        ("Date", "Last day"),
        ("Start date", "End date"),
    ],
)
def test_a_period_with_no_weekdays_is_asked_about(start, end):
    text = table(f"STD,STA,{start},{end}", "1830,2315,1JUN26,2JUN26", "0100,0920,2JUN26,3JUN26")
    with pytest.raises(ColumnsError, match=f"{end}.*period"):
        read(text)
    assert legs(read(text, ignore=(end,))) == [OUT, ON]


@pytest.mark.parametrize(
    ("end", "period"),
    [("Until", "1JUN26,UFN"), ("Until", "01/06/2026,24/06/2026"), ("End date", "1MAY26,9JUN26")],
)
def test_a_period_is_asked_about_whichever_days_are_chosen(end, period):
    text = table(f"STD,STA,Start date,{end}", f"1830,2315,{period}", "0100,0920,2JUN26,2JUN26")
    with pytest.raises(ColumnsError, match=f"{end}.*period"):
        read(text, **WEEK)


def test_the_start_of_a_period_with_no_weekdays_is_asked_about():
    text = table("STD,STA,Valid from", "1830,2315,1JUN26", "0100,0920,2JUN26")
    with pytest.raises(ColumnsError, match="starts a period"):
        read(text)
    assert legs(read(text, columns={"departure_date": "Valid from"})) == [OUT, ON]


def test_a_file_that_lists_each_day_may_repeat_the_periods_end():
    rows = "".join(f"CV1,LUX,GYD,1830,2315,{day}JUN26,3JUN26\n" for day in (1, 2, 3))
    assert len(legs(read(f"Flight,From,To,STD,STA,Date,Until\n{rows}"))) == 3


@pytest.mark.parametrize(
    ("title", "header", "cell", "foot", "days"),
    [
        ("", "Days (0=Sun)", "0 2", "", [2, 7]),
        ("", "DAYS (SUNDAY = 0)", "02", "", [2, 7]),
        ("", "Days 0=Sun", "0", "", [7]),
        ("", "Days (0 is Sunday)", "0-2", "", [1, 2, 7]),
        ("", "Days (0=Sun)", "1234560", "", [1, 2, 3, 4, 5, 6, 7]),
        ("Days: 0=Sun 1=Mon", "Days", "0/6", "", [6, 7]),
        ("", "Days", "0 3", "0 = Sunday", [3, 7]),
        ("", "Days (0=Mon)", "0 2", "", [1, 3]),
        ("Week 1: Sunday 31 May", "Days", "1", "", [1]),
    ],
)
def test_a_legend_numbers_the_days(title, header, cell, foot, days):
    text = f"{title}\nFlight,From,To,STD,STA,{header}\nCV1,LUX,GYD,1830,2315,{cell}\n{foot}"
    assert [int(found[3][8:10]) for found in legs(read(text, **WEEK))] == days


@pytest.mark.parametrize("cell", ["0 2 4", "024", "0123456", "0-4"])
def test_day_0_with_no_legend_is_asked_about(cell):
    with pytest.raises(BadRowsError, match="0=Sun"):
        read(table("STD,STA,Days", "1830,2315,135", f"0100,0920,{cell}"), **WEEK)


@pytest.mark.parametrize(
    ("header", "active", "inactive"),
    [
        ("Active", "1", "0"),
        ("IS_ACTIVE", "1.0", "0.0"),
        ("enabled", "t", "f"),
        ("Active (Y/N)", "Y", "N"),
        ("Inactive", "0", "1"),
        ("Status", "Active", "INACTIVE"),
    ],
)
def test_an_inactive_flight_is_left_out(header, active, inactive):
    reading = read(beside(header, active, inactive))
    assert legs(reading) == [OUT]
    assert "CV2" in warning_with(reading, "left out")


@pytest.mark.parametrize(
    ("header", "ours", "doubtful"),
    [("Active", "x", ""), ("Remarks", "", "Wet-leased from 5Y"), ("ACMI", "no", "5Y")],
)
def test_a_flight_that_may_need_no_crew_is_kept_with_a_warning(header, ours, doubtful):
    reading = read(beside(header, ours, doubtful))
    assert legs(reading) == [OUT, ON]
    assert warning_with(reading, header).endswith("(kept): flights, row 4.")


def test_a_leg_with_another_carriers_crew_is_left_out():
    text = beside("Cockpit crew employer", "CV", "5Y")
    assert legs(read(text)) == [OUT]
    assert "CV2 GYD-HKG (crew of 5Y)" in warning_with(read(text), "Wet leases")
    assert legs(read(text, keep=("leased",))) == [OUT, ON]


def test_ssim_names_the_aircrafts_owner_and_the_crews_employer():
    leases = ("CG CG ", "5Y 5Y ", "5Y CG ", "K4    ")
    text = data_set(*(leg(n)[:128] + codes for n, codes in enumerate(leases, 1)))
    reading = read(text)
    assert [found[0] for found in legs(reading)] == ["CG1", "CG3", "CG4"]
    assert "crew of 5Y" in warning_with(reading, "left out: CG2")
    assert warning_with(reading, "leased from K4").endswith("row 6.")
    assert len(legs(read(text, keep=("leased",)))) == 4


def local_times(first_mark, second_mark, third_mark):
    return (
        f"{HEADER}CV1,LUX,GYD,2026-06-01T20:30{first_mark},2026-06-02T03:15{second_mark}\n"
        f"CV2,GYD,HKG,2026-06-02T05:00{second_mark},2026-06-02T17:20{third_mark}\n"
    )


@pytest.mark.parametrize("mark", ["+00:00", "Z", " UTC"])
def test_a_mark_that_overrules_local_times_is_warned_of(mark):
    text = local_times(mark, mark, mark)
    assert warning_with(read(text, times="local"), "should be local").endswith("row 2, 3.")
    assert "title" in warning_with(read(f"All times local\n{text}"), "should be local")
    assert "only as local" in warning_with(read(text), "marked as UTC")


def test_true_offsets_agree_with_local_times():
    reading = read(local_times("+02:00", "+04:00", "+08:00"), times="local")
    assert (legs(reading), reading.warnings) == ([OUT, ON], ())


def test_a_time_mode_that_overrules_the_choice_is_warned_of():
    assert "UTC" in warning_with(read(data_set(leg(1)), times="local"), "local was chosen")


@pytest.mark.parametrize(
    "header",
    ["Flight_Number_Reporting_Airline", "FLIGHT_NUMBER_MARKETING_AIRLINE", "Commercial flight no"],
)
def test_flight_numbers_under_a_long_header(header):
    text = beside("Flights", "1.00", "1.00").replace("Flight,", f"{header},").replace("CV", "71")
    assert [found[0] for found in legs(read(text))] == ["711", "712"]


def test_the_reporting_airline_tells_equal_numbers_apart():
    text = beside("Reporting_Airline", "CV", "7L").replace("CV1", "71").replace("CV2", "71")
    assert [found[0] for found in legs(read(text))] == ["CV71", "7L71"]


def test_one_carrier_in_two_spellings_or_above_a_total_is_not_several():
    text = beside("Airline", "CV", "cv.").replace("CV1", "71").replace("CV2", "72")
    assert [found[0] for found in legs(read(f"{text}Total,,,,,,2"))] == ["71", "72"]


@pytest.mark.parametrize("number", ['"7,101"', "7.101", "7\u00a0101"])
def test_a_flight_number_with_a_thousands_separator(number):
    assert legs(read(beside("Note", "", "").replace("CV1", number)))[0][0] == "7101"


def test_a_legend_above_no_rows():
    with pytest.raises(InputError, match="no rows"):
        read("Flight,From,To,STD,STA,Days (0=Sun)")


def two_files(first, second, header=HEADER):
    """They have one name, as two downloads of a schedule may."""
    files = [Upload("june.csv", f"{header}{rows}".encode()) for rows in (first, second)]
    return read_schedule(files, ReadOptions(last_day=date(2026, 6, 30)))


@pytest.mark.parametrize(
    "copy",
    [
        "CV1,LUX,GYD,2026-06-01T19:30Z,2026-06-02T00:15Z",
        "CV1,LUX,GYD,2026-06-01T18:30Z,2026-06-01T23:30Z",
        "cv 001,ELLX,UBBB,2026-06-02T06:30Z,2026-06-02T11:15Z",
    ],
)
def test_a_retimed_copy_in_another_file_is_warned_of(copy):
    reading = two_files(",".join(OUT), copy)
    assert len(legs(reading)) == 2
    assert "CV1 LUX-GYD at 2026-06-01T18:30Z and" in warning_with(reading, "retimed")


def test_a_retimed_copy_with_no_number_is_warned_of():
    rows = ("LUX,GYD,1JUN26 1830,2315", "LUX,GYD,1JUN26 1900,2345")
    assert "LUX-GYD" in warning_with(two_files(*rows, "From,To,STD,STA\n"), "retimed")


def test_the_next_days_flight_in_another_file_is_no_copy():
    reading = two_files(",".join(OUT), "CV1,LUX,GYD,2026-06-02T17:30Z,2026-06-02T22:15Z")
    assert (len(legs(reading)), reading.warnings) == (2, ())
