"""Keeping plans and sweeps."""
