"""What several of the algorithms use."""
