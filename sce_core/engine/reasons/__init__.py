"""Why a series is what it is."""
