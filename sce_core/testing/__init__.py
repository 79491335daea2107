"""For plugin authors' tests: hypothesis strategies, and checks that a record keeps its word."""

try:
    import hypothesis as _hypothesis  # noqa: F401
except ImportError as error:
    raise ImportError(
        "sce_core.testing needs hypothesis. Install it, or the extra 'testing' of sce-core."
    ) from error

from .aggregators import check_aggregator
from .algorithms import check_algorithm
from .brute import brute_force
from .constraints import check_constraint
from .scores import check_score
from .strategies import elections, problems

__all__ = [
    "brute_force",
    "check_aggregator",
    "check_algorithm",
    "check_constraint",
    "check_score",
    "elections",
    "problems",
]
