"""The headline figures of a plan, or of a run in progress."""

from dataclasses import dataclass

import streamlit as st

from dashboard.display.wording import block_hours
from solver.model import Plan, Standing
from solver.model.wording import count

_UNKNOWN = "…"


@dataclass(frozen=True)
class _Figure:
    label: str
    help: str
    value: float | None
    unit: str
    change_unit: str
    decimals: int = 0
    better: int = -1
    """+1 where more is better, -1 where less is, 0 where it depends."""


def show_headline(
    standing: Standing, plan: Plan | None, previous: Plan | None, target_percent: int
) -> None:
    """`plan` is None during a run. Each change is from `previous`."""
    earlier = {}
    if previous:
        earlier = {f.label: f.value for f in _figures(previous.summary, previous)}
    figures = _figures(standing, plan)
    for column, figure in zip(st.columns(len(figures), gap="xsmall"), figures, strict=True):
        with column.container(border=True, height="stretch", gap="xxsmall"):
            _show_figure(figure, earlier.get(figure.label))
            if figure.label == "Coverage":
                _show_target(standing, target_percent)
            elif figure.label == "Crews":
                _show_crews_bound(standing)
            elif figure.label == "Gap":
                _show_whether_settled(standing)


def _figures(standing: Standing, plan: Plan | None) -> list[_Figure]:
    hours = block_hours(plan.uncovered) if plan else None
    breaks = sum(p.break_after is not None for p in plan.pairings) if plan else None
    left = standing.flights - standing.covered
    value = "coverage" if standing.cost is None else "cost"
    gap_help = f"At most this much is left to gain in {value}: from the plan to the proven bound."
    if standing.changes is not None:
        gap_help += " It ignores the charge for changes, so closing it may not be worth them."
    return [
        _Figure(
            "Coverage",
            "Flights that your crews operate.",
            100 * standing.coverage,
            "%",
            " pts",
            1,
            1,
        ),
        _Figure("Subcontract", "Flights that no crew operates.", left, " flights", " flights"),
        _Figure("Block time", "Of the flights to subcontract.", hours, " h", " h"),
        _Figure(
            "Crews", "One crew flies one pairing.", standing.crews, " crews", " crews", better=0
        ),
        _Figure(
            "With a break", "Pairings with a break at home.", breaks, " crews", " crews", better=0
        ),
        _Figure("Gap", gap_help, 100 * standing.gap, "%", " pts", 1),
    ]


def show_cost_headline(standing: Standing, previous: Plan | None) -> None:
    """Nothing unless least cost is the objective."""
    if standing.cost is None or standing.cost_bound is None:
        return
    earlier = previous.summary if previous else None
    bound_help = "No legal plan can cost less."
    rows = [
        (_Figure("Total cost", "In the currency of your rates.", standing.cost, "", ""), "cost"),
        (
            _Figure("Lower bound on cost", bound_help, standing.cost_bound // 1, "", "", 0, 0),
            "cost_bound",
        ),
    ]
    for column, (figure, name) in zip(st.columns(2, gap="xsmall"), rows, strict=True):
        with column.container(border=True, height="stretch"):
            _show_figure(figure, getattr(earlier, name, None))


def _show_figure(figure: _Figure, earlier: float | None) -> None:
    if figure.value is None:
        st.metric(figure.label, _UNKNOWN, help=figure.help)
        return
    value = _amount(figure.value, figure.unit, figure.decimals)
    if earlier is None:
        st.metric(figure.label, value, help=figure.help)
        return
    change = round(figure.value, figure.decimals) - round(earlier, figure.decimals)
    st.metric(
        figure.label,
        value,
        _amount(change, figure.change_unit, figure.decimals, "+") if change else "no change",
        "off" if not (change and figure.better) else "normal" if figure.better > 0 else "inverse",
        delta_arrow="auto" if change else "off",
        help=f"{figure.help} The change is from the previous run.",
    )


def _amount(number: float, unit: str, decimals: int, sign: str = "") -> str:
    is_one = abs(number) == 1 and not decimals
    return f"{number:{sign},.{decimals}f}{unit.removesuffix('s') if is_one else unit}"


def _show_target(standing: Standing, percent: int) -> None:
    is_met = 100 * standing.covered >= percent * standing.flights
    if is_met:
        st.badge(f"Meets {percent}% target", color="green")
    else:
        st.badge(f"Below {percent}% target", color="orange")


def _show_whether_settled(standing: Standing) -> None:
    """A revision can be the best there is with a gap, and not be with none."""
    if standing.changes is None:
        return
    if standing.is_optimal:
        proof = f"No plan{standing.assuming} does better, once changes are counted."
        st.badge("Best revision", color="green", help=proof)
    else:
        st.badge("May improve", color="gray", help=standing.headline)


def _show_crews_bound(standing: Standing) -> None:
    unit, used, fewest = standing.staff
    if not (used and fewest):
        return
    counted = "" if standing.changes is None else ", once changes are counted,"
    proof = f"No plan as good{standing.assuming}{counted} has fewer than {count(fewest, unit)}."
    if standing.has_fewest_crews:
        st.badge(f"Fewest {unit}s", color="green", help=proof)
    else:
        st.badge(f"At least {count(fewest, unit)}", color="gray", help=proof)
