"""Scenarios as the columns of one table, for the screen and for the workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from dashboard.display.data_frames import summary_row
from dashboard.display.groups import group_names
from dashboard.display.prices import (
    credit_hours,
    has_same_flights,
    placeholder_note,
    price_notes,
    priced,
)
from dashboard.display.verdicts import verdict_label
from dashboard.display.wording import block_hours, name_on_screen, trips_at_fault
from solver.files.exports.notes import mixed_families_warning
from solver.model import Costs, Plan, SolveOptions
from solver.model.credit_hours import CreditHours
from solver.model.crews.groups import CrewGroup
from solver.model.text.plain_words import in_plain_words
from solver.model.trips import Trips
from solver.whatif import Comparison, compare, differences

Entry = str | float | None


@dataclass(frozen=True)
class Row:
    label: str
    entries: tuple[Entry, ...]
    differs: tuple[bool, ...]
    """Whether each entry differs from the first, which is the base scenario's."""

    @classmethod
    def of(cls, label: str, entries: Sequence[Entry]) -> Self:
        return cls(label, tuple(entries), tuple(entry != entries[0] for entry in entries))


@dataclass(frozen=True)
class Section:
    title: str
    rows: Sequence[Row]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class SideBySide:
    """Each mapping is by the scenario's id. The first is the base."""

    plans: Mapping[int, Plan]
    names: Mapping[int, str]
    rates: Costs | None
    """The rates on screen, or None while they have a fault."""
    groups_on_screen: Sequence[CrewGroup] = ()

    @property
    def headers(self) -> list[str]:
        return [f"#{number} {self.names[number]}" for number in self.plans]

    @property
    def sections(self) -> list[Section]:
        plans = list(self.plans.values())
        return [_settings(plans), self._prices(), Section("Figures", _figures(plans))]

    @cached_property
    def comparisons(self) -> dict[int, Comparison]:
        (_, base), *others = self.plans.items()
        return {number: compare(base, plan) for number, plan in others}

    @property
    def verdicts(self) -> dict[int, str]:
        base = next(iter(self.plans.values()))
        return {n: verdict_label(c, base, self.plans[n]) for n, c in self.comparisons.items()}

    @property
    def warnings(self) -> dict[str, list[str]]:
        """The lines of each warning, by its title."""
        found: dict[str, list[str]] = {}
        for number, plan in self.plans.items():
            mixed = mixed_families_warning(plan.problem.crews, plan.pairings)
            for title, warning in (
                ("Rows are missing from these figures.", plan.problem.schedule.skipped_warning),
                ("A plan here is not legal.", f"{trips_at_fault(plan)}." if plan.faults else ""),
                ("Families of aircraft are mixed.", mixed),
            ):
                if warning:
                    found.setdefault(title, []).append(f"#{number}: {warning}")
        return found

    def _prices(self) -> Section:
        title = "At the current rates"
        if self.rates is None:
            return Section(title, [], ["Correct the rates on the Costs page first."])
        notes = [placeholder_note(self.rates), *price_notes(self.plans, self.groups_on_screen)]
        rows = _price_rows(list(self.plans.values()), self.rates)
        return Section(title, rows, list(filter(None, notes)))


def _settings(plans: Sequence[Plan]) -> Section:
    """The schedule's name is among the figures. Imported pairings have no search settings."""
    has_import = any(plan.is_imported for plan in plans)
    rows = [
        Row(d.label, tuple(map(in_plain_words, d.values)), d.differs)
        for d in differences(plans)
        if d.key != "schedule" and not (has_import and hasattr(SolveOptions, d.key))
    ]
    return Section("What differs", rows, [] if rows else ["The flights and settings are the same."])


def _price_rows(plans: Sequence[Plan], rates: Costs) -> list[Row]:
    costs = [priced(plan, rates) for plan in plans]
    totals = [round(cost.total) for cost in costs]
    given_away = [round(cost.subcontracting) for cost in costs]
    savings = [
        totals[0] - total if has_same_flights(plan, plans[0]) else None
        for plan, total in zip(plans, totals, strict=True)
    ]
    return [
        Row.of("Subcontracting", given_away),
        Row.of("Own crews", [total - part for total, part in zip(totals, given_away, strict=True)]),
        Row.of("Total cost", totals),
        Row("Saving against the base", (None, *savings[1:]), tuple(map(bool, savings))),
        *_credit_rows(plans, rates),
    ]


def _credit_rows(plans: Sequence[Plan], rates: Costs) -> list[Row]:
    credits = [credit_hours(plan, rates) for plan in plans]
    if not any(credits):
        return []
    hours = [round(credit.paid, 1) if credit else None for credit in credits]
    base = hours[0]
    saved = [
        None
        if base is None or own is None or not has_same_flights(plan, plans[0])
        else round(base - own, 1)
        for plan, own in zip(plans, hours, strict=True)
    ]
    shares = [credit.percent_beyond_flown if credit else None for credit in credits]
    return [
        Row.of("Credit hours", hours),
        Row("Credit hours saved against the base", (None, *saved[1:]), tuple(map(bool, saved))),
        Row.of("Credit beyond the hours flown (%)", shares),
    ]


def _figures(plans: Sequence[Plan]) -> list[Row]:
    columns = [_figures_of(plan) for plan in plans]
    labels = dict.fromkeys(label for column in columns for label in column)
    return [Row.of(label, [column.get(label) for column in columns]) for label in labels]


def _figures_of(plan: Plan) -> dict[str, Entry]:
    schedule, trips = plan.problem.schedule, Trips.of(plan)
    figures: dict[str, Entry] = {"Schedule": name_on_screen(schedule), "Period": schedule.period}
    for label, figure in summary_row(plan.summary).items():
        figures[f"{label}, as solved" if label.endswith("cost") else label] = figure
    figures |= {
        "To subcontract (block hours)": round(block_hours(plan.uncovered)),
        "With a break (crews)": trips.with_a_break,
        "Days away, in all": round(trips.days_away),
        "Longest layover (hours)": round(trips.longest_layover_hours or 0),
    }
    if credit := CreditHours.of(plan.problem.crews, plan.pairings):
        figures["Credit hours, as solved"] = round(credit.paid, 1)
    for each in plan.by_group if group_names(plan.problem) else ():
        figures[f"Covered by {each.group.name} (flights)"] = each.covered
        figures[f"Crews of {each.group.name}"] = each.crews
    return figures
