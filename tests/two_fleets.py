"""A small schedule of two families, with groups for it."""

from solver.files import Upload, read_schedule
from solver.model import CrewGroup, Pairing, Rules

CSV = """flight_id,origin,destination,departure,arrival,fleet
J1,LUX,JFK,2026-03-01T08:00Z,2026-03-01T16:00Z,74Y
T1,FRA,DXB,2026-03-01T09:00Z,2026-03-01T15:00Z,77F
J2,JFK,LUX,2026-03-02T08:00Z,2026-03-02T15:00Z,B748
T2,DXB,FRA,2026-03-02T09:00Z,2026-03-02T16:00Z,77F
T3,LUX,HKG,2026-03-03T08:00Z,2026-03-03T19:00Z,77f
"""
RULES = Rules(min_span_days=0, min_flight_hours=0, allow_break=False)
GROUPS = (
    CrewGroup("Jumbo", ("74Y", "B748"), "ELLX", pilots=3, rules={"report_minutes": 60}),
    CrewGroup("Triple", ("77F",), "FRA", 1, 2, costs={"cost_per_block_hour": 9000}),
)


def schedule_of(text):
    return read_schedule(Upload("flights.csv", text.encode())).schedule


SCHEDULE = schedule_of(CSV)
FLIGHTS = {flight.flight_id: flight for flight in SCHEDULE.flights}


def pairing(names, group=""):
    return Pairing(Pairing.of(FLIGHTS[name] for name in names.split()).legs, group=group)
