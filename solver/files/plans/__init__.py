"""plan.json."""
