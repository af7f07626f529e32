"""Loading a schedule, and marking its flights."""
