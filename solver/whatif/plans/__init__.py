"""Comparing plans, revising one, and changing one by hand."""
