"""New rules work with the algorithms that exist, with no change to any of them."""

import math
import random
import subprocess
import sys

import numpy as np
import pytest

import sce_core as sce
from tests import oracle
from tests.plugin import rules_page
from tests.plugin.kit import EXAMPLE

REGISTRY = sce.Registry(files=EXAMPLE)


def test_the_example_plugin_passes_its_own_tests():
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "no:xdist"]
    ran = subprocess.run(command, cwd=EXAMPLE.parent, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout


@pytest.mark.parametrize("seed", range(5))
def test_the_example_rules_reach_the_optimum(seed):
    rng = random.Random(seed)
    ballots = [set(rng.sample(range(6), rng.randint(0, 4))) for _ in range(4)]
    election = sce.Election.from_approvals(ballots, range(6))

    def minimax(committee):
        return 6 - max(len(ballot ^ set(committee)) for ballot in ballots)

    def solve(**options):
        result = sce.solve(election, 2, 3, 2, score="minimax-av", registry=REGISTRY, **options)
        assert result.status == "optimal"
        return result.quality

    assert solve() == solve(algorithm="division") == oracle.best(minimax, sum, 6, 2, 3, 2)
    best = oracle.best(minimax, lambda s: 4 * s[0] + 2 * s[1] + s[2], 6, 2, 3, 2)
    assert 4 * solve(aggregator="discounted") == best
    with pytest.raises(
        sce.RegimeError, match=r"discounted is weighted .* These apply: .*exhaustive"
    ):
        solve(aggregator="discounted", algorithm="division")


def test_a_declared_form_is_solved_without_calling_the_score_on_every_committee():
    calls = []

    def points(election, size):
        return np.array([9, 5, 3, 2, 1] + [0] * 55)[election.positions - 1]

    def own_cc(election, committee):
        calls.append(committee)
        return election.total(points(election, 0)[:, committee].max(axis=1))

    rng = random.Random(0)
    election = sce.Election.from_rankings(rng.sample(range(60), 60) for _ in range(80))
    ranked = sce.Regime(ballots="ranked")
    score = sce.Score("own-cc", own_cc, regime=ranked, form=sce.Form("best-member", points))
    result = sce.solve(election, 4, 3, 2, score=score)
    assert (result.status, result.algorithm) == ("optimal", "price-and-search")
    assert len(calls) < 100 < math.comb(60, 4)


@pytest.mark.parametrize("aggregator", ["nash", "leximin"])
def test_nash_and_leximin_are_exact_on_sixteen_candidates(aggregator):
    """A few committees score 50 to 60 and the rest 1, so the optimum uses only those few."""
    rng = random.Random(1)
    order = rng.sample(range(16), 16)
    chain = [order[2 * term : 2 * term + 3] for term in range(7)]
    others = [rng.sample(order, 3) for _ in range(8)]
    good = {tuple(sorted(committee)): rng.randint(50, 60) for committee in chain + others}
    series = [()]
    for terms in range(1, 8):
        series = [(*s, c) for s in series for c in good if oracle.legal((*s, c), 3, terms, 2)]
    best = max(oracle.AGGREGATORS[aggregator]([good[c] for c in s]) for s in series)
    election = sce.Election.from_approvals([[]], range(16))
    result = sce.solve(election, 3, 7, 2, score=lambda _, c: good.get(c, 1), aggregator=aggregator)
    assert (result.status, result.quality) == ("optimal", best)


@pytest.mark.parametrize("aggregator", ["nash", "leximin"])
def test_nash_and_leximin_are_proved_on_sixteen_ranked_candidates(aggregator):
    rng = random.Random(2)
    election = sce.Election.from_rankings(rng.sample(range(16), 16) for _ in range(50))
    result = sce.solve(election, 3, 7, 2, aggregator=aggregator)
    assert result.status == "optimal"
    for other in ("util", "egal"):
        rival = sce.solve(election, 3, 7, 2, aggregator=other)
        assert result.quality >= oracle.AGGREGATORS[aggregator](rival.scores)


def test_the_page_of_rules_is_what_the_registry_holds():
    assert rules_page.PATH.read_text() == rules_page.page(), f"Run: {rules_page.COMMAND}"


def test_the_command_loads_nothing_heavy():
    heavy = {"dask", "distributed", "multiprocessing", "numba", "hypothesis", "cloudpickle"}
    script = f"import sys, sce_core.cli; sce_core.Registry(); print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
