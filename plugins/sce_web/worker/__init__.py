"""The process that does what the page asks: reading, searching, checking and writing."""
