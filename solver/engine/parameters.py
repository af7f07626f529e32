"""The search's tuning, with the reason for each value. None can make a plan or a bound wrong.

"Work" is counted in moves that pricing looks at, a clock that does not depend on the machine.
Profits are in flights, or under costs in the units of `Values.money`. The few values
that are compiled into kernels stand beside them.
"""

from typing import NamedTuple


class DiveSchedule(NamedTuple):
    share: float
    """The share of the LP's crews to fix at each step."""
    rounds: int
    """Rounds of pricing after each step. `opening_rounds` come before the first."""
    opening_rounds: int = 0
    is_deep: bool = False
    """Whether pricing gets more work: under costs, and where the LP is slow to be proven."""


class Moves(NamedTuple):
    """How a neighbourhood search moves."""

    dive: DiveSchedule
    most_freed: int
    """The most pairings that one move frees."""
    legs_worth_freeing: int
    """Where pairings are short, more are freed, up to about this many legs."""
    share_worth_freeing: float = 0.0
    """And where the plan is large, up to this share of it."""
    noise: float = 0.03
    """The most random change to a flight's worth, so that the same move gives other dives."""
    least_share_freed: float = 0.4
    cutoff_slack: float = 0.3
    """A dive's LP is approximate, so it is given up only when clearly below the plan."""
    most_fruitless_moves: int = 1000
    grace: int = 20
    """Fruitless moves, after which a search from a fresh dive turns to the best plan."""
    rebate: float = 0.0
    rebate_chance: float = 0.0
    """How often a move takes up to `rebate` off a crew's charge.

    Some flights need a crew of their own, which the full charge would deny them. A search that
    lacks flights that the best plan has always gets the rebate.
    """
    minds_details: bool = False
    """Whether breaks, deadheads and time away count when plans are compared."""
    may_anneal: bool = False
    most_per_round: int = 12
    """The workers share their plans after each round."""


class Running:
    full_size_workers = 2
    """There are always this many workers, so that one thread and two give the same plan."""
    most_workers = 16
    """Between kernels the workers take turns at Python's lock, so more would only wait."""
    memory_for_the_others = 1.2
    """Further workers share the memory of this many full-size tables, and so have coarser ones."""
    seconds_between_reports = 0.5
    lp_tolerance = 0.05
    """The LP is called proven once its value and its bound are this close."""
    large = 2500
    """Above this many flights, a good first plan is quicker to repair than the LP to solve."""
    small = 150
    """Up to this many flights HiGHS takes milliseconds, so the LP is solved to the last digit."""
    share_for_spares = 0.15
    """After this share of the budget, no more of a warm start's spare pairings are checked."""
    share_before_proof = 0.5
    """A published method's share of the budget in an exact run, which must reach its tree."""


class Pricing:
    duty_rows = 2_000_000
    """Table rows that listing duties may touch. Past that, connections are relaxed."""
    most_moves = 4_000_000
    """The most moves that may wait on the search's stack: 64 MB."""
    cells_per_call = 400_000_000
    work_per_call = 2_000_000
    """Kernels cannot be interrupted, so each call gets about a tenth of a second."""
    work_per_brief_round = 4_000_000
    """For one worker and network, where no bound is wanted. It binds only on large schedules."""
    most_flights_tracked = 10
    most_deadheads_tracked = 3
    """Each count that is tracked multiplies the table's size. Larger ones are relaxed."""
    long_rest_share = 0.25
    """Long rests are tracked only if they last this share of the most time between them.

    Shorter ones tend to happen by themselves.
    """
    stretch_buckets = 6
    fewest_buckets_with_long_rests = 11
    """If memory then leaves the span fewer, it is better spent on the span alone."""
    table_bytes = 170e6
    fine_table_bytes = 150e6
    """A finer table is worth having only while it is quick to fill."""


class Descending:
    first_price = 0.7
    """The first duals, as a share of worth: about where they end on a tight schedule."""
    penalty = 0.1
    penalty_under_charges = 0.05
    """How far a dual moves for each unit of overload. More makes pricing swing."""
    flights_at_full_penalty = 200
    least_share = 0.1
    """Under charges the penalty falls in proportion to the open flights, to this share of itself.

    The more flights there are, the more pairings can exploit a swing in the duals.
    """
    columns_per_row = 4
    """Columns kept for each flight when pruning. With fewer, the same ones are priced again."""
    most_entries_per_call = 200_000_000
    """About a quarter of a second, in which a stop goes unseen."""
    most_rows_for_simplex = 250
    """Above this the interior point method is faster on these degenerate LPs."""


class FirstPlan:
    passes = 8
    """Each pass adds disjoint pairings, and later ones add very few."""
    least_gain = 0.02
    """Where an LP will follow, a pass that covers less of the flights than this is the last."""
    work_per_start = 3000
    total_work = 15_000_000
    least_progress = 0.15
    """If a pass covers less of what is open on a large schedule, it is taken in random pieces."""
    flights_per_piece = 1000
    most_connections = 50
    """Connections per leg. With more, a table takes seconds, so the first pass is in pieces."""
    work_among_near_transfers = 2_000_000
    work_to_find_uncoverable = 12_000_000
    """Enough to prove a month's flights uncoverable, yet soon spent on a dense schedule."""


class MustFly:
    bonus = 40
    """A must-fly flight's bonus, on top of two pairings' charges. More would slow a large LP."""
    share_for_count = 0.4
    """The most of the budget for covering must-fly flights, before anything else is tried."""
    share_for_bound = 0.15
    """The share for a bound without the bonus, which is tighter where must-fly flights conflict."""


class Revising:
    share_for_bound = 0.2
    """The share of the budget kept to the end, for the bound on coverage or cost alone."""
    share_for_bound_in_repair = 0.04
    gap_worth_bounding = 0.01
    repair = Moves(DiveSchedule(0.15, 1, 3), 8, 0, noise=0.05, most_per_round=8)
    few_crews = 8
    small_share_of_crews = 0.15
    """A revision that changes no more than either is a repair, which is waited for."""
    patience = 0.12
    """A repair ends once this share of its budget has passed with no better plan."""
    repair_rounds = 2
    """Rounds of moves before any LP of the whole, since they mend most of a small disturbance."""
    share_for_lp = 0.25
    most_changed_freed = 20
    least_weight = 0.03
    """A kept pairing is freed with this weight, plus how far its level in the LP is below 1."""


class Mending:
    per_leg = 0.01
    """The bonus on a crew's own legs. No pairing has so many legs that it outweighs a flight."""
    per_leg_under_costs = 1e-6
    work_per_start = 20_000
    total_work = 1_000_000
    most_tries = 40
    rounds = 1
    rounds_if_small = 6


class Generation:
    sweeps = 192
    """Sweeps of descent between two pricings: the master need not be solved, only improved."""
    slowing = 0.96
    """Without flow duals the penalty starts in full, and falls by this factor in each iteration."""
    quick_work_per_start = 1500
    quick_tolerance = 1e-3
    most_quick_in_a_row = 12
    work_per_start = 10_000
    total_work = 20_000_000
    """For one network. It binds on large schedules, and trebles where the work below doubles."""
    most_depth = 10
    """The work doubles, up to this many times, while searches are cut short and find little."""
    least_share_found = 0.4
    """Pricing has found little if its profit is under this share of the bound's lead on the LP."""
    most_rows_for_highs = 2500
    """Above this one exact solve takes longer than many iterations."""
    idle_iterations_before_highs = 6
    surcharge = 0.15
    """Spreads the pairings found, where no bound is wanted."""
    depth_for_passes = 3
    """From this depth on, a search takes several passes: see `Effort.concession`."""
    share = 0.3
    """The most of the budget that the LP gets before the careful dive."""
    iterations_to_guide = 15
    """A dive is about as good after these as after many more."""
    recent_iterations = 15
    brisk_fall = 0.2
    """If the LP's gap falls by less in that many iterations, it gets less of the time."""
    iterations_before_quick_dive = 12
    """A rough LP already gives a far better plan than the greedy one."""
    iterations_before_careful_dive = 80
    """After the quick dive. By then a month's LP is proven, and a dense schedule's tails off."""


class Deadheads:
    """How many deadheads on flights are drawn for a pricing that need give no bound."""

    fewest = 100
    per_flight = 0.1
    """This many more are drawn for each open flight."""
    at_the_end = 1000
    """In place of `fewest`, for the last look at the flights that a dive has left."""


class Transfers:
    """How likely a flight's transfers are to be priced, where no bound is wanted."""

    covered = 0.9
    """A flight counts as covered if the LP flies it at this level."""
    if_uncovered = 0.7
    if_covered = 0.08
    if_margin = 0.02


class Fitting:
    first_iteration = 8
    """Before that the duals say little about which limit binds."""
    work_per_start_to_refit = 1500
    looseness_per_start = 0.03
    """Shapes are tried only above that work, and the first time only if bounds are this loose."""
    trial_starts = 150
    trial_work = 3000
    worth_changing = 0.9
    """A new shape must cut the gap from profit found to bound to this share, or noise decides."""
    worth_doubling = 0.85
    """The same for a table that takes twice as long to fill."""


class Flow:
    most_duties = 60_000
    """About ten seconds of HiGHS."""
    share = 0.2
    """The share of the time limit after which the relaxation is given up."""
    first_width = 0.02
    widening = 1.15
    """A `DualBox` widens by this factor in each iteration that ends with the dual at its floor."""


class Diving:
    quick = DiveSchedule(share=0.12, rounds=1)
    careful = DiveSchedule(share=0.025, rounds=1, opening_rounds=2)
    careful_under_costs = careful._replace(rounds=2, is_deep=True)
    share_for_large_dives = 0.4
    """After this share of the budget a large part gets no further dive, which might not end."""
    guided = DiveSchedule(share=0.04, rounds=1, opening_rounds=2)
    share_per_redive = 0.06
    most_rounds = 4
    """Each further dive has twice the rounds, up to these, if it fits that share of the budget."""
    gap_to_repair = 0.2
    """Within this gap, a large schedule's first plan is quicker to improve than to replace."""
    shuffling = 0.1
    """Up to this share of a pairing's level is taken off at random, so that dives differ."""
    settled = 0.9
    """A pairing above this level is fixed besides the step's share."""
    work_per_start = 600
    deep_work_per_start = 3000
    tolerance = 0.003
    """The least profit that a dive prices for. Under costs, more loses tenths of a percent."""
    sweeps = 96
    crew_charge = 0.4
    """A charge on crews in the quick dive, since most ways to cover every flight waste crews."""
    previous_reward = 0.5
    """One worker leans toward the previous plan, and the other does not."""


class Neighbourhoods:
    dive = DiveSchedule(share=0.08, rounds=2, opening_rounds=4)
    for_flights = Moves(
        DiveSchedule(0.06, 1, 3), most_freed=48, legs_worth_freeing=280, noise=0.08, may_anneal=True
    )
    """Large neighbourhoods gain more for their time than small ones."""
    for_cost = Moves(
        DiveSchedule(0.05, 2, 10, is_deep=True),
        36,
        280,
        share_worth_freeing=0.3,
        noise=0.005,
        cutoff_slack=0.1,
    )
    """Plans differ by small amounts, which noise would drown."""
    for_crews = Moves(dive, most_freed=20, legs_worth_freeing=150, grace=60, rebate=3.8)
    """Smaller, since a dive must cover every flight that was freed."""
    for_details = Moves(
        DiveSchedule(share=0.1, rounds=2, opening_rounds=8),
        most_freed=22,
        legs_worth_freeing=100,
        most_fruitless_moves=150,
        rebate=3.4,
        rebate_chance=0.5,
        minds_details=True,
    )
    """Small, since a dive must match the plan's must-fly flights, value and crews."""
    work_per_round = 5_000_000
    shuffling = 0.5
    """How far chance moves a pairing in the order of those worth freeing."""
    moves_before_annealing = 12
    """Fruitless ones. While plain moves still gain, they gain faster."""
    temperature = 0.004
    """The mean loss that annealing allows, for each flight freed."""
    moves_per_start = 45
    """Fruitless ones, for each worker, after which annealing begins again from a new dive."""
    most_drift = 6
    """A search that has fallen further behind, in flights, goes back to the best plan."""
    aiming = 0.5
    """Where the LP covers everything, the share of moves that aim at one uncovered flight."""
    uncovered_reward = 2.0
    """The most extra worth, as a multiple, of an uncovered flight where the LP covers everything.

    Without it, most dives return the pairings that were freed.
    """
    most_uncovered = 400
    """The most uncovered flights in a neighbourhood, so that a move stays quick on any schedule."""
    per_leg_moved = 0.01
    margin_days = 4
    """Margin flights are open to a move if they depart this near to the freed pairings."""
    most_deadheads = 600
    """The most deadheads in a neighbourhood. Plans need few, and each one slows pricing."""
    recombination_nodes = 50
    recombination_seconds = 1.0
    """HiGHS can ignore an interrupt until its time limit. These MIPs take far less."""


class Weights:
    """Each task's claim on the budget, once the first dives are done."""

    improving = 1.0
    """For neighbourhood search. It halves when the search stalls, and goes on falling."""
    generating = 3.0
    """For column generation, times the share of the gap that lies above the LP's value."""
    lp_gap_to_finish = 0.2
    """An LP this close gets the whole weight if a tree is waiting for it."""
    least_share_generating = 0.1
    generating_when_large = 0.1
    """An iteration then takes seconds, and hundreds are needed."""
    proving = 0.15
    closing = 6.0
    """In place of `proving`, with `--exact` or where the proof is within reach."""
    near_gap = 0.01
    light_work = 1_000_000
    """Within that gap, or where a full pricing takes less than this, a tree is begun at once."""
    reach = 15
    """A proof is within reach if the tree looks set to close within this many doublings."""
    crews_meanwhile = 0.05
    """A factor on the tasks that save crews, while coverage or cost is not yet proven."""
    saving = 2.0
    """For the moves that save crews, against 1 for their LP."""


class Saving:
    """The search for fewer crews, in `goals/crews.py`."""

    charge_with_slack = 1.0
    first_charge = 2.0
    """The first charge on the largest crew, in flights.

    It is lower where every flight can be flown, since one more crew then gains very few.
    """
    scaled_charge = 4.0
    """What that charge is scaled to. Dives at a smaller one waste crews."""
    charge_step = 2.5
    staleness_before_proof = 0.25
    """While moves still save crews, a tree would have too far to go."""
    most_charges = 4
    surplus_in_crews = 0.3
    shortfall_in_crews = 0.3
    """An LP within this many crews' charges of the plan's value keeps its charge."""
    shortfall_in_uncertainty = 0.25
    """So does one that falls short only because it is unfinished: a lower charge is slower."""


class Polishing:
    share = 0.06
    share_under_costs = 0.01
    """The share of the budget kept for polishing at the end."""
    scale = 2.0
    """What a flight is worth to the dives, beside these charges."""
    crew = 3.5
    home_break = 0.8
    deadhead = 0.3
    day_away = 0.05


class Proof:
    sweeps = 160
    most_pricing_rounds = 30
    """The most at one node. After these, branching gains more than further pricing."""
    work_per_start = 200_000
    work_per_visit = 10_000_000
    """About half a second."""
    most_visits = 5
    root_cut_rounds = 4
    most_rows_for_cuts = 2000
    """No cuts above this many flights, since finding them takes memory for each pair."""
    most_pairs_for_cuts = 1500
    least_violation = 0.02
    most_cuts_per_flight = 4
    """The most in one round. Cuts on the same flights mostly repeat each other."""
    branching_candidates = 18
    branching_sweeps = 48
    dive = DiveSchedule(share=0.08, rounds=2)
    dive_chance = 0.12
    most_open_nodes = 10_000
    """Past this the deepest nodes go first, which keeps memory bounded."""


class Published:
    """The methods of Guo and Cohn (2019).

    docs/reference/methods.md says which values they left open.
    """

    share_for_lp = 2 / 3
    stall_iterations = 10
    partition_stall_gain = 0.0005
    combined_stall_gain = 0.01
    """Partition has stalled when that many iterations add less than this share to the LP."""
    work_per_call = 3_000_000
    first_capacity = 16
    """How many labels a leg may hold at first. It doubles while pricing finds little."""
    most_labels = 4_000_000
    most_labels_per_leg = 8192
    pairings_per_last_flight = 2
    flights_per_part = 400
