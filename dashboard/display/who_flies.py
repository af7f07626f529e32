"""Each date of the flights that a search finds, with its crew."""

from collections import defaultdict

import pandas as pd

from dashboard.display.groups import group_names
from dashboard.display.selection import FlightFilter
from dashboard.display.wording import MARKS, from_and_to, marks_on, moment
from solver.model import Flight, Pairing, Plan, Steering
from solver.model.flights.schedule import by_departure


def who_flies_table(plan: Plan, wanted: FlightFilter, steering: Steering) -> pd.DataFrame:
    """A row for each flight found, even a commercial one with a crew on it. No empty columns."""
    problem = plan.problem
    operators = {flight: pairing for pairing in plan.pairings for flight in pairing.operated}
    deadheading = defaultdict(list)
    for pairing in plan.pairings:
        for leg in pairing.legs:
            if leg.deadhead and not leg.transfer:
                deadheading[leg.flight].append(pairing.id)
    has_groups = bool(group_names(problem))
    with_no_crew = dict.fromkeys(problem.schedule.flights, "To subcontract")
    with_no_crew |= dict.fromkeys(problem.schedule.margins, "Outside the period")

    def row(flight: Flight) -> dict[str, str | None]:
        crew = operators.get(flight)
        has_departed = problem.is_past(flight)
        otherwise = with_no_crew.get(flight, "Commercial flight")
        who = _who(crew, has_departed, otherwise, flight in steering.subcontracted)
        marks = marks_on(flight, steering)
        return {
            "Flight": flight.flight_id,
            "Route": from_and_to(flight),
            "Departure (UTC)": moment(flight.departure),
            "Crew": who,
            "Group": problem.crews.group_of(crew).name if crew and has_groups else None,
            "Deadheading": ", ".join(deadheading.get(flight, ())) or None,
            "Marked": ", ".join(mark for mark in marks if mark != who) or None,
        }

    found = by_departure(filter(wanted.admits, {*with_no_crew, *operators, *deadheading}))
    return pd.DataFrame(map(row, found)).dropna(axis="columns", how="all").fillna("")


def _who(crew: Pairing | None, has_departed: bool, otherwise: str, is_given_away: bool) -> str:
    if crew:
        return f"{crew.id} (departed)" if has_departed else crew.id
    if is_given_away:
        return MARKS["subcontracted"]
    return "Departed" if has_departed else otherwise
