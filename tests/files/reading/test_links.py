from datetime import date

import pytest

from solver import InputError, Link, Period, ReadOptions, read_schedule
from solver.files import Upload, WindowError, links_csv, read_links
from solver.files.exports.tables import Table
from solver.files.exports.xlsx import Sheet, xlsx
from solver.model import Flight, Schedule

SCHEDULE = Schedule((Flight("A1", "LUX", "HUB9", 0, 60),))
LINKS = (Link("LUX", "FRA", 150, 1250.5), Link("LUX", "CGN", None))


def read(content, bases=()):
    content = content.encode() if isinstance(content, str) else content
    return read_links(Upload("links", content), SCHEDULE, bases)


@pytest.mark.parametrize(
    "content",
    [
        "from,to,minutes,cost\nLUX,FRA,150,1250.5\nLUX,CGN,off\nFRA,LUX,150,1250.5",
        "Links\n\nOrigin;Destination;Travel time;Fare (EUR)\nlux;fra;2:30;1.250,50\nLUX;CGN;OFF",
        "Route\tHours\tPrice\nLUX-FRA\t2.5\t$1,250.50\nLUX-CGN\toff\t-".encode("utf-16"),
        "from,to,minutes,cost\nLUX,FRA,2h 30m,1.2505E+03\nLUX,CGN,off",
        links_csv(LINKS),
    ],
)
def test_forms_of_one_table(content):
    assert read(content) == LINKS


def test_the_sheet_with_links_is_found():
    links = Table(["From", "To", "Minutes"], [["LUX", "FRA", 150]])
    other = Sheet("Notes", Table(["Remark"], [["None"]]))
    book = xlsx([other, Sheet("Taxis", links, heading=["Agreed times"])])
    assert read(book) == (Link("LUX", "FRA", 150),)
    with pytest.raises(InputError, match="several sheets: Old, New"):
        read(xlsx([Sheet("Old", links), Sheet("New", links)]))


@pytest.mark.parametrize("links", [(), (Link("LUX", "FRA", 1, 1.125),)])
def test_saved_links_read_back(links):
    assert read(links_csv(links)) == links


def test_airports_of_the_schedule_and_bases_need_no_known_code():
    assert read("from,to,minutes\nHUB9,HOME1,20", ["HOME1"]) == (Link("HUB9", "HOME1", 20),)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("LUX,HOME1,20", "unknown airport"),
        ("LUX,ELLX,20", "two different airports"),
        ("LUX,AMS,0", "above 0"),
        ("LUX,AMS,-5", "above 0"),
        ("LUX,AMS,", "empty"),
        ("LUX", "empty"),
        ('LUX,AMS,"1,200"', "thousands or decimals"),
        ("LUX,AMS,20,1,200", "under no header"),
        ("LUX,AMS,20,-1", "zero or more"),
        ("EDDF,LUX,140", "row 2 gives LUX-FRA other minutes"),
        ("FRA,LUX,150,9", "another cost"),
    ],
)
def test_a_bad_row_is_named(row, cause):
    with pytest.raises(InputError, match=f"links, row 3, .*{cause}"):
        read(f"from,to,minutes,cost\nLUX,FRA,150\n{row}")


def test_nothing_is_guessed_or_dropped_in_silence():
    with pytest.raises(InputError, match="unit is unclear"):
        read("from,to,time\nLUX,FRA,20")
    with pytest.raises(InputError, match="no column was found for minutes"):
        read("from,to,km\nLUX,FRA,20")
    with pytest.warns(UserWarning, match="not read: 'Tarif'"):
        read("from,to,minutes,Tarif\nLUX,FRA,20,90")
    with pytest.warns(UserWarning, match="Passed over.*row 3"):
        read("from,to,minutes\nLUX,FRA,20\nAsk the station first")


WEEKLY = "flight,from,to,days,std,sta,valid from\nA1,LUX,JFK,1234567,10:00,18:00,2026-02-26\n"
MARCH = Period(date(2026, 3, 1), date(2026, 3, 31))


def flights_and_margins(text, **options):
    upload = Upload("flights.csv", text.encode())
    schedule = read_schedule(upload, ReadOptions(period=MARCH, **options)).schedule
    return len(schedule), len(schedule.margins)


def test_a_timetable_is_expanded_a_week_beyond_the_period_within_its_own_dates():
    assert flights_and_margins(WEEKLY) == (31, 3 + 7)
    assert flights_and_margins(WEEKLY, last_day=date(2026, 4, 2)) == (31, 3 + 2)
    with pytest.raises(WindowError, match="No flight departs in the period"):
        flights_and_margins(WEEKLY.replace("02-26", "06-01"))


def test_dated_flights_are_all_read():
    rows = (f"A1,LUX,JFK,2026-{day},10:00,18:00" for day in ("03-05", "04-25"))
    assert flights_and_margins("\n".join(["flight,from,to,date,std,sta", *rows])) == (1, 1)
