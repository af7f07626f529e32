"""The flights that no crew operates, and why."""
