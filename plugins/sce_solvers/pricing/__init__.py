"""The committees of greatest value at given prices."""
