"""One pairing: its itinerary, its lock, and editing it."""
