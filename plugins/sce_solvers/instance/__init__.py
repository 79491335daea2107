"""A question as arrays: its stages, rules, scorers and objective."""
