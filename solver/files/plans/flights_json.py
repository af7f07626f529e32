"""Flights and pairings, as plan.json writes them."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from datetime import UTC, date, datetime
from typing import Any

from solver.files.plans.json_fields import checked
from solver.model import Award, Flight, Leg, Link, Pairing, Period
from solver.model.flights.clock import format_time, to_minutes
from solver.model.flights.schedule import Transfer, by_departure

Document = dict[str, Any]
YEARS = range(1900, 3000)


def flight_to_dict(flight: Flight) -> Document:
    document: Document = {
        "flight_id": flight.flight_id,
        "origin": flight.origin,
        "destination": flight.destination,
        "departure": format_time(flight.departure),
        "arrival": format_time(flight.arrival),
    }
    if flight.extra:
        document["extra"] = dict(flight.extra)
    if flight.subcontract_cost is not None:
        document["subcontract_cost"] = flight.subcontract_cost
    return document


def pairing_to_dict(pairing: Pairing) -> Document:
    legs = [_leg_to_dict(leg) for leg in pairing.legs]
    names = {key: name for key, name in (("id", pairing.id), ("group", pairing.group)) if name}
    return {**names, "break_after": pairing.break_after, "history": pairing.history, "legs": legs}


def _leg_to_dict(leg: Leg) -> Document:
    document = {**flight_to_dict(leg.flight), "deadhead": leg.deadhead}
    return document | {"transfer": True} if leg.transfer else document


def period_to_dict(period: Period) -> Document:
    return {"first": period.first.isoformat(), "last": period.last.isoformat()}


def read_period(document: Document) -> Period | None:
    if (period := checked(document.get("period"), dict | None, "period")) is None:
        return None
    days = (checked(period[end], str, f"period.{end}") for end in ("first", "last"))
    return Period(*map(date.fromisoformat, days))


def links_to_list(links: Iterable[Link]) -> list[Document]:
    return [
        {"from": link.origin, "to": link.destination, "minutes": link.minutes, "cost": link.cost}
        for link in links
    ]


def read_links(document: Document) -> tuple[Link, ...]:
    given = (checked(link, dict, "a link") for link in list_field(document, "links"))
    return tuple(
        Link(link["from"], link["to"], link["minutes"], link.get("cost")) for link in given
    )


def list_field(document: Document, key: str, required: bool = False) -> list[Any]:
    return checked(document[key] if required else document.get(key, []), list, key)


def _text(value: Any, name: str) -> str:
    """Other programs may write a flight number, an id or a cell as a number."""
    return str(value) if isinstance(value, int | float) else checked(value, str, name)


def read_flights(document: Document, key: str) -> tuple[Flight, ...]:
    return tuple(map(_read_flight, list_field(document, key)))


def _read_flight(document: Document) -> Flight:
    extra = checked(checked(document, dict, "a flight").get("extra", {}), dict, "extra")
    return Flight(
        _text(document["flight_id"], "flight_id"),
        _text(document["origin"], "origin"),
        _text(document["destination"], "destination"),
        read_time(document, "departure"),
        read_time(document, "arrival"),
        {_text(key, "a header"): _text(value, "extra") for key, value in extra.items()},
        checked(document.get("subcontract_cost"), float | None, "subcontract_cost"),
    )


def read_time(document: Document, key: str) -> int:
    moment = datetime.fromisoformat(checked(document[key], str, key))
    if moment.year not in YEARS:
        raise ValueError(f"the year of the {key}, {moment.year}, is not plausible")
    return to_minutes(moment if moment.tzinfo else moment.replace(tzinfo=UTC))


def _read_leg(document: Document) -> Leg:
    is_transfer = checked(
        checked(document, dict, "a flight").get("transfer", False), bool, "transfer"
    )
    flight = _read_flight({"flight_id": "", **document} if is_transfer else document)
    if is_transfer:
        flight = Transfer.of(flight.origin, flight.destination, flight.departure, flight.arrival)
    return Leg(flight, checked(document.get("deadhead", is_transfer), bool, "deadhead"))


def read_pairing(document: Document) -> Pairing:
    legs = map(_read_leg, list_field(checked(document, dict, "a pairing"), "legs", required=True))
    break_after = document.get("break_after")
    # Its range is the checker's to judge.
    if type(break_after) is not int:
        checked(break_after, int | None, "break_after")
    group, name = (
        "" if document.get(k) is None else _text(document[k], k) for k in ("group", "id")
    )
    history = checked(document.get("history", 0), int, "history")
    return Pairing(tuple(legs), break_after, group, name, history)


def awards_to_dict(awards: Mapping[Flight, Award]) -> Document:
    """The field `awards`, or no field if there are none."""
    rows = [{"flight": flight_to_dict(f), **asdict(awards[f])} for f in by_departure(awards)]
    return {"awards": rows} if rows else {}


def read_awards(document: Document) -> dict[Flight, Award]:
    rows = [checked(row, dict, "an award") for row in list_field(document, "awards")]
    return {
        _read_flight(row["flight"]): Award(
            _text(row["bidder"], "bidder"),
            checked(row["price"], float, "price"),
            _text(row.get("lot", ""), "lot"),
        )
        for row in rows
    }
