from datetime import date

import pytest

from solver.files import BadRowsError, WindowError
from tests.files.helpers import legs, read


def ssim(mode, period="02MAR2615MAR26", days="1  4   ", rate=" ", variation="  "):
    """A leg from Hong Kong at 23:30 to Anchorage at 17:00."""
    leg = f"3 CG  0120101F{period}{days}{rate}HKG23302330+0800  ANC17001700-0900  74Y"
    lines = [
        "1AIRLINE STANDARD SCHEDULE DATA SET",
        f"2{mode}CG",
        leg.ljust(192) + variation,
        "5 CG",
    ]
    return "\n".join(line.ljust(200) for line in lines)


def days_of(text, **options):
    return [int(leg[3][8:10]) for leg in legs(read(text, **options))]


def test_local_mode_uses_the_offsets():
    assert legs(read(ssim("L")))[0] == (
        "CG12",
        "HKG",
        "ANC",
        "2026-03-02T15:30Z",
        "2026-03-03T02:00Z",
    )


@pytest.mark.parametrize(("variation", "day"), [("  ", 3), ("01", 3), ("12", 3), ("02", 4)])
def test_utc_mode_overnight_with_and_without_a_date_variation(variation, day):
    first = legs(read(ssim("U", variation=variation)))[0]
    assert first[3:] == ("2026-03-02T23:30Z", f"2026-03-0{day}T17:00Z")


def test_days_of_operation_and_frequency_rate():
    assert days_of(ssim("U")) == days_of(ssim("U").replace("\n", "")) == [2, 5, 9, 12]
    assert days_of(ssim("U", period="02MAR2629MAR26", rate="2")) == [2, 5, 16, 19]


def test_a_season_needs_a_window():
    season = ssim("U", period="05JAN2600XXX00")
    with pytest.raises(WindowError):
        read(season)
    assert days_of(season, first_day=date(2026, 3, 5), last_day=date(2026, 3, 9)) == [5, 9]


def test_a_bad_record_is_named():
    with pytest.raises(BadRowsError, match="row 3, period start '31FEB26'"):
        read(ssim("U", period="31FEB2615MAR26"))


def leg(number, route="FRAAMS", place=1, service="F", aircraft="74Y", disclosure=" ", day="02"):
    times = f"{route[:3]}10001000+0100  {route[3:]}11101110+0100  {aircraft}"
    start = f"3 CG {number:4}01{place:02}{service}{day}MAR26{day}MAR261234567 {times}"
    return start.ljust(148) + disclosure


def data_set(*records, trailer="5 CG"):
    lines = ["1AIRLINE STANDARD SCHEDULE DATA SET", "2UCG", *records, trailer]
    return "\n".join(line.ljust(200) for line in lines if line)


@pytest.mark.parametrize(
    ("period", "days"),
    [("00XXX0009MAR26", [5, 9]), ("09MAR2600XXX00", [9, 12]), ("00XXX0000XXX00", [5, 9, 12])],
)
def test_an_open_period_takes_the_carriers(period, days):
    text = ssim("U", period).replace("2UCG".ljust(28), "2UCG".ljust(14) + "04MAR2613MAR26")
    assert days_of(text) == days


@pytest.mark.parametrize("to_a_line", [2, 3, 4])
def test_several_records_to_a_line(to_a_line):
    lines = ssim("U").split("\n")
    text = "".join("".join(lines[n : n + to_a_line]) + "\r\n" for n in range(0, 4, to_a_line))
    assert days_of(text) == [2, 5, 9, 12]
    assert not any("trailer" in warning for warning in read(text).warnings)


@pytest.mark.parametrize("line_end", ["\n", ""])
@pytest.mark.parametrize("lost", [0, 7, 100, 140, 199])
def test_a_file_cut_short(lost, line_end):
    text = data_set(leg(1), leg(2), trailer="").replace("\n", line_end)
    reading = read(text[: len(text) - lost])
    assert [found[0] for found in legs(reading)] == (["CG1"] if lost else ["CG1", "CG2"])
    (warning,) = (warning for warning in reading.warnings if "trailer" in warning)
    assert ("row 4" in warning) == bool(lost)


def test_trucks_and_codeshares_are_left_out_and_can_be_kept():
    text = data_set(
        leg(1, disclosure="S"),
        leg(2, service="V"),
        leg(3, aircraft="RFS"),
        leg(4, disclosure="L"),
        leg(5),
        "4 CG    50101F".ljust(28) + "AC050FRALGGZX  801",
        leg(5, "AMSLGG", place=2),
        leg(5, "LGGCGN", place=3),
        leg(6, service="V", day="04"),
    )
    reading = read(text, last_day=date(2026, 3, 2))
    assert {found[:2] for found in legs(reading)} == {("CG1", "FRA"), ("CG5", "LGG")}
    assert [(s.row, s.kind) for s in reading.singled] == [
        *((row, "trucks") for row in (4, 5)),
        *((row, "codeshares") for row in (6, 7, 9)),
    ]
    assert len(legs(read(text, keep=("trucks", "codeshares")))) == 8


def test_the_layout_says_what_was_used():
    (layout,) = read(data_set(*map(leg, range(1, 6)))).layouts
    assert layout.columns["origin"] == "columns 37 to 39"
    assert layout.zones["arrival"].startswith("UTC")
    assert [(e.row, e.cells["columns 37 to 39"]) for e in layout.examples] == [
        (row, "FRA") for row in (3, 4, 5)
    ]
