"""The study's baseline. The study itself needs the extra `study`, and is run by `make study`."""

from itertools import permutations

from hypothesis import given

import sce_core as sce
from tests.cases import cases
from tests.plugin.kit import ROOT

BLOCKS = sce.Registry(files=ROOT / "examples" / "study" / "blocks.py").algorithms["blocks"]


@given(cases(aggregators=("util",), most=6))
def test_blocks_finds_the_best_series_of_repeated_disjoint_committees(case):
    k, f = case.size, case.frequency
    best = max(
        sum(case.rate(sorted(order[t // f * k : (t // f + 1) * k])) for t in range(case.terms))
        for order in permutations(range(case.m), k * -(-case.terms // f))
    )
    assert case.solve(BLOCKS).quality == best
