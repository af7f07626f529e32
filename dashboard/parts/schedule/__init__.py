"""Loading a schedule, and marking and changing its flights."""
