"""Side questions: the same problem with a condition more or a rule less."""
