"""Branch, cut and price: tightening the bound until it meets the plan."""
