"""The compiled parts of `branch-and-price`."""
