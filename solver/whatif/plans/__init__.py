"""Comparing plans, and changing one by hand."""
