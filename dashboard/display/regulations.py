"""Regulations, in words and in a table."""

from solver.model.regulations import REGULATIONS


def regulation_title(name: str) -> str:
    return REGULATIONS[name].title if name in REGULATIONS else "None"
