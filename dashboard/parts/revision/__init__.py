"""Revising a plan."""
