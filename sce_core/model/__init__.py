"""Elections, problems and results, and the records that plugins declare."""
