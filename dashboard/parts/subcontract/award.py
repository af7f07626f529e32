"""The bidders side by side, the planner's choices among them, and accepting the award."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.actions.awarding import ProposedAward, accept_award
from dashboard.display.data_frames import flights_table
from dashboard.display.offers import CHEAPEST, offers_table
from dashboard.display.wording import money
from dashboard.parts.common.flight_table import show_flight_table
from dashboard.parts.common.frame import EXACT_SEARCH, show_table
from dashboard.state.binding import bound, remembered
from dashboard.state.session_state import SessionState
from solver.model import Plan
from solver.model.text.wording import count
from solver.whatif import Awarding

_ESTIMATE = "What your rates give for the same flights. It needs Least cost as the objective."


def show_award(state: SessionState, plan: Plan, proposal: ProposedAward) -> None:
    chosen = proposal.chosen
    if not any(proposal.offers.values()):
        st.markdown("None of these quotes is for a flight that is still open.")
        return
    st.markdown("**The bidders, lot by lot**")
    show_table(offers_table(proposal.lots, proposal.offers, chosen.awards), most_rows=8)
    st.caption(
        f"{CHEAPEST} marks the cheapest for a whole lot. "
        "Sharing a lot's flights among bidders may cost less still."
    )
    _show_choices(state, proposal)
    _show_totals(proposal)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Accept this award",
            key="accept_award",
            type="primary",
            help="Marks the flights as subcontracted, with bidder and price. Undo takes it back.",
            disabled=state.is_busy or state.plan_at_hand is not plan or not chosen.awards,
            on_click=accept_award,
            args=(state, plan, chosen),
        )
        if state.plan_at_hand is not plan:
            st.caption("The flights have changed since this plan. Solve again before you accept.")


def _show_choices(state: SessionState, proposal: ProposedAward) -> None:
    def leave_out(names: Sequence[str]) -> None:
        state.bidding = replace(state.bidding, left_out=tuple(names))

    def give(lot: str, bidder: str | None) -> None:
        state.bidding = state.bidding.with_lot_given(lot, bidder)

    offers = proposal.offers
    bidders = sorted({bidder for own in offers.values() for bidder in own})
    left_out = [bidder for bidder in state.bidding.left_out if bidder in bidders]
    labels = {lot.id: f"{lot.id} {lot.route}" for lot in proposal.lots if offers[lot.id]}
    with st.container(horizontal=True):
        st.multiselect(
            "Leave out",
            bidders,
            placeholder="No bidder",
            **EXACT_SEARCH,
            **bound("bidders_left_out", left_out, leave_out),
        )
        lot = st.selectbox(
            "Give a lot by hand",
            list(labels),
            format_func=labels.__getitem__,
            **remembered("lot_by_hand", next(iter(labels)), labels.__contains__),
        )
        st.selectbox(
            "To",
            [bidder for bidder in offers[lot] if bidder not in left_out],
            index=None,
            placeholder="Whoever is best",
            **bound("bidder_by_hand", proposal.by_hand.get(lot), partial(give, lot)),
        )
    if proposal.by_hand:
        given = (f"{lot} to {bidder}" for lot, bidder in proposal.by_hand.items())
        st.text(f"Given by hand: {'; '.join(given)}")


def _show_totals(proposal: ProposedAward) -> None:
    chosen = proposal.chosen
    flights = [flight for lot in proposal.lots for flight in lot.flights]
    with st.container(horizontal=True):
        st.metric("Flights in this award", f"{len(chosen.awards):,} of {len(flights):,}")
        st.metric("Total price", money(chosen.total))
        estimate = None if chosen.estimate is None else money(round(chosen.estimate))
        st.metric("Your estimate", estimate, help=_ESTIMATE)
    st.markdown(_against_best(chosen, proposal.best))
    if unquoted := [flight for flight in flights if flight not in chosen.awards]:
        whose = "" if len(chosen.awards) == len(proposal.best.awards) else " from these bidders"
        with st.expander(f"{count(len(unquoted), 'flight')} with no quote{whose}"):
            show_flight_table(flights_table(unquoted), "unquoted", most_rows=6)


def _against_best(chosen: Awarding, best: Awarding) -> str:
    more, fewer = round(chosen.total - best.total, 2), len(best.awards) - len(chosen.awards)
    if not (more or fewer):
        return "No other choice covers more flights, or as many for less."
    cost = f"{money(abs(more))} {'more' if more > 0 else 'less'} than" if more else "the same as"
    lost = f", and leave {count(fewer, 'more flight')} open" if fewer else ""
    return f":orange[Your choices cost {cost} the best award{lost}.]"
