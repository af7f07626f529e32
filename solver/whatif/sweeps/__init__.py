"""Solving for many values of a setting."""
