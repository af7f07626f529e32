"""Column generation: the first columns, and the loop between the master and pricing."""
