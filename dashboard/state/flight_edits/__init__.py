"""Changing flights on screen: the edits, their checks, and what an upload makes of them."""
