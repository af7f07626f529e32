"""From the LP to plans: diving, neighbourhood search and recombination."""
