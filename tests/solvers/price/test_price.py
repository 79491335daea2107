"""price-and-search against the brute force, along each of its paths."""

import random
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings

import sce_core as sce
from sce_solvers.price import driver, incumbent, total
from sce_solvers.shared.committees.rows import rows_over
from tests import oracle
from tests.benchmarks import synthetic
from tests.cases import Case, cases, needs_data, reference, solve_row
from tests.solvers.price.aids import NAME, unaided


@given(cases())
def test_agrees_with_brute_force(case):
    case.assert_exact(NAME)


@given(cases())
@settings(max_examples=2 * settings().max_examples)
def test_agrees_from_a_bad_start_without_heuristics(case):
    with unaided():
        case.assert_exact(NAME, threads=1)


def best_repeated(case):
    """The best quality among series that only repeat disjoint committees."""
    q, r = divmod(case.terms, case.frequency)

    def extend(free, weights):
        if not weights:
            return 0
        picks = combinations(sorted(free), case.size)
        return max(weights[0] * case.rate(c) + extend(free - set(c), weights[1:]) for c in picks)

    return extend(set(range(case.m)), [case.frequency] * q + [r])


def test_elections_where_repeating_disjoint_committees_loses():
    rng, beaten = random.Random(5), 0
    for _ in range(60):
        terms, frequency = rng.choice([(3, 2), (5, 2), (4, 3), (5, 3), (7, 3)])
        table = {pair: rng.randrange(30) for pair in combinations(range(6), 2)}
        case = Case(6, 2, terms, frequency, "opaque", "util", table=table)
        case.assert_exact(NAME)
        beaten += case.optimum > best_repeated(case)
    assert beaten >= 10


@pytest.mark.parametrize("score", ["cc", "ecc", "borda", "app-cc", "pav", "tr-cc:gamma=1/4"])
@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_more_than_64_candidates(score, aggregator):
    rng, m = random.Random(1), 70
    ballots = [rng.sample(range(m), 9) for _ in range(11)]
    if score in ("cc", "ecc", "borda"):
        ballots = [[[c] for c in rng.sample(range(m), m)] for _ in ballots]
    case = Case(m, 2, 2, 1, score, aggregator, ballots, [rng.randint(1, 9) for _ in ballots])
    rated = [(case.rate(pair), {*pair}) for pair in combinations(range(m), 2)]
    rated.sort(key=lambda entry: -entry[0])
    partner = (next((a, b) for b, other in rated if not pair & other) for a, pair in rated)
    optimum = max(map(oracle.AGGREGATORS[aggregator], partner))
    result = case.solve(NAME)
    assert (result.status, result.quality) == ("optimal", optimum)


def test_empty_places_are_filled_legally_or_not_at_all():
    free = rows_over((), np.arange(6), 2)
    chain = incumbent.filled(
        np.array([[0, -1], [0, 1], [2, -1], [3, -1], [4, -1]]), 2, free
    ).tolist()
    assert oracle.legal(chain, 2, 5, 2)
    assert [row[0] for row in chain] == [0, 0, 2, 3, 4]
    with pytest.raises(incumbent.Unfillable):
        incumbent.filled(np.array([[0, 1], [2, 3], [4, -1], [4, 5], [5, -1]]), 2, free)


def test_empty_places_that_nobody_can_fill_start_a_search_with_full_committees():
    def nobody_is_free(chain, *_):
        if chain.min() < 0:
            raise incumbent.Unfillable
        return chain

    restarted = 0
    for seed in range(20):
        rng = random.Random(seed)
        ballots = [[[c] for c in rng.sample(range(9), 9)] for _ in range(3)]
        case = Case(9, 3, 5, 2, "cc", "util", ballots, [rng.randint(1, 9) for _ in ballots])
        with (
            unaided(),
            mock.patch.object(incumbent, "filled", nobody_is_free),
            mock.patch.object(driver, "_search", wraps=driver._search) as search,
        ):
            result = case.solve(NAME, threads=1)
        assert (result.status, result.quality) == ("optimal", case.solve("frontier-dp").quality)
        restarted += search.call_count == 2
    assert restarted


@pytest.mark.parametrize("seed", range(15))
def test_long_chains_agree_with_a_method_that_does_not_fold(seed):
    rng = random.Random(seed)
    size, terms = rng.choice([(2, 7), (2, 9), (3, 5)])
    m = size * (terms // 2 + 1) + rng.randint(0, 1)
    table = {committee: rng.randrange(40) for committee in combinations(range(m), size)}
    case = Case(m, size, terms, 2, "opaque", "util", table=table)
    with unaided():
        result = case.solve(NAME)
    assert (result.status, result.quality) == ("optimal", case.solve("frontier-dp").quality)


@pytest.mark.parametrize("seed", range(12))
def test_a_form_and_the_same_score_as_a_table_agree(seed):
    """Beyond the brute force's reach, the implicit search is held against the listed one."""
    rng = random.Random(seed)
    score = ["cc", "ecc", "app-cc", "pav"][seed % 4]
    election = synthetic.spatial(18, 25, seed, approve=4 if seed % 4 > 1 else None)
    question = {"size": 4, "terms": rng.choice([3, 5, 7]), "frequency": 2, "algorithm": NAME}
    question["aggregator"] = "egal" if seed % 3 == 0 else "util"
    with unaided():
        implicitly = sce.solve(election, score=score, **question)
    listed = sce.solve(election, score=sce.Registry().scores[score].function, **question)
    assert implicitly.status == listed.status == "optimal"
    assert implicitly.quality == listed.quality


@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_the_number_of_threads_changes_nothing(aggregator):
    election = synthetic.skewed_approvals(40, 60, seed=3, length=4, skew=0.5)
    with unaided():
        results = [
            sce.solve(election, 4, 7, 2, aggregator=aggregator, algorithm=NAME, threads=threads)
            for threads in (1, 2, 5)
        ]
    assert results[0].status == "optimal"
    assert results[0] == results[1] == results[2]


def test_a_time_limit_gives_a_series_and_a_true_bound():
    election = synthetic.spatial(300, 400, seed=2)
    result = sce.solve(election, 12, 25, 2, algorithm=NAME, time_limit=1)
    assert result.status == "feasible"
    assert "Time ran out" in result.reason
    assert result.bound >= sce.solve(election, 12, 25, 2, time_limit=1).quality


@pytest.mark.parametrize("name", ["auto", NAME])
def test_lists_past_the_memory_allowed_leave_a_series_and_say_so(name):
    election = synthetic.skewed_approvals(60, 300, seed=3, length=4, skew=0.5)
    optimum = sce.solve(election, 4, 7, 2).quality
    with unaided(), mock.patch.object(total, "_SHORT_LIST", 10**9):
        result = sce.solve(election, 4, 7, 2, algorithm=name, memory_limit=0.0101)
    assert result.quality <= optimum <= result.bound
    assert "Listing the best committees needs" in result.reason


@needs_data
@pytest.mark.parametrize("row", reference("small") + reference("suite"), ids=lambda r: r["name"])
def test_known_optima_through_auto(row):
    result = solve_row(row)
    assert (result.status, result.quality) == ("optimal", int(row["optimum"]))


def test_equal_first_points_do_not_make_everyone_dominated():
    def backup(election, committee):
        return election.total(np.minimum(election.approvals[:, committee].sum(axis=1), 2))

    score = sce.Score("backup", backup, form=sce.Form("thiele", lambda election, size: [1, 1]))
    election = sce.Election.from_approvals([[0]] + [[1, 3, 4]] * 4, candidates=range(60))
    result = sce.solve(election, 3, 1, 1, score=score, algorithm=NAME)
    assert (result.status, result.quality) == ("optimal", 9)
