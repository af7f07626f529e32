"""From a table's rows to flights."""
