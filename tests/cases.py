"""Small random problems, and their exact answers by brute force on the checker alone."""

import csv
import math
import random
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from itertools import permutations, product

import highspy

from sample_data import SAMPLES
from solver.model import (
    Costs,
    CrewGroup,
    Flight,
    Leg,
    Link,
    Pairing,
    Period,
    Problem,
    Rules,
    Schedule,
)
from solver.model.flights.clock import DAY, to_datetime, to_minutes
from solver.model.flights.schedule import Transfer, by_departure

# Faults that adding further legs may repair.
_UNFINISHED = {
    "min_span_days",
    "min_flight_hours",
    "deadhead_position",
    "base",
    "empty_pairing",
    "period",
}


@cache
def sample_month(size):
    with SAMPLES[f"Synthetic month, {size} flights"].open() as file:
        rows = list(csv.reader(file))[1:]
    times = [[to_minutes(datetime.fromisoformat(text)) for text in row[3:5]] for row in rows]
    return Schedule([Flight(*row[:3], *pair) for row, pair in zip(rows, times, strict=True)])


def random_flights(rng, count, days, airports="ABC", prefix="F"):
    """Times are on a coarse grid, so that limits are often met exactly."""
    flights = []
    for number in range(count):
        origin, destination = rng.sample(airports, 2)
        departure = 29_500_000 + 30 * rng.randrange(days * 48)
        arrival = departure + 30 * rng.randint(2, 16)
        flights.append(Flight(f"{prefix}{number}", origin, destination, departure, arrival))
    return tuple(flights)


def random_rules(rng):
    pick = rng.choice
    min_span, min_flown = pick([0, 0.5, 1, 1.5]), pick([0, 6, 9.5, 12])
    min_break, fewest = pick([0.25, 0.5, 1]), pick([0, 1, 2, 2])
    return Rules(
        min_connection_minutes=pick([0, 30, 60, 90.5]),
        report_minutes=pick([0, 0, 30, 45.5]),
        release_minutes=pick([0, 0, 30]),
        max_duty_hours=pick([7.5, 10, 14, 17]),
        max_duty_flight_hours=pick([None, None, 7, 10]),
        max_duty_flights=pick([None, None, 1, 2]),
        min_layover_hours=pick([1, 4, 6.5, 10]),
        max_layover_hours=pick([None, None, 14, 24]),
        long_rest_hours=pick([8, 12, 18]),
        max_hours_between_long_rests=pick([None, 20, 30, 48]),
        min_span_days=min_span,
        max_span_days=min_span + pick([0.25, 0.75, 1.5]),
        min_flight_hours=min_flown,
        max_flight_hours=pick([None, min_flown + 4, min_flown + 10]),
        allow_break=pick([True, True, False]),
        min_break_days=min_break,
        max_break_days=pick([None, min_break + 0.5]),
        break_after_min_flights=fewest,
        break_after_max_flights=pick([None, fewest, fewest + 1, 20]),
        max_duties=pick([None, None, None, 2, 4]),
    )


def random_fatigue_rules(rng):
    """Changes to lay over `random_rules`: those that the published methods refuse."""
    pick = rng.choice
    return {
        f"max_flight_hours_in_{pick([6, 12, 24])}h": pick([None, 5.5, 8, 10]),
        "max_flight_hours_in_60h": pick([None, None, 14]),
        f"max_duty_hours_in_{pick([12, 24, 48])}h": pick([None, 9, 13, 17]),
        f"heavy_flight_hours_in_{pick([8, 24])}h": pick([None, 4, 7]),
        "heavy_flight_hours_in_48h": pick([None, 10]),
        "min_rest_after_heavy_hours": pick([None, 0, 8, 13]),
        "max_fdp_hours": pick([None, 8, 11]),
        "fdp_cut_minutes": pick([0, 90]),
        "rest_matches_duty": pick([True, False]),
        "min_break_per_flight_hour": pick([0, 0, 2, 3.5]),
        "regulation": pick(["none"] * 6 + ["faa-2-pilots", "faa-4-pilots", "easa-2-pilots"]),
    }


def random_problem(seed, flights=22, deadheads=0, costs=False):
    rng = random.Random(seed)
    own = random_flights(rng, flights, days=4)
    commercial = random_flights(rng, 4, days=4, prefix="C") if deadheads and seed % 2 else ()
    rules = replace(random_rules(rng), max_deadheads=deadheads)
    if not costs:
        return Problem(Schedule(own, commercial), rules)
    own = [replace(f, subcontract_cost=rng.choice([None, None, 0, 9000, 25000])) for f in own]
    rates = Costs(
        cost_per_block_hour=1500,
        cost_per_crew=rng.choice([0, 3000, 8000]),
        cost_per_day_away=rng.choice([0, 2500]),
        cost_per_layover=rng.choice([0, 900]),
        cost_per_deadhead=rng.choice([1000, 2000]),
        cost_per_break=rng.choice([0, 1500]),
    )
    return Problem(Schedule(own, commercial), rules, costs=rates)


def random_groups(rng, costs=False):
    """Two or three groups over the fleets X, Y and Z, which may overlap or leave one out."""
    pick = rng.choice
    has_pilots = rng.random() < 0.5
    return tuple(
        CrewGroup(
            f"G{number}",
            fleets=pick([None, ("X",), ("X", "Y"), ("Y", "Z")]),
            base=pick([None, "A", "A", "B"]),
            max_crews=pick([None, None, 1, 2]),
            pilots=pick([2, 3, 4]) if has_pilots else None,
            rules=pick(
                [
                    {},
                    {},
                    {"min_span_days": 0, "min_flight_hours": 0},
                    {"max_deadheads": 1},
                    {"report_minutes": 60},
                ]
            ),
            costs=pick([{}, {"cost_per_crew": 500, "cost_per_deadhead": 1200}]) if costs else {},
        )
        for number in range(pick([2, 3]))
    )


def grouped_problem(seed, flights=14, deadheads=0, costs=False):
    problem, rng = random_problem(seed, flights, deadheads, costs), random.Random(-seed)
    fleets = ["X", "X", "X", "Y", "Y", "Z", ""]
    own = [replace(f, extra={"fleet": rng.choice(fleets)}) for f in problem.schedule.flights]
    schedule = replace(problem.schedule, flights=own)
    return replace(problem, schedule=schedule, groups=random_groups(rng, costs))


def with_period(problem):
    """The middle two of a random problem's four days."""
    first = to_datetime(problem.schedule.flights[len(problem.schedule) // 3].departure).date()
    days = Period(first, first + timedelta(days=1))
    return replace(problem, schedule=replace(problem.schedule, days=days))


def with_links(problem, seed):
    """One or two links among the airports A, B and C, some with a cost of their own."""
    rng = random.Random(seed)
    routes = rng.sample(["AB", "AC", "BC"], rng.choice([1, 2]))
    links = [
        Link(*ends, rng.choice([45, 120, 300]), rng.choice([None, 1000, 4000])) for ends in routes
    ]
    return replace(problem, links=links)


def timed_transfers(problem, group):
    """Those that the search must offer the group: two before each flight, and two after it."""
    crews, found = problem.crews, set()
    connection = math.ceil(crews.rules_of(group).min_connection_minutes)
    flights = (*problem.schedule.all_flights, *crews.gone_by)
    for link, flight, gap in product(crews.links_of(group).values(), flights, (connection, DAY)):
        for here, there in permutations((link.origin, link.destination)):
            if here in crews.bases and there not in crews.bases:
                continue
            if flight.origin == here:
                lands = flight.departure - gap
                found.add(Transfer.of(there, here, lands - link.minutes, lands))
            if flight.destination == here:
                leaves = flight.arrival + gap
                found.add(Transfer.of(here, there, leaves, leaves + link.minutes))
    old = problem.revision.pairings if problem.revision else ()
    found.update(leg.flight for pairing in old for leg in pairing.legs if leg.transfer)
    return by_departure(found)


def all_pairings(problem):
    """Every legal pairing of every group, by trying every sequence of legs on the checker."""
    return [pairing for group in problem.crews.groups for pairing in _pairings_of(problem, group)]


def legs_for(problem, group):
    schedule, crews = problem.schedule, problem.crews
    legs = [Leg(flight) for flight in schedule.all_flights if crews.may_operate(group, flight)]
    if not crews.rules_of(group).max_deadheads:
        return legs
    deadheads = schedule.all_flights + schedule.commercial + timed_transfers(problem, group)
    return legs + [Leg(flight, True) for flight in deadheads]


def _pairings_of(problem, group):
    legs, base = legs_for(problem, group), problem.crews.base_of(group)
    firsts = [leg for leg in legs if (leg.flight.origin == base if base else not leg.deadhead)]
    return grown(problem, group, [Pairing((leg,), None, group.name) for leg in firsts], legs)


def grown(problem, group, open_pairings, legs):
    """The legal pairings among these, and among all that further `legs` make of them."""
    crews, legal = problem.crews, []
    rules, base = crews.rules_of(group), crews.base_of(group)
    while open_pairings:
        pairing = open_pairings.pop()
        faults = {violation.rule for violation in crews.check(pairing)}
        if not faults:
            legal.append(pairing)
        if not faults <= _UNFINISHED:
            continue
        last = pairing.legs[-1].flight
        for leg in legs:
            if leg.flight.departure < last.arrival:
                continue
            longer = replace(pairing, legs=(*pairing.legs, leg))
            if leg.flight.origin == last.destination:
                open_pairings.append(longer)
            is_home = base is None or last.destination == leg.flight.origin == base
            if rules.allow_break and pairing.break_after is None and is_home:
                open_pairings.append(replace(longer, break_after=len(pairing.legs)))
    return legal


def saving(problem, pairing):
    """What a pairing adds to the objective: flights, or money saved."""
    counted = list(filter(problem.schedule.is_in_period, pairing.operated))
    if problem.costs is None:
        return len(counted)
    return problem.crews.cost([], counted).total - problem.crews.cost([pairing], []).total


def optimum(problem, pairings, integer, value=saving):
    """The greatest total saving that meets the steering, or None if nothing does."""
    steering = problem.steering
    pairings = [p for p in pairings if not steering.subcontracted & set(p.operated)]
    if not steering.must_fly <= {flight for p in pairings for flight in p.operated}:
        return None
    if not pairings:
        return 0.0
    highs = highspy.Highs()
    for name, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(name, setting)
    kind = highspy.HighsVarType.kInteger if integer else highspy.HighsVarType.kContinuous
    locked = {(p, problem.crews.group_of(p).name) for p in steering.locked}
    levels = [highs.addVariable(float((p, p.group) in locked), 1, type=kind) for p in pairings]
    for group in problem.crews.groups:
        own = [level for p, level in zip(pairings, levels, strict=True) if p.group == group.name]
        if group.max_crews is not None and own:
            highs.addConstr(highs.qsum(own) <= group.max_crews)
    users = {}
    for pairing, level in zip(pairings, levels, strict=True):
        for flight in pairing.operated:
            users.setdefault(flight, []).append(level)
    for flight, its_levels in users.items():
        highs.addConstr(float(flight in steering.must_fly) <= highs.qsum(its_levels) <= 1)
    if steering.max_crews is not None:
        highs.addConstr(highs.qsum(levels) <= steering.max_crews)
    values = [value(problem, pairing) for pairing in pairings]
    highs.maximize(highs.qsum(v * level for v, level in zip(values, levels, strict=True)))
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def before_the_tree(plan):
    """The records up to the tree's first node, while the bound is still the LP's."""
    phases = [record.phase for record in plan.history]
    return plan.history[: phases.index("proving") + 1] if "proving" in phases else plan.history


def cost_of_no_plan(problem):
    return problem.crews.cost([], problem.schedule.flights).total
