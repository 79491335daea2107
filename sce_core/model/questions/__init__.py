"""What is asked, and the same posed on one election."""
