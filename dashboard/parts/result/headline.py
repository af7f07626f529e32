"""The headline figures of a plan, or of a run in progress."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from dashboard.display.staffing import bound_statement, has_close_bound
from dashboard.display.wording import block_hours
from solver.model import Plan, Standing, Summary
from solver.model.revision.notes import caps_exceeded
from solver.model.text.wording import count

_WIDE_GAP = 0.02
"""With a gap above this, no green badge may suggest that the work is done."""
_OVER_THE_CAP = "More crews than the cap allows had set out before the cut-off."
_COVERAGE, _SUBCONTRACT, _CREWS, _COST, _GAP = (
    "Coverage",
    "Subcontract",
    "Crews",
    "Total cost",
    "Gap",
)


class Reference(NamedTuple):
    """The plan that changes are shown against."""

    plan: Plan
    name: str = "the previous run"


@dataclass(frozen=True)
class _Figure:
    label: str
    help: str
    value: float
    unit: str = ""
    decimals: int = 0
    better: int = -1
    """+1 where more is better, -1 where less is, 0 where it depends."""


def show_headline(
    standing: Standing,
    plan: Plan | None,
    reference: Reference | None,
    target_percent: int,
    offer_more: Callable[[], None] | None = None,
    is_compact: bool = False,
) -> None:
    """`plan` is None during a run. `offer_more` draws a button under the gap.

    Where there is room for only four tiles, the cost takes the place of the coverage.
    """
    earlier = {f.label: f.value for f in _figures(reference.plan.summary)} if reference else {}
    is_wide = _has_wide_gap(standing)
    with st.container(horizontal=True, gap="xsmall", key="headline"):
        for figure in _figures(standing)[-4 if is_compact else 0 :]:
            with st.container(border=True, height="stretch", gap="xxsmall"):
                _show_figure(figure, earlier.get(figure.label), reference)
                if figure.label == _COVERAGE and not (plan and plan.faults):
                    _show_target(standing, target_percent, is_wide)
                elif figure.label == _SUBCONTRACT and plan:
                    st.caption(f"{block_hours(plan.uncovered):,.0f} block hours")
                elif figure.label == _CREWS and plan and caps_exceeded(plan.problem):
                    st.badge("Over the cap", color="orange", help=_OVER_THE_CAP)
                elif figure.label == _CREWS:
                    _show_crews_bound(standing, is_wide)
                elif figure.label == _COST and _is_bounded(standing):
                    st.caption(f"At least {(standing.cost_bound or 0) // 1:,.0f}")
                elif figure.label == _GAP:
                    _show_whether_settled(standing)
                    if offer_more:
                        offer_more()


def _is_bounded(standing: Standing) -> bool:
    return not (isinstance(standing, Summary) and standing.is_imported)


def _has_wide_gap(standing: Standing) -> bool:
    """In a revision, part of the gap is the price of keeping pairings, which no search closes."""
    if standing.room_after_charge is None:
        return _is_bounded(standing) and standing.gap > _WIDE_GAP
    return standing.room_after_charge > _WIDE_GAP * (standing.cost or standing.most_coverable)


def _figures(standing: Standing) -> list[_Figure]:
    value = "coverage" if standing.cost is None else "cost"
    gap_help = f"At most this much is left to gain in {value}: from the plan to the proven bound."
    if standing.changes is not None:
        gap_help += " It ignores the charge for changes, so closing it may not be worth them."
    cost_help = "In the currency of your rates."
    if _is_bounded(standing):
        cost_help += f" No plan{standing.assuming} is below the bound."
    return [
        _Figure(_COVERAGE, "Flights that your crews operate.", 100 * standing.coverage, "%", 1, 1),
        _Figure(
            _SUBCONTRACT,
            "Flights that no crew operates.",
            standing.flights - standing.covered,
            " flights",
        ),
        _Figure(_CREWS, "One crew flies one pairing.", standing.crews, better=0),
        *([] if standing.cost is None else [_Figure(_COST, cost_help, standing.cost)]),
        *([_Figure(_GAP, gap_help, 100 * standing.gap, "%", 1)] if _is_bounded(standing) else []),
    ]


def _show_figure(figure: _Figure, earlier: float | None, reference: Reference | None) -> None:
    is_one = figure.value == 1 and not figure.decimals
    unit = figure.unit.removesuffix("s") if is_one else figure.unit
    value = f"{figure.value:,.{figure.decimals}f}{unit}"
    if earlier is None or reference is None:
        st.metric(figure.label, value, help=figure.help, width="content")
        return
    change = round(figure.value, figure.decimals) - round(earlier, figure.decimals)
    amount = f"{change:+,.{figure.decimals}f}{' pts' if figure.unit == '%' else ''}"
    st.metric(
        figure.label,
        value,
        amount if change else "no change",
        "off" if not (change and figure.better) else "normal" if figure.better > 0 else "inverse",
        delta_arrow="auto" if change else "off",
        help=f"{figure.help} The change is from {reference.name}.",
        width="content",
    )


def _show_target(standing: Standing, percent: int, is_wide: bool) -> None:
    if 100 * standing.covered < percent * standing.flights:
        st.badge(f"Below {percent}% target", color="orange")
    elif not is_wide:
        st.badge(f"Meets {percent}% target", color="green")


def _show_whether_settled(standing: Standing) -> None:
    """The gap ignores the charge for changes, so it cannot say whether a revision is the best."""
    if standing.changes is None:
        return
    if standing.is_optimal:
        proof = f"No plan{standing.assuming} does better, once changes are counted."
        st.badge("Best revision", color="green", help=proof)
    else:
        st.badge("May improve", color="gray", help=standing.headline)


def _show_crews_bound(standing: Standing, is_wide: bool) -> None:
    unit, used, fewest = standing.staff
    if not (fewest and has_close_bound(standing)):
        if standing.pilots:
            st.caption(count(standing.pilots, "pilot"))
        return
    proof = bound_statement(standing)
    if standing.has_fewest_crews and not is_wide:
        st.badge(f"Fewest {unit}s", color="green", help=proof)
    else:
        label = f"At least {count(fewest, unit)}"
        if standing.pilots is not None:  # The tile's own figure is crews, so give the pilots too.
            label = f"{count(used, unit)}; {fewest:,} or more"
        st.badge(label, color="gray", help=proof)
