from datetime import date

import pytest

from solver import InputError
from solver.files import BadRowsError, WindowError, parse_rules, read_schedule
from solver.files.reading import findings, limits
from tests.files.helpers import HEADER, legs, ods, read, xlsx
from tests.files.reading.test_ssim import ssim

ROW = "CG1,ANC,HKG,2026-03-21 16:35,2026-03-22 02:50\n"
BAD_ROW = "CG2,ANC,HKG,2026-02-30 01:00,02:00\n"
MARCH = {"first_day": date(2026, 3, 1), "last_day": date(2026, 3, 31)}
CELLS = [line.strip().split(",") for line in (HEADER, ROW)]


def test_a_long_file_is_refused_before_its_end_unless_days_are_chosen(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 200)
    text = HEADER + ROW.replace("2026", "2025") * 300 + ROW
    with pytest.raises(WindowError, match="Choose the days"):
        read(f'{text}"{ROW}{ROW}')  # The open quotation mark is never reached.
    assert len(legs(read(text, **MARCH))) == 1


def test_rows_on_other_days_are_not_checked_but_settle_the_date_order():
    text = f"{HEADER}F,A,B,02/03/2026 01:00,02:00\nG,A,,25/07/2026 01:00,02:00\n"
    assert [leg[3] for leg in legs(read(text, **MARCH))] == ["2026-03-02T01:00Z"]


def test_the_days_chosen_are_utc_whatever_date_is_written():
    text = f"{HEADER}F,A,B,2026-02-27 24:00-12:00 +1,23:00Z\nG,A,B,2026-04-01 07:00+08:00,23:30Z"
    departures = [leg[3] for leg in legs(read(text, **MARCH))]
    assert departures == ["2026-03-01T12:00Z", "2026-03-31T23:00Z"]


def test_the_message_names_a_few_bad_rows_and_the_error_holds_all():
    with pytest.raises(BadRowsError) as caught:
        read(HEADER + BAD_ROW * 1500)
    lines = str(caught.value).splitlines()
    assert (lines[0], len(lines)) == ("1,500 rows cannot be read:", 2)
    assert lines[-1].endswith("14 and 1,487 more")
    assert len(caught.value.rows) == 1500


def test_too_many_bad_rows_cannot_be_skipped(monkeypatch):
    monkeypatch.setattr(findings, "MOST_BAD_CELLS", 10)
    for text in (HEADER + ROW + BAD_ROW * 50, ssim("U") + "\nnonsense" * 50):
        with pytest.raises(BadRowsError, match=r"11 rows .* reading stopped"):
            read(text, skip_bad_rows=True)


def test_the_cells_carried_with_the_flights_are_limited(monkeypatch):
    monkeypatch.setattr(findings, "MOST_CARRIED_CELLS", 5)
    with pytest.raises(InputError, match="other columns"):
        read(f"{HEADER[:-1]},a,b\n{ROW * 3}")


REFUSED = {
    "line 2: it has more than 100,000 characters": HEADER + "a," * 100_000,
    "1,000 columns": f"{HEADER[:-1]}{',x' * 5000}\n{ROW}",
    "more than 500 characters": f"Route,Departure,Block\nA-B,2026-03-01 01:00,{'9' * 5000}",
    "no column was found": f"{'word' * 20_000}\n{ROW}",
    "departure could be": f"{HEADER[:-1]},departure{'_' * 9000}\n{ROW[:-1]},2026-03-21 17:00",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_huge_text_gets_a_short_refusal(cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(REFUSED[cause])
    assert len(str(caught.value)) < 500


def test_empty_columns_are_not_counted():
    assert len(legs(read((HEADER + ROW).replace("\n", "," * 16_379 + "\n")))) == 1


@pytest.mark.parametrize(
    "content",
    [HEADER + ROW, xlsx({"A": CELLS}), ods(CELLS), ssim("L")],
    ids=["text", "xlsx", "ods", "ssim"],
)
def test_the_ends_of_the_calendar(content):
    assert legs(read(content, first_day=date.min, last_day=date.max)) == legs(read(content))
    for day in (date.min, date.max):
        with pytest.raises(WindowError, match="No flight departs"):
            read(content, first_day=day, last_day=day)


@pytest.mark.parametrize("first_day", [None, date.min, date(9999, 12, 1), date.max])
@pytest.mark.parametrize("mode", "UL")
def test_an_open_ended_season_up_to_the_last_day(first_day, mode):
    season = ssim(mode, period="05JAN2600XXX00", days="1234567")
    with pytest.raises(WindowError):
        read(season, first_day=first_day, last_day=date.max)


SETTINGS = {
    "arrays": ("max_duty_hours = " + "[" * 5000 + "]" * 5000, "nested too deeply"),
    "tables": ("max_duty_hours = " + "{a=" * 5000 + "1" + "}" * 5000, "nested too deeply"),
    "dots": ("max_duty_hours" + ".a" * 40_000 + " = 1", "nested too deeply"),
    "some dots": ("max_duty_hours" + ".a" * 150 + " = 1", "must be a number"),
    "digits": ("max_duty_hours = " + "9" * 5000, "too many digits"),
    "some digits": ("max_duty_hours = " + "9" * 4000, "must be a number"),
    "hexadecimal": ("max_duty_hours = 0x" + "f" * 5000, "must be a number"),
    "switch": ("allow_break = [0x" + "f" * 5000 + "]", "true or false"),
    "exponent": ("max_duty_hours = 1e999", "must be a number"),
    "text": (f'max_duty_hours = "{"x" * 50_000}"', "must be a number"),
    "key": ("x" * 50_000 + " = 1", "Unknown key"),
    "keys": ("".join(f"max_duty_hour{n} = 1\n" for n in range(900)), "900 keys are unknown"),
    "size": ("#" * 100_001, "100 kB"),
}


@pytest.mark.parametrize("case", SETTINGS)
def test_huge_rules_get_a_short_refusal(case):
    text, cause = SETTINGS[case]
    with pytest.raises(InputError, match=cause) as caught:
        parse_rules(text.encode())
    assert len(str(caught.value)) < 1000


def test_files_that_windows_leaves_in_a_folder_are_ignored(tmp_path):
    (tmp_path / "march.csv").write_bytes((HEADER + ROW).replace("\n", "\r\r\n").encode())
    for name in ("Thumbs.db", "desktop.ini", "~$march.xlsx"):
        (tmp_path / name).write_text("[Shell]")
    assert len(read_schedule(tmp_path).schedule) == 1
