"""Keeping a tab's work on disk, so that it outlasts a restart."""
