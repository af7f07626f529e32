"""One module for each command of `crewplan`."""
