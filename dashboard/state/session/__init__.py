"""The parts of `SessionState`, one for each job, and the states of all tabs."""
