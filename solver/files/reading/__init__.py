"""Reading schedules as planners have them. docs/reference/input-files.md lists the forms."""
