"""What is handed back, and its saved form."""
