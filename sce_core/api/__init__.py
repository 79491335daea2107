"""The library's verbs, which tie the engine to the files that their arguments may name."""
