"""Each browser tab's work, and what the tabs share."""
