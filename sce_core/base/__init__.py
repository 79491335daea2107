"""What every layer uses: errors, exact numbers, limits, names and wording."""
