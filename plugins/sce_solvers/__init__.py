"""The fast algorithms. numba and HiGHS are imported only when one of them runs."""

from functools import partial
from typing import Any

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


def _model(ending: str, *arguments: Any) -> bytes:
    from .milp.stating import stated

    return stated(ending, *arguments)


@sce.hookimpl
def sce_formats() -> list[sce.Format]:
    return [
        sce.Format(
            ending,
            extensions=ending,
            model=partial(_model, ending),
            summary=f"The question as an integer programme in {kind} format, for sce model.",
        )
        for ending, kind in (("lp", "CPLEX LP"), ("mps", "free MPS"))
    ]
