"""What every part stands on: array types, budgets of work, and compilation."""
