"""What a series is held to, and the records in which plugins declare their parts."""
