"""The rules and regulations, and the checker that holds a pairing to them."""
