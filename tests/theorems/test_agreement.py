"""Every algorithm against the brute force, over its whole regime."""

import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sce_core as sce
from tests import oracle
from tests.cases import Case, cases, needs_data, reference, solve_row

EXACT = ("hamming-fft", "frontier-dp", "division", "set-packing", "perfect-hash")
PACKERS = ("hamming-fft", "set-packing")
FEWER = settings(max_examples=settings.default.max_examples // 2)


@st.composite
def crowded(draw):
    """Questions with m > kτ and τ > f, where colours collide."""
    k, terms = draw(st.sampled_from([(1, 2), (1, 4), (1, 5), (2, 2), (2, 3), (2, 3), (3, 2)]))
    frequency = draw(st.integers(1, terms - 1))
    m = k * terms + draw(st.integers(1, 2))
    rng = draw(st.randoms(use_true_random=True))
    ballots = [rng.sample(range(m), rng.randint(1, 3)) for _ in range(8)]
    table = {c: rng.randrange(40) ** 2 for c in combinations(range(m), k)}
    score = rng.choice(["opaque", "opaque", "app-cc", "pav"])
    weights = [rng.randint(1, 9) for _ in ballots]
    return Case(
        m, k, terms, frequency, score, rng.choice(["util", "egal"]), ballots, weights, table
    )


@given(cases())
def test_util_and_egal_agree_with_brute_force(case):
    packing = case.aggregator == "egal" or case.frequency == 1
    for algorithm in EXACT:
        if packing or algorithm not in PACKERS:
            case.assert_exact(algorithm)
    for algorithm in ["color-coding", "sieve"][: 1 + packing]:
        result = case.solve(f"{algorithm}:failure=1e-9")
        case.assert_sound(result)
        assert result.quality == case.optimum


@given(cases(aggregators=("util", "util", "egal"), most=8, terms=5, frequency=1))
def test_packings_agree_with_brute_force(case):
    for algorithm in PACKERS:
        case.assert_exact(algorithm)


@FEWER
@given(cases(aggregators=("nash", "leximin"), most=6, frequency=5))
def test_division_takes_order_free_sums(case):
    case.assert_exact("division")


@FEWER
@given(cases(most=6, terms=5))
def test_division_takes_a_sum_that_is_not_monotone(case):
    def near_two(scores):
        return -sum((score - 2) ** 2 for score in scores)

    shape = case.m, case.size, case.terms, case.frequency
    result = case.solve("division", aggregator=sce.Aggregator("near-two", near_two, kind="sum"))
    assert result.status == "optimal"
    assert result.quality == oracle.best(case.rate, near_two, *shape, order_free=True)


@FEWER
@given(crowded())
def test_colourings_agree_where_colours_collide(case):
    result = case.solve("perfect-hash")
    assert result.status == "optimal"
    case.assert_sound(result)
    result = case.solve("color-coding:failure=1e-9", quality=case.optimum)
    case.assert_sound(result)
    assert result.quality == case.optimum


@pytest.mark.parametrize(
    ("algorithm", "m", "size", "terms", "frequency", "aggregator"),
    [
        ("hamming-fft", 12, 3, 3, 1, "util"),
        ("hamming-fft", 13, 3, 7, 2, "egal"),
        ("set-packing", 13, 2, 4, 1, "util"),
        ("set-packing", 13, 3, 5, 2, "egal"),
        ("division", 8, 2, 9, 4, "util"),
        ("perfect-hash", 9, 2, 4, 3, "util"),
        ("perfect-hash", 14, 2, 3, 2, "util"),
        ("color-coding:failure=1e-4", 9, 2, 4, 3, "util"),
    ],
)
def test_agrees_with_frontier_dp_past_brute_force(algorithm, m, size, terms, frequency, aggregator):
    rng = random.Random(m)
    table = {c: rng.randrange(60) + 9 * (c[0] == 0) for c in combinations(range(m), size)}
    case = Case(m, size, terms, frequency, "opaque", aggregator, table=table)
    assert case.solve(algorithm).quality == case.solve("frontier-dp").quality


@needs_data
@pytest.mark.parametrize("algorithm", [*EXACT, "color-coding"])
@pytest.mark.parametrize("row", reference("small"), ids=lambda row: row["name"])
def test_small_reference_rows(row, algorithm):
    if algorithm in PACKERS and row["aggregator"] == "util" and row["frequency"] != "1":
        with pytest.raises(sce.RegimeError):
            solve_row(row, algorithm=algorithm)
        return
    result = solve_row(row, algorithm=algorithm)
    assert (result.status, str(result.quality)) == ("optimal", row["optimum"])
