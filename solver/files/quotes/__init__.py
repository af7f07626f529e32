"""The quotes that bidders send back."""
