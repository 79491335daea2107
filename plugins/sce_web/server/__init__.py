"""The HTTP server. It reads no ballots and runs no search: its workers do."""
