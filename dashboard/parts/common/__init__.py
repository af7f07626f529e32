"""Pieces that many pages use."""
