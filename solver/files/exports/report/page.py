"""The report, put together from its parts."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import TYPE_CHECKING

from solver.files.exports.notes import ESTIMATES, period_statement
from solver.files.exports.report import figures, lists, settings
from solver.files.exports.report.chart import MonthChart
from solver.files.exports.report.trip_sheets import trip_sheet
from solver.files.exports.tables import Added
from solver.files.text import one_line
from solver.model import Changes, Plan
from solver.model.lots import LONGEST_WAIT_HOURS
from solver.model.rules.rules import DISCLAIMER

if TYPE_CHECKING:
    from jinja2 import Template


def report_html(
    plan: Plan,
    added: Added | None = None,
    findings: Sequence[object] = (),
    *,
    scenario: str = "",
    trip_sheets: bool = False,
    caution: str = "",
    longest_wait_hours: float = LONGEST_WAIT_HOURS,
) -> bytes:
    """A printable page about `plan`, headed by the name `scenario`.

    `added` may have a "reason" for each flight, and `findings` sum the reasons up, a sentence each.
    `trip_sheets` adds a page for each crew. `caution` is a warning for the first page.
    `longest_wait_hours` is as in `subcontract_lots`.
    """
    problem, today = plan.problem, date.today()
    changes = Changes.of(plan) if problem.revision else None
    fates = {crew.id: crew.fate for crew in changes.crews} if changes else {}
    page = _template().render(
        plan=plan,
        schedule=problem.schedule,
        scenario=scenario,
        today=f"{today.day} {today:%b %Y}",
        tiles=figures.tiles(plan),
        notes=[*filter(None, [caution]), *figures.notes(plan)],
        trips=figures.trips(plan),
        groups=figures.groups(plan),
        costs=figures.costs(plan),
        findings=findings,
        chart=MonthChart(plan, fates) if problem.schedule.flights else None,
        changes=changes,
        terms=figures.terms(plan),
        to_tell=lists.to_tell(changes) if changes else None,
        steps=lists.steps(plan) if changes else None,
        lots=lists.lots(plan, (added or {}).get("reason", {}), longest_wait_hours),
        travel=lists.travel(plan),
        estimates=ESTIMATES,
        period=period_statement(problem.schedule) if problem.schedule.days else "",
        links=settings.links(plan),
        regulation=settings.regulation(plan),
        rules=settings.common_rules(plan),
        exceptions=settings.exceptions(plan),
        rates=settings.rates(plan),
        demands=settings.demands(plan),
        disclaimer=DISCLAIMER,
        sheets=[trip_sheet(plan, p, fates.get(p.id)) for p in plan.pairings if trip_sheets],
    )
    return page.encode("utf-8", "replace")


@cache
def _template() -> "Template":
    import jinja2  # Slow to load, and only the report needs it.

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["css_text"] = _css_text
    return environment.get_template("report.html")


def _css_text(text: str) -> str:
    """For a string in a style sheet, where HTML's escapes mean nothing."""
    return re.sub(r"[^\w ]", lambda found: f"\\{ord(found[0]):06x} ", one_line(text))
