"""Kernels: functions that numba compiles, and what an algorithm does until they are loaded.

docs/solvers.md says what a first run looks like, and how to write a kernel.
"""
