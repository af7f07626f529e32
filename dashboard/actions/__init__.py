"""What the buttons do: start background jobs, and save or open their results."""
