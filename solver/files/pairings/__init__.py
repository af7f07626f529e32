"""An airline's own pairings, as a table with a row for each leg."""
