"""From cells to an election."""
