"""Importing a saved plan or a table of the airline's own pairings."""
