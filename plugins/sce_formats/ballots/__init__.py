"""Ballot files that have a specification."""
