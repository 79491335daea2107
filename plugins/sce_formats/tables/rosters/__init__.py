"""From cells to a roster."""
