"""Working out the award for the quotes received, and accepting it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from dashboard.actions.issuing import reissue_with_awards
from dashboard.actions.scenarios import keep
from dashboard.actions.undoing import note_changes
from dashboard.display.offers import Offers, offers_for
from dashboard.state.session_state import SessionState
from solver.model import Flight, Plan, Quote, Steering
from solver.model.lots import Lot, subcontract_lots
from solver.model.text.wording import count
from solver.whatif import Awarding, award


@dataclass(frozen=True)
class ProposedAward:
    lots: list[Lot]
    offers: Offers
    by_hand: dict[str, str]
    """The bidder for each lot given by hand, where that choice still applies."""
    best: Awarding
    chosen: Awarding
    """`best`, or the best under the planner's choices."""


def open_lots(state: SessionState, plan: Plan) -> list[Lot]:
    """The lots, with only the flights that may still be awarded."""
    problem = plan.problem
    closed = problem.steering.subcontracted | _marked_since(state, plan)
    lots = (
        Lot(lot.id, tuple(f for f in lot.flights if f not in closed and not problem.is_past(f)))
        for lot in subcontract_lots(plan, state.bidding.longest_wait_hours)
    )
    return [lot for lot in lots if lot.flights]


def propose_award(state: SessionState, plan: Plan, quotes: Sequence[Quote]) -> ProposedAward:
    lots, left_out = open_lots(state, plan), state.bidding.left_out
    quotes = _without_flights(quotes, _marked_since(state, plan))
    offers = offers_for(lots, quotes)
    by_hand = {
        lot: bidder
        for lot, bidder in state.bidding.by_hand
        if bidder in offers.get(lot, ()) and bidder not in left_out
    }
    best = chosen = award(plan, quotes)
    if left_out or by_hand:
        given = [quote for lot, bidder in by_hand.items() for quote in offers[lot][bidder].quotes]
        chosen = award(plan, quotes, without=left_out, by_hand=given)
    return ProposedAward(lots, offers, by_hand, best, chosen)


def accept_award(state: SessionState, plan: Plan, awarding: Awarding) -> None:
    """Open the awarded plan in place of `plan`, as one step for Undo."""
    if state.is_busy or state.plan_at_hand is not plan:
        return
    note_changes(state)
    flights = frozenset(awarding.awards)
    state.demand(Steering(subcontracted=flights, awards=awarding.awards))
    state.bidding = replace(state.bidding, by_hand=())
    keep(state, awarding.plan, f"{count(len(flights), 'flight')} awarded")
    reissue_with_awards(state, plan)
    note_changes(state, "the award")


def _marked_since(state: SessionState, plan: Plan) -> frozenset[Flight]:
    """Flights that the planner has settled since the solve, which the plan takes to be open."""
    solved = plan.problem.steering
    return (state.given_away - solved.subcontracted) | (state.steering.must_fly - solved.must_fly)


def _without_flights(quotes: Sequence[Quote], closed: Collection[Flight]) -> list[Quote]:
    """A lot keeps its full price."""
    rests = ((quote, tuple(f for f in quote.flights if f not in closed)) for quote in quotes)
    return [replace(quote, flights=rest) for quote, rest in rests if rest]
