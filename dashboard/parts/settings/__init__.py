"""Forms for rules, rates, groups and the search."""
