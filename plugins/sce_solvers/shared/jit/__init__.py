"""Kernels: compiled by numba in another process, kept on disk, and called without numba.

docs/kernels.md says what a kernel may do, and what a first run looks like.
"""

from .kernels import intrinsic, kernel, leaf
from .waiting import loaded

__all__ = ["intrinsic", "kernel", "leaf", "loaded"]
