"""A concave sum over voters: each bloc gets a price too, and a search closes the gap."""
