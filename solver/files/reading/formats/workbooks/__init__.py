"""Workbooks as streams of their filled cells, so that an empty expanse costs nothing."""
