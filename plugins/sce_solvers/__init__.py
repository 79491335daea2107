"""The fast algorithms. numba and HiGHS are imported only when one of them runs."""

import sce_core as sce

from . import exhaustive, local, milp, separable
from .prove import branching, packing


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    return [
        branching.ALGORITHM,
        exhaustive.ALGORITHM,
        local.ALGORITHM,
        milp.ALGORITHM,
        packing.ALGORITHM,
        separable.ALGORITHM,
    ]
