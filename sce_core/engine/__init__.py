"""Posing a question, choosing and running algorithms, and checking what they give."""
