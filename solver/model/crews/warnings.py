"""Where the groups of crews do not fit the schedule, their regulation or their links."""

from collections.abc import Iterator

from solver.model.crews.crews import Crews
from solver.model.crews.groups import CrewGroup
from solver.model.flights.airports import airport_key, find_airport
from solver.model.rules.regulations import REGULATIONS, labelled_regulation
from solver.model.rules.rules import Rules
from solver.model.text.plain_words import message
from solver.model.text.wording import count, listed


def crew_warnings(crews: Crews) -> list[str]:
    return [
        *_flights_with_no_fleet(crews),
        *(
            message("Group {}: {}", g.name, each)
            for g in crews.groups
            for each in _misfits(crews, g)
        ),
        *travel_warnings(crews),
    ]


def travel_warnings(crews: Crews) -> list[str]:
    """Why transfers that the planner asked for cannot be used."""
    rules = [crews.rules_of(group) for group in crews.groups]
    found = [no_deadheads_warning(crews)]
    if any(each.tickets_from_base for each in rules) and not crews.bases:
        tickets = Rules.labelled("tickets_from_base")
        found.append(message("{} has no effect, since no group has a base.", tickets))
    if any(each.ground_transfer_km or (each.tickets_from_base and crews.bases) for each in rules):
        codes = sorted({*crews.own_airports, *crews.bases})
        if unplaced := [code for code in codes if not find_airport(code)]:
            found.append(
                f"No taxi or ticket reaches {listed(unplaced)}, whose position is not known. "
                "A link of your own can."
            )
    served = set(map(airport_key, (*crews.airports, *crews.bases)))
    ends = (code for link in crews.own_links for code in (link.origin, link.destination))
    if idle := sorted({code for code in ends if airport_key(code) not in served}):
        found.append(f"Links go to {listed(idle)}, where there is no flight and no base.")
    return list(filter(None, found))


def no_deadheads_warning(crews: Crews) -> str:
    """Empty unless some group has links, and its rules allow no deadhead."""
    names = [g.name for g in crews.groups if crews.links_of(g) and not crews.may_deadhead(g)]
    if not names:
        return ""
    whose = f" of {listed(names)}" if len(names) < len(crews.groups) else ""
    return message(
        "Transfers are deadheads, and the rules{} allow none. To use them, set {}.",
        whose,
        Rules.specs()["max_deadheads"].labelled_with("max_deadheads", 2),
    )


def no_break_warning(rules: Rules) -> str:
    """Empty unless the planner allows a break, and the regulation leaves no room for it."""
    if not rules.allow_break or rules.in_force.allow_break:
        return ""
    least = Rules.specs()["min_break_days"].format(rules.in_force.min_break_days)
    return message(
        "no pairing can have a break, since {} asks for one of {} or more. Raise {}.",
        labelled_regulation(rules.regulation),
        least,
        Rules.labelled("max_break_days"),
    )


def _flights_with_no_fleet(crews: Crews) -> Iterator[str]:
    blank = [flight for flight in crews.schedule.flights if not crews.fleet_of(flight)]
    if blank and any(group.fleets for group in crews.groups):
        what = f"{count(len(blank), 'flight')} with no fleet" if crews.fleets else "every flight"
        why = f": {listed(blank, most=5)}" if crews.fleets else ", since there is no fleet column"
        yield f"Any group may operate {what}{why}."


def _misfits(crews: Crews, group: CrewGroup) -> Iterator[str]:
    present = {fleet.casefold() for fleet in crews.fleets}
    if present and (absent := [f for f in group.fleets or () if f.casefold() not in present]):
        known = f"The schedule's fleets are {listed(crews.fleets)}"
        yield f"no flight is of fleet {listed(absent)}. {known}."
    base, linked = crews.base_of(group), set[str]().union(*crews.links_of(group))
    if base and base not in crews.airports and airport_key(base) not in linked:
        yield f"no flight touches its base, {group.base}."
    name = crews.rules_of(group).regulation
    if (regulation := REGULATIONS.get(name)) and group.pilots and group.pilots < regulation.pilots:
        yield message(
            "its crews have {}, but the limits of {} are for {}.",
            count(group.pilots, "pilot"),
            labelled_regulation(name),
            regulation.pilots,
        )
    if warning := no_break_warning(crews.own_rules_of(group)):
        yield warning
