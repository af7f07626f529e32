"""Quotes that came by telephone."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.display.wording import money
from dashboard.parts.common.frame import EXACT_SEARCH
from dashboard.state.session_state import SessionState
from solver.model import Flight, InputError, Plan, Quote
from solver.model.lots import Lot
from solver.model.text.wording import count


def show_quote_form(state: SessionState, lots: Sequence[Lot], bidders: Sequence[str]) -> None:
    """`bidders` are those known so far, so that another spelling of one makes no new bidder."""
    choices = {f"Lot {lot.id} {lot.route}": lot.flights for lot in lots}
    choices |= {str(flight): (flight,) for lot in lots for flight in lot.flights}
    with st.popover("Type in a quote", icon=":material/call:"), st.form("quote", border=False):
        name = " ".join(st.text_input("Bidder", key="typed_bidder").split())
        chosen = st.multiselect(
            "Lots or flights", list(choices), key="typed_flights", **EXACT_SEARCH
        )
        price = st.number_input("One price for all of them", 0.0, value=None, key="typed_price")
        if not st.form_submit_button("Add the quote", key="add_quote"):
            return
        bidder = next((known for known in bidders if known.casefold() == name.casefold()), name)
        flights = tuple({flight for label in chosen for flight in choices[label]})
        lot = _lot_name(state, lots, set(flights)) if len(flights) > 1 else ""
        try:
            state.bidding = state.bidding.with_typed(Quote(bidder, flights, price or 0, lot))
        except InputError as error:
            st.text(str(error))
        else:
            st.rerun()


def show_typed_quotes(state: SessionState, plan: Plan) -> None:
    def remove(quote: Quote) -> None:
        state.bidding = state.bidding.without_typed(quote)

    scheduled = set(plan.problem.schedule.all_flights)
    for place, quote in enumerate(state.bidding.typed):
        first, *rest = quote.flights
        line = f"Typed in: {quote.bidder}, {money(quote.price)} for {first}"
        line += f" and {count(len(rest), 'more flight')}." if rest else "."
        if gone := len(set(quote.flights) - scheduled):
            line += f" Retimed or cancelled since, and so not quoted: {count(gone, 'flight')}."
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(line, width="stretch")
            key = f"remove_typed_{place}"
            st.button("Remove", key=key, type="tertiary", on_click=partial(remove, quote))


def _lot_name(state: SessionState, lots: Sequence[Lot], flights: set[Flight]) -> str:
    """Our lot's id if the flights are just that lot, and otherwise a name that no quote has."""
    taken = {quote.lot for quote in state.bidding.typed}
    names = (f"Typed {number}" for number in range(1, len(taken) + 2))
    own = (lot.id for lot in lots if flights == set(lot.flights))
    return next(own, "") or next(name for name in names if name not in taken)
