"""Compiled kernels. Each is driven by a module of the package above."""
