"""How messages write counts, lists and settings."""
