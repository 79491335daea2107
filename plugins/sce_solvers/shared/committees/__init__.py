"""Scoring committees in compiled code, and searching them at given prices."""
