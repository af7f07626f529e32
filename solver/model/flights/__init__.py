"""Flights and schedules, with their airports, times and aircraft."""
