"""What a revision takes over from the old plan, and what it changes."""
