"""Choosing among the quotes for the subcontract list."""
