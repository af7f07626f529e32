import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from solver.files import report_html
from solver.files.exports.report.chart import MonthChart
from solver.files.exports.settings_tables import groups_table, rules_table
from solver.model import Costs, CrewGroup, Pairing, Problem, Rules, Schedule, Steering
from solver.whatif import subcontract_lots
from tests import two_fleets
from tests.revisions import OLD, REVISED
from tests.whatif.helpers import EASY, flight, plan_of

HOSTILE = '"</style><script>x</script><img src=//x>{{7}}'
REGULATED = replace(two_fleets.GROUPS[0], rules={"regulation": "faa-3-pilots"})
GROUPED = plan_of(
    Problem(
        two_fleets.SCHEDULE,
        replace(two_fleets.RULES, max_duty_hours=18),
        costs=Costs(cost_per_crew=5),
        groups=(REGULATED, two_fleets.GROUPS[1]),
    ),
    [two_fleets.pairing("J1 J2", "Jumbo")],
)


class Report(HTMLParser):
    def __init__(self, *arguments, **options):
        super().__init__()
        self.tags, self._words, self._tag = [], [], ""
        self.source = report_html(*arguments, **options).decode()
        self.feed(self.source)
        self.text = " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        if self.tags[-1:] != ["style"]:
            self._words.append(data)


def test_it_has_the_result_the_reasons_and_the_lots():
    reasons = dict.fromkeys(OLD.uncovered, "In no legal pairing. Try max_duty_hours = 18.")
    text = Report(OLD, {"reason": reasons}, ["2 flights are stuck"], scenario="Plan B").text
    assert OLD.summary.headline in text and "Plan B" in text and "2 flights are stuck." in text
    assert "A lot is a chain" in text
    first, second = (lot.id for lot in subcontract_lots(OLD))
    assert re.search(rf"{first} CD C-D Thu 2 Apr 21:00 \S+ In no legal pairing {second}", text)
    assert "Trip sheet" not in text and "What changes" not in text


def test_rules_rates_and_groups_are_in_plain_words():
    text = Report(GROUPED, trip_sheets=True).text
    assert re.findall(r"\w+_\w+|faa-3", text) == []
    for expected in (
        'The regulation "US, three pilots", after 14 CFR 121.521 and 121.483, applies to group Jum',
        "Longest duty 18 hours Set by the planner",
        "Jumbo Most time between long rests 120 hours 14 CFR 121.521(b), in place of 144 hours",
        "Triple Subcontracting 9,000 per block hour",
        "placeholder values: subcontracting, day away,",
        "Set Report time.",
    ):
        assert expected in text
    assert "Longest layover" not in text


def test_every_rolling_limit_in_force_is_listed():
    rules = two_fleets.RULES.updated({"max_duty_hours_in_100h": 55, "regulation": "faa-3-pilots"})
    own = replace(two_fleets.GROUPS[0], rules={"max_flight_hours_in_30h": 11})
    plan = plan_of(Problem(two_fleets.SCHEDULE, rules, groups=(own, two_fleets.GROUPS[1])))
    text, sheet = Report(plan).text, rules_table(plan).rows
    assert "Most duty time in 100 hours 55 hours Set by the planner" in text
    assert "Jumbo Most flight time in 30 hours 11 hours Set by the planner" in text
    assert "Most flight time in 30 hours: 11 hours" in groups_table(plan).rows[0]
    assert len(rules.in_force.rolling) > 1
    for key, hours in rules.in_force.rolling:
        label, source = Rules.specs()[key].label, rules.floor.get(key)
        assert f"{label} {hours} hours {source.section if source else ''}" in text
        assert [label, f"{hours} hours"] in [row[:2] for row in sheet]


def test_the_workbooks_rules_have_the_demands():
    flights = (flight("AB", 1), flight("CD", 2))
    problem = Problem(Schedule(flights), EASY, Steering(subcontracted=flights))
    assert rules_table(plan_of(problem)).rows[-1][:2] == ["Already subcontracted", "2 flights"]


def test_a_trip_sheet_has_utc_and_local_times():
    problem = Problem(two_fleets.SCHEDULE, two_fleets.RULES, groups=two_fleets.GROUPS)
    text = Report(plan_of(problem, GROUPED.pairings), trip_sheets=True).text
    assert (
        "J1 LUX-JFK Sun 1 Mar 08:00 Sun 1 Mar 16:00 Sun 1 Mar 09:00 Sun 1 Mar 11:00 74Y "
        "Duty of 9 h. Report Sun 1 Mar 07:00 UTC (local: Sun 1 Mar 08:00). Layover of 15 h at JFK."
    ) in text


def test_a_revision_says_what_changes():
    text = Report(REVISED, trip_sheets=True).text
    assert "revises March. Nothing changes before the cut-off, 1 Apr 2026 00:00 UTC." in text
    assert re.search(r"P02 \(changed\) Remove CA C-A Thu 2 Apr 16:00 to \S+ cancelled", text)
    assert "Subcontract list Add PQ" in text and "Break at home of" in text
    assert text.count("Trip sheet for crew") == len(REVISED.pairings)


def test_users_text_stays_text_and_nothing_is_loaded():
    flown = replace(flight("AB", 1), flight_id=HOSTILE)
    left = replace(flown, origin=HOSTILE, extra={"fleet": HOSTILE})
    problem = Problem(
        Schedule((flown, left), name=HOSTILE), EASY, groups=(CrewGroup(HOSTILE[:30]),)
    )
    plan = replace(plan_of(problem, [Pairing.of([flown])]), notes=(HOSTILE,))
    report = Report(
        plan, {"reason": {left: HOSTILE}}, [HOSTILE], scenario=HOSTILE + "\udcff", trip_sheets=True
    )
    assert not {"script", "img", "link", "a", "iframe"} & set(report.tags)
    assert report.source.count("</style>") == 1 and report.text.count(HOSTILE) >= 10
    assert not re.search(r"url\(|@import|https?:", report.source)


def test_a_crew_on_its_break_is_not_away():
    flights = (flight("AB", 1), flight("BC", 30), flight("CA", 4 * 24 + 1), flight("XY", 26))
    pairings = [Pairing.of(flights[:3], break_after=2), Pairing.of(flights[3:])]
    chart = MonthChart(plan_of(Problem(Schedule(flights), EASY), pairings), {})
    texts = [label.text for label in chart.labels]
    start = texts.index("Crews away on each day: at most 2") + 1
    assert texts[start : start + 4] == [
        *"121",
        "Flights to subcontract, by day of departure: none",
    ]


@pytest.mark.parametrize("crews", [0, 600])
def test_the_chart_shows_every_crew_on_one_page(crews):
    flights = tuple(flight("AB", hour) for hour in range(600))
    plan = plan_of(Problem(Schedule(flights), EASY), [Pairing.of([f]) for f in flights[:crews]])
    chart = MonthChart(plan, {})
    assert chart.paths.get("flight", "").count("M") == crews
    assert chart.height < 1.3 * chart.width


def test_an_empty_schedule_has_no_chart():
    assert "svg" not in Report(plan_of(Problem(Schedule(())))).tags
