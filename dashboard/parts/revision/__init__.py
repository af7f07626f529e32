"""Issuing a plan, and repairing it."""
