import numpy as np
import pytest
from hypothesis import given

import sce_core as sce
from sce_solvers.shared.tuning import LOCAL
from tests import oracle
from tests.cases import QUALITIES, cases, needs_data, reference, solve_row
from tests.oracle_rules import Rules
from tests.solvers.brute import questions


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(LOCAL, "budget", 2 * 10**8)


def election(voters, m):
    chances = 0.3 / np.arange(1, m + 1) ** 0.6
    return sce.Election.from_array(np.random.default_rng(0).random((voters, m)) < chances)


@given(cases(aggregators=tuple(oracle.AGGREGATORS), most=6, terms=5))
def test_series_and_bound_are_sound(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(LOCAL, "budget", 10**7)
        case.assert_sound(case.solve("local-search"))


def test_declared_rules_are_met_or_refuted(monkeypatch):
    monkeypatch.setattr(LOCAL, "budget", 3 * 10**6)
    monkeypatch.setattr(LOCAL, "patience", 10**6)
    for question in questions(200, aggregators=tuple(QUALITIES), terms=5, most=6):
        question.assert_sound(question.solve("local-search"))


@pytest.mark.parametrize("aggregator", ["util", "egal", "nash", "leximin", "falling", "uneven"])
@pytest.mark.parametrize("score", ["app", "cc", "ecc"])
def test_the_bound_holds_where_candidates_return(monkeypatch, score, aggregator):
    monkeypatch.setattr(LOCAL, "budget", 1)
    shape = {"scores": (score,), "aggregators": (aggregator,), "terms": 5, "most": 5}
    for question in questions(8, rules=("rest", "total"), **shape):
        question.assert_sound(question.solve("local-search"))


def districts(problem, series):
    for term, committee in enumerate(series):
        if len({c % 7 for c in committee}) < len(committee):
            yield f"Two members of term {term} are of one district."


@pytest.mark.usefixtures("brief")
def test_an_opaque_constraint_on_a_large_election():
    votes, rule = election(300, 150), sce.Constraint("districts", districts)
    result = sce.solve(votes, 6, 12, 3, constraint=[rule], rest=4)
    series = [[int(key) for key in committee] for committee in result.committees]
    assert (result.status, result.algorithm) == ("feasible", "local-search")
    assert Rules(150, 6, 12, 3, rest=4).legal(series)
    assert not list(districts(None, series))
    free = sce.solve(votes, 6, 12, 3, rest=4, algorithm="local-search")
    assert result.quality > 0.9 * free.quality


def test_an_exact_algorithm_is_asked_where_a_legal_series_is_hard_to_find(monkeypatch):
    monkeypatch.setattr(LOCAL, "patience", 0)
    monkeypatch.setattr(LOCAL, "budget", 10**6)
    rules = {"constraint": ["turnover:least=1:most=1"], "algorithm": "local-search"}
    assert sce.solve(election(20, 14), 3, 12, 3, **rules).status in ("feasible", "optimal")
    assert sce.solve(election(20, 13), 3, 12, 3, **rules).status == "infeasible"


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
