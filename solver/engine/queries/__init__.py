"""Questions about the legal pairings that need no plan."""
