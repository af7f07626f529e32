"""Groups of crews, and which group flies a pairing."""
