"""Flights, rules, pairings, plans and the legality checker, as plain frozen dataclasses."""

from solver.model.costs import CostBreakdown, Costs
from solver.model.crews.crews import check_plan
from solver.model.crews.groups import CrewGroup
from solver.model.crews.links import Link
from solver.model.errors import InputError, SettingError
from solver.model.flights.period import Period
from solver.model.flights.schedule import Flight, Schedule
from solver.model.options import METHODS, SolveOptions
from solver.model.pairing import Duty, Leg, Pairing
from solver.model.plan import Plan
from solver.model.problem import Problem, Steering
from solver.model.progress import Phase, Progress, Standing, StopReason, Summary
from solver.model.quotes import Award, Quote
from solver.model.revision.changes import BidderChange, Changes, CrewChange, Fate
from solver.model.revision.revision import Revision
from solver.model.rules.checker import Measure, Violation, check_pairing, measure_pairing
from solver.model.rules.rules import Rules

__all__ = [
    "METHODS",
    "Award",
    "BidderChange",
    "Changes",
    "CostBreakdown",
    "Costs",
    "CrewChange",
    "CrewGroup",
    "Duty",
    "Fate",
    "Flight",
    "InputError",
    "Leg",
    "Link",
    "Measure",
    "Pairing",
    "Period",
    "Phase",
    "Plan",
    "Problem",
    "Progress",
    "Quote",
    "Revision",
    "Rules",
    "Schedule",
    "SettingError",
    "SolveOptions",
    "Standing",
    "Steering",
    "StopReason",
    "Summary",
    "Violation",
    "check_pairing",
    "check_plan",
    "measure_pairing",
]
