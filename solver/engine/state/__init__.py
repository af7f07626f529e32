"""What the phases of one run share: the budget, the workers and the incumbent."""
