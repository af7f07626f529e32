"""Why a flight is uncovered, and what it would take to fly it."""
