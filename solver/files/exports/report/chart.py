"""The geometry of the report's chart, which fits one page whatever the number of crews."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from solver.model import Fate, Pairing, Plan
from solver.model.crews.groups import ALL_CREWS
from solver.model.flights.clock import DAY, to_datetime
from solver.model.trips import crews_away, stays

_WIDTH, _LEFT = 700, 30
_AXIS, _HEADING, _STRIP, _COUNTS = 26, 16, 34, 10
_ALL_ROWS, _TALLEST_ROW = 700, 14
_LINE = 7.5
"""The height of a crew's label. Thinner rows are not all labelled."""
_NARROWEST_LABELLED_DAY = 14

Span = tuple[float, float]


class Label(NamedTuple):
    kind: str
    x: float
    y: float
    text: str


class MonthChart:
    """`paths` has an SVG path for each kind of mark, which keeps 6,000 flights small."""

    width = _WIDTH

    def __init__(self, plan: Plan, fates: Mapping[str, Fate]) -> None:
        crews, revision = plan.problem.crews, plan.problem.revision
        duties = {p.id: p.duties(crews.rules_of(p)) for p in plan.pairings}
        self._stays = {name: stays(own) for name, own in duties.items()}
        spans = [stay for own in self._stays.values() for stay in own]
        spans += [(flight.departure, flight.arrival) for flight in plan.problem.schedule.flights]
        self._days = _days((min(start for start, _ in spans), max(end for _, end in spans)))
        self._day_width = (_WIDTH - _LEFT) / len(self._days)
        self._day_step = math.ceil(_NARROWEST_LABELLED_DAY / self._day_width)
        self._marks: dict[str, list[str]] = defaultdict(list)
        self.labels: list[Label] = []
        self.height: float = 0

        self._add_axis()
        midnights = range(self._days.start * DAY, self._days.stop * DAY, DAY)
        by_minute = crews_away(duties.values(), midnights)
        away = Counter({minute // DAY: number for minute, number in by_minute.items() if number})
        self._add_strip("Crews away on each day", "count", away)
        uncovered = Counter(flight.departure // DAY for flight in plan.uncovered)
        self._add_strip("Flights to subcontract, by day of departure", "uncovered", uncovered)
        self._add_crews(plan, fates)
        if period := plan.problem.schedule.days:
            self._shade_margins(period.minutes)
        for day in self._days[:: self._day_step]:
            self._add_line("grid", day * DAY)
        if revision and revision.now is not None and revision.now // DAY in self._days:
            self._add_line("cut-off", revision.now)
        self._add_axis()
        self.paths = {kind: "".join(marks) for kind, marks in self._marks.items()}

    def _add_axis(self) -> None:
        months: dict[str, list[float]] = defaultdict(list)
        for day in self._days[:: self._day_step]:
            date = to_datetime(day * DAY)
            months[f"{date:%b %Y}"].append(self._x(day * DAY))
            self._add_label("day", self._x((day + 0.5) * DAY), 21, str(date.day))
        for month, places in months.items():
            if len(places) > 2 or len(months) == 1:  # Or it would run into the next.
                self._add_label("month", places[0] + 2, 11, month)
        self.height += _AXIS

    def _add_strip(self, title: str, kind: str, counts: Counter[int]) -> None:
        most = max(counts.values(), default=0)
        self._add_heading(f"{title}: {f'at most {most:,}' if most else 'none'}")
        if not most:
            return
        self.height += _COUNTS + _STRIP
        for day, number in sorted(counts.items()):
            tall = _STRIP * number / most
            self._add_bar(kind, ((day + 0.1) * DAY, (day + 0.9) * DAY), -tall, tall)
            if self._day_step == 1:
                self._add_label("day", self._x((day + 0.5) * DAY), -tall - 2, str(number))
        self.height += 4

    def _add_crews(self, plan: Plan, fates: Mapping[str, Fate]) -> None:
        crews, by_group = plan.problem.crews, defaultdict(list)
        for pairing in plan.pairings:
            by_group[crews.group_of(pairing).name].append(pairing)
        room = max(_ALL_ROWS / 2, _ALL_ROWS - _HEADING * len(by_group))
        row = min(_TALLEST_ROW, room / max(1, len(plan.pairings)))
        for name in (group.name for group in crews.groups if group.name in by_group):
            self._add_heading(name if name == ALL_CREWS.name else f"Group {name}")
            for place, pairing in enumerate(by_group[name]):
                if place % math.ceil(_LINE / row) == 0:
                    self._add_label("crew", _LEFT - 3, row / 2 + 2.7, pairing.id)
                self._add_trip(pairing, row, fates.get(pairing.id, Fate.KEPT) != Fate.KEPT)
                self.height += row

    def _add_trip(self, pairing: Pairing, row: float, is_changed: bool) -> None:
        top, tall, away = 0.14 * row, 0.72 * row, self._stays[pairing.id]
        for stay in away:
            self._add_bar("away", stay, top, tall)
        for (_, leaves), (resumes, _) in pairwise(away):
            self._add_bar("break", (leaves, resumes), 0.45 * row, 0.1 * row)
        for leg in pairing.legs:
            kind = "deadhead" if leg.deadhead else "changed" if is_changed else "flight"
            span = leg.flight.departure, leg.flight.arrival
            self._add_bar("transfer" if leg.transfer else kind, span, top, tall)

    def _shade_margins(self, period: range) -> None:
        first, last = self._days.start * DAY, self._days.stop * DAY
        for start, end in ((first, period.start), (period.stop, last)):
            if start < end:
                self._add_bar("margin", (start, end), _AXIS - self.height, self.height - _AXIS)

    def _add_heading(self, text: str) -> None:
        self._add_label("heading", _LEFT + 2, _HEADING - 4, text)
        self.height += _HEADING

    def _add_label(self, kind: str, x: float, down: float, text: str) -> None:
        self.labels.append(Label(kind, round(x, 1), round(self.height + down, 1), text))

    def _add_bar(self, kind: str, span: Span, down: float, tall: float) -> None:
        left, right = map(self._x, span)
        self._marks[kind].append(
            f"M{left:.1f} {self.height + down:.2f}H{right:.1f}v{tall:.2f}H{left:.1f}z"
        )

    def _add_line(self, kind: str, minute: float) -> None:
        self._marks[kind].append(f"M{self._x(minute):.1f} {_AXIS}V{self.height:.1f}")

    def _x(self, minute: float) -> float:
        return _LEFT + (minute / DAY - self._days[0]) * self._day_width


def _days(span: Span) -> range:
    return range(math.floor(span[0] / DAY), math.ceil(span[1] / DAY))
