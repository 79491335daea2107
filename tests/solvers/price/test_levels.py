"""The search over levels, against an oracle that knows the optimum and is slow to reach it."""

import pytest

from sce_solvers.prove.packing.minimum import probe


@pytest.mark.parametrize("start", [0, 40, 700])
@pytest.mark.parametrize("optimum", [700, 701, 715, 900, 2000])
def test_no_bound_falls_below_the_optimum(start, optimum):
    reached, bounds = [start], [2000]

    def refutes(level):
        if level <= optimum:
            reached.append(level)
        return level > optimum

    top = probe(lambda: max(reached), 2000, None, refutes, bounds.append)
    assert max(reached) == min(bounds) == top == optimum
