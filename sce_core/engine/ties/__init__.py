"""Every best series."""
