"""What holds for each of the algorithms that take rosters."""

import math
import threading
from itertools import combinations

import numpy as np
import pytest

import sce_core as sce
import sce_solvers
from tests.cases import Case

EXACT = ("exhaustive", "milp", "branch-and-price")
ALL = (*EXACT, "local-search")


def approvals(voters, m, seed=0):
    chances = 0.4 / np.arange(1, m + 1) ** 0.4
    return sce.Election.from_array(np.random.default_rng(seed).random((voters, m)) < chances)


@pytest.mark.parametrize("algorithm", EXACT)
def test_repeating_disjoint_committees_is_not_enough(algorithm):
    table = {(0, 1, 2): 2, (2, 3, 4): 3, (4, 5, 6): 2}
    # A voter who approves everyone outside a committee lowers only that committee's score.
    lowered = {c: 3 - table.get(c, 0) for c in combinations(range(7), 3) if c != (2, 3, 4)}
    ballots = [sorted(set(range(7)) - set(committee)) for committee in lowered]
    case = Case(7, 3, 3, 2, "app-cc", "util", ballots, list(lowered.values()))
    assert case.solve(algorithm).quality == 3 * (sum(lowered.values()) - 3) + 7


@pytest.mark.parametrize("algorithm", ALL)
@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_more_than_64_candidates(algorithm, aggregator):
    ballots = [[69], [68, 3], [64, 69], [63], [65, 0]]
    case = Case(70, 1, 3, 2, "app-cc", aggregator, ballots, [5, 7, 4, 3, 8])
    result = case.solve(algorithm, roster=sce.Roster(unavailable={69: 1, 65: 1, 0: 1}))
    assert result.quality == {"util": 25, "egal": 7}[aggregator]


@pytest.mark.parametrize("algorithm", ALL)
def test_threads_do_not_change_the_series(algorithm):
    election, roster = approvals(12, 9), sce.Roster(unavailable={0: 1, 1: [2, 3]})
    options = {"roster": roster, "algorithm": algorithm}
    one, two = (sce.solve(election, 2, 5, 2, threads=n, **options) for n in (1, 2))
    assert one.committees == two.committees


class Enough(Exception):
    pass


@pytest.mark.parametrize("algorithm", ALL)
def test_a_hard_search_has_an_answer_and_stops_when_told(algorithm):
    polls = []

    def progress(news):
        polls.extend([news] * (news.quality is not None))
        if len(polls) > (12 if algorithm == "milp" else 3):
            raise Enough

    before = set(threading.enumerate())
    with pytest.raises(Enough):
        sce.solve(
            approvals(1500, 22),
            5,
            12,
            3,
            aggregator="egal",
            algorithm=algorithm,
            progress=progress,
            roster=sce.Roster(must={0: 2}, limit={1: 5}),
        )
    for thread in set(threading.enumerate()) - before:
        thread.join(timeout=120)
        assert not thread.is_alive()


@pytest.mark.parametrize("shape", [(1, 100_000, 5), (10_000, 100_000, 50_000), (20_000, 1, 1)])
@pytest.mark.parametrize("aggregator", [sum, min])
def test_estimates_hold_at_the_limits(shape, aggregator):
    kind = "total" if aggregator is sum else "minimum"
    problem = sce.Problem(
        election=sce.Election.from_approvals([[0]], range(20_000)),
        **dict(zip(("size", "terms", "frequency"), shape, strict=True)),
        score=sce.Registry().scores["app-cc"],
        aggregator=sce.Aggregator(kind, aggregator, kind=kind),
    )
    for algorithm in sce_solvers.sce_algorithms():
        if algorithm.name in ALL:
            estimate = algorithm.estimate(problem)
            assert 0 < estimate.seconds < math.inf
            assert 0 < estimate.memory < math.inf
