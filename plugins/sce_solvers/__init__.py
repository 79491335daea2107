"""The fast algorithms. numba and HiGHS are imported only when one of them runs."""

import sce_core as sce

from . import exhaustive, price, separable


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    return [exhaustive.ALGORITHM, price.ALGORITHM, separable.ALGORITHM]
