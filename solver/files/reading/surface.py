"""What a timetable calls a service that never leaves the ground."""

_ROAD = ("RFS", "TRK", "TRUCK", "BUS", "LMO")
_RAIL = ("TRN", "TRS", "TRAIN", "ICE", "TGV", "THS", "MTL")
_WATER = ("LCH", "HOV")

SURFACE_EQUIPMENT = frozenset((*_ROAD, *_RAIL, *_WATER))
"""Found in place of an aircraft type."""
