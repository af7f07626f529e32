"""Each regulation in cases that a pilot could follow. tests/model/trips.py explains the sheets."""

import pytest

from solver.model.rules.regulations import REGULATIONS
from tests.model.trips import LOOSE, at_limit, broken, past_limit


def on_days(days, leg):
    return ", ".join(f"{day} {leg}" for day in days)


def three_long_days(first):
    """Three duties of 16 hours, 20 hours apart, with two short flights in each."""
    return (
        f"{first} 08:00 1:00, {first} 21:30 1:00, {first + 1} 20:00 1:00, {first + 2} 09:30 1:00, "
        f"{first + 3} 08:00 1:00, {first + 3} 21:30 1:00"
    )


FIVE_MORNINGS = on_days(range(1, 6), "08:00 2:00")
FOUR_ALTERNATE_DAYS = on_days([1, 3, 5, 7], "08:00 5:00")
THREE_HOPS = "1 08:00 0:30, 1 09:30 0:30, 1 11:00 0:30"

US_WEEKLY_REST = {
    "report on day 1 at 07:00, so be released by 07:00 on day 6": (
        f"{FIVE_MORNINGS}, 6 04:30|04:31 2:00",
        "max_hours_between_long_rests",
    ),
    "released on day 5 at 10:30, a report at 10:30 next day starts a new week": (
        f"{FIVE_MORNINGS}, 6 11:30|11:29 2:00",
        "max_hours_between_long_rests",
    ),
}
EUROPE = {
    "released at 16:30, a report before 06:30 is still the same duty": (
        "1 08:00 8:00, 2 07:30|07:29 8:00",
        "max_fdp_hours",
    ),
    "a deadhead at the end makes a duty of 15 hours, so 15 hours of rest follow": (
        "1 08:00 8:00, 1 17:00 4:30 deadhead, 2 14:00|13:59 2:00",
        "rest_matches_duty",
    ),
    "five duties of 11.5 hours leave 2.5 for that week": (
        "1 08:00 10:00, 2 10:00 10:00, 3 12:00 10:00, 4 14:00 10:00, 5 16:00 10:00, "
        "7 08:00 1:00|1:01",
        "max_duty_hours_in_168h",
    ),
    "seven flights of 10 hours and three of 9 leave 3 for those 28 days": (
        f"{on_days([1, 3, 5, 9, 11, 13, 17], '08:00 10:00')}, "
        f"{on_days([19, 21, 25], '08:00 9:00')}, 27 08:00 3:00|3:01",
        "max_flight_hours_in_672h",
    ),
    "report on day 1 at 07:00, so be released by 07:00 on day 8": (
        f"{FOUR_ALTERNATE_DAYS}, 8 04:30|04:31 2:00",
        "max_hours_between_long_rests",
    ),
    "released on day 7 at 13:30, the 60 hours of recovery end on day 10 at 01:30": (
        f"{FOUR_ALTERNATE_DAYS}, 10 02:30|02:29 5:00",
        "max_hours_between_long_rests",
    ),
}
EUROPE_WITH_BUNKS = {
    "after three flights, a fourth may only be deadheaded": (
        f"{THREE_HOPS}, 1 12:30 0:30 deadhead|fly, 2 12:00 1:00",
        "max_duty_flights",
    ),
    "a duty from 07:00 to 23:30 earns 16.5 hours of rest, until 16:00": (
        "1 08:00 15:00, 2 17:00|16:59 5:00",
        "rest_matches_duty",
    ),
    "52 hours of duty in one week and 49.5 in the next leave 8.5 for that fortnight": (
        "1 08:00 15:00, 2 20:00 15:00, 4 08:00 15:00, 5 17:00 1:00, "
        "8 08:00 15:00, 9 20:00 15:00, 11 08:00 15:00, 14 08:00 7:00|7:01",
        "max_duty_hours_in_336h",
    ),
    "eleven duties of 16 hours leave 14 for those 28 days": (
        f"{three_long_days(1)}, {three_long_days(8)}, {three_long_days(15)}, "
        + three_long_days(22).replace("25 21:30", "25 19:30|19:31"),
        "max_duty_hours_in_672h",
    ),
}
CASES = {
    "faa-2-pilots": {
        "one flight of 8 hours": ("1 08:00 8:00|8:01", "max_flight_hours_in_24h"),
        "after 5 hours from 08:00, only 3 more fit before 08:00 next day": (
            "1 08:00 5:00, 2 05:00|04:59 5:00",
            "max_flight_hours_in_24h",
        ),
        "report at 07:00, so be released by 23:00": (
            "1 08:00 3:00, 1 19:30|19:31 3:00",
            "max_duty_hours_in_24h",
        ),
        "twelve flights of 8 hours leave 4 for those 30 days": (
            f"{on_days(range(1, 24, 2), '08:00 8:00')}, 25 08:00 4:00|4:01",
            "max_flight_hours_in_720h",
        ),
        **US_WEEKLY_REST,
    },
    "faa-3-pilots": {
        "one flight of 12 hours": ("1 08:00 12:00|12:01", "max_flight_hours_in_24h"),
        "20 hours in two days, and released at 18:30: rest until 12:30": (
            "1 08:00 10:00, 2 08:00 10:00, 3 13:30|13:29 2:00",
            "min_rest_after_heavy_hours",
        ),
        "a minute under 20 hours, an ordinary night's rest will do": (
            "1 08:00 10:00, 2 08:00 9:59|10:00, 3 08:00 2:00",
            "min_rest_after_heavy_hours",
        ),
        "24 hours in three days, and released at 16:30: rest until 10:30": (
            f"{on_days([1, 2, 3], '08:00 8:00')}, 4 11:30|11:29 2:00",
            "min_rest_after_heavy_hours",
        ),
        "the flight that reaches 20 hours is the last of its duty": (
            "1 08:00 12:00, 2 08:00 7:59|8:00, 2 17:00 1:00",
            "min_rest_after_heavy_hours",
        ),
        "twelve flights of 10 hours fill 30 days": (
            f"{on_days(range(1, 22, 2), '08:00 10:00')}, 23 08:00 10:00|10:01",
            "max_flight_hours_in_720h",
        ),
        **US_WEEKLY_REST,
    },
    "faa-4-pilots": {
        "report at 07:00, so be released by 07:00 next day": (
            "1 08:00 12:00, 1 22:00 8:30|8:31",
            "max_duty_hours",
        ),
        "released at 22:30, a report before 08:30 is still the same duty": (
            "1 08:00 14:00, 2 09:30|09:29 14:00",
            "max_duty_hours",
        ),
        "40 hours flown earn 80 at home, from day 4 at 18:30 to day 8 at 02:30": (
            f"{on_days(range(1, 5), '08:00 10:00')}, break, 8 03:30|03:29 5:00",
            "min_break_per_flight_hour",
        ),
    },
    "easa-2-pilots": {
        "report at 07:00, so land by 18:00": ("1 08:00 10:00|10:01", "max_fdp_hours"),
        "with three flights, land by 17:30": (
            "1 08:00 2:00, 1 11:00 2:00, 1 14:00 3:30|3:31",
            "max_fdp_hours",
        ),
        "with four flights, land by 17:00": (f"{THREE_HOPS}, 1 14:00 3:00|3:01", "max_fdp_hours"),
        "after four flights, a fifth may only be deadheaded": (
            f"{THREE_HOPS}, 1 12:30 0:30, 1 14:00 0:30 deadhead|fly, 2 12:00 1:00",
            "max_duty_flights",
        ),
        **EUROPE,
    },
    "easa-3-pilots": {
        "report at 07:00, so land by 23:00": ("1 08:00 15:00|15:01", "max_fdp_hours"),
        **EUROPE_WITH_BUNKS,
        **EUROPE,
    },
    "easa-4-pilots": {
        "report at 07:00, so land by midnight": ("1 08:00 16:00|16:01", "max_fdp_hours"),
        **EUROPE_WITH_BUNKS,
        **EUROPE,
    },
}


def test_every_regulation_has_cases():
    assert set(CASES) == set(REGULATIONS)


@pytest.mark.parametrize(
    ("regulation", "story"), [(name, story) for name in CASES for story in CASES[name]]
)
def test_worked_case(regulation, story):
    sheet, rule = CASES[regulation][story]
    rules = LOOSE.updated({"regulation": regulation})
    assert broken(at_limit(sheet), rules) == set()
    assert broken(past_limit(sheet), rules) == {rule}
    assert broken(past_limit(sheet), LOOSE) == set()
