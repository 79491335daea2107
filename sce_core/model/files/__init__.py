"""What a reader or a writer of files declares, is given and may ask."""
