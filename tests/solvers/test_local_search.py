import numpy as np
import pytest
from hypothesis import given

import sce_core as sce
from sce_solvers import local
from tests import oracle
from tests.cases import cases, needs_data, reference, solve_row
from tests.solvers.brute import AGGREGATORS, rostered


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(local, "_BUDGET", 2 * 10**8)


def election(voters, m):
    chances = 0.3 / np.arange(1, m + 1) ** 0.6
    return sce.Election.from_array(np.random.default_rng(0).random((voters, m)) < chances)


@given(cases(aggregators=tuple(oracle.AGGREGATORS), most=6, terms=5))
def test_series_and_bound_are_sound(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(local, "_BUDGET", 10**7)
        case.assert_sound(case.solve("local-search"))


@given(rostered(aggregators=tuple(AGGREGATORS), terms=4))
def test_rosters_are_met_or_refuted(question):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(local, "_BUDGET", 10**7)
        question.assert_sound(question.solve("local-search"))


@needs_data
@pytest.mark.usefixtures("brief")
@pytest.mark.parametrize("row", reference("small"), ids=lambda row: row["name"])
def test_comes_within_one_percent_on_small_real_elections(row):
    assert solve_row(row, algorithm="local-search").quality >= 0.99 * int(row["optimum"])


@pytest.mark.usefixtures("brief")
def test_the_seed_decides_the_series():
    votes = election(60, 80)
    runs = [sce.solve(votes, 5, 7, 2, algorithm="local-search", seed=seed) for seed in (1, 1, 2)]
    assert runs[0].committees == runs[1].committees != runs[2].committees


@pytest.mark.usefixtures("brief")
def test_an_opaque_score_with_too_many_committees_to_list():
    result = sce.solve(election(1, 500), 10, 3, 2, score=lambda _, members: sum(members))
    best = 2 * sum(range(490, 500)) + sum(range(480, 490))
    assert (result.status, result.algorithm) == ("feasible", "local-search")
    assert 0.9 * best < result.quality <= best


@pytest.mark.usefixtures("brief")
@pytest.mark.parametrize("aggregator", ["util", "leximin", lambda scores: scores[-1]])
def test_thousands_of_terms(aggregator):
    options = {"aggregator": aggregator, "algorithm": "local-search"}
    result = sce.solve(election(40, 150), 2, 3000, 45, **options)
    assert oracle.legal(result.committees, 2, 3000, 45)


@pytest.mark.parametrize("score", ["app", "borda"])
def test_the_bound_proves_a_summed_score(score):
    votes = sce.Election.from_rankings([range(30), range(29, 9, -1)], range(30), [3, 2])
    votes = votes.approve_top(12) if score == "app" else votes
    result = sce.solve(votes, 3, 7, 2, score=score, algorithm="local-search")
    assert result.status == "optimal"
    assert result.quality == sce.solve(votes, 3, 7, 2, score=score, algorithm="separable").quality
