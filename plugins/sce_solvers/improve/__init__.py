"""Heuristics on compiled scorers: the annealer, the climber and the incumbent."""
