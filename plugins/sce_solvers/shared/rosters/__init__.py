"""What the algorithms that take a roster share."""
