"""The problem as arrays: legs, networks, columns, and how a label is extended by a leg."""
