"""Plans against each other."""
