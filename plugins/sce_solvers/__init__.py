"""The fast algorithms. numba and HiGHS are imported only when one of them runs."""

import sce_core as sce

from . import branch, exhaustive, local, milp, price, separable


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    return [
        branch.ALGORITHM,
        exhaustive.ALGORITHM,
        local.ALGORITHM,
        milp.ALGORITHM,
        price.ALGORITHM,
        separable.ALGORITHM,
    ]
