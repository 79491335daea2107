"""Polynomials, representative families, hash families and colourings against their definitions."""

import math
import random
from itertools import combinations, product

import numpy as np
import pytest

import sce_core as sce
from sce_core.base import limits
from sce_theorems import color_coding
from sce_theorems.hamming_fft import polynomials
from sce_theorems.perfect_hash import hashing
from sce_theorems.shared import colorful, representative
from tests import oracle
from tests.cases import Case
from tests.theorems import printed
from tests.theorems.harness import CONTROL, carry_on, lettered, mask, prepared, subsets


def test_proposition_2_also_when_exponents_wrap():
    m = 5
    spectra = {s: polynomials.spectrum(np.array([mask(s)]), m) for s in subsets(range(m))}
    for one, two in product(spectra, repeat=2):
        disjoint, weight = set(one).isdisjoint(two), len(one) + len(two)
        assert ((mask(one) + mask(two)).bit_count() == weight) == disjoint
        projected = polynomials.project(spectra[one] * spectra[two], m, weight)
        assert projected.tolist() == [mask(one + two)] * disjoint


def test_rounding_stays_within_its_bound():
    m = 14
    exponents = np.array([mask(chosen) for chosen in combinations(range(m), 6)])
    exact = np.bincount(np.add.outer(exponents, exponents).ravel() % 2**m, minlength=2**m)
    computed = np.fft.irfft(polynomials.spectrum(exponents, m) ** 2)
    bound = polynomials.rounding_error(m, len(exponents), len(exponents))
    assert np.abs(computed - exact).max() <= bound


def test_a_product_whose_rounding_is_not_proved_safe_is_refused(monkeypatch):
    monkeypatch.setattr(polynomials, "rounding_error", lambda *_: 0.5)
    with pytest.raises(sce.TooLargeError, match="rounding"):
        lettered({"ab": 2, "cd": 1}, 2, 2, 1).solve("hamming-fft")


@pytest.mark.parametrize("bits", range(27, 33))
def test_totals_near_32_bits_do_not_overflow(bits):
    case = lettered({"ab": 2**bits - 1, "bc": 2**bits - 2, "cd": 2**bits - 3}, 2, 3, 2, m=5)
    for algorithm in "frontier-dp", "perfect-hash":
        assert case.solve(algorithm).quality == case.optimum


def test_rounding_is_safe_for_any_question_on_28_candidates():
    assert polynomials.rounding_error(28, math.comb(28, 14), math.comb(28, 14)) < 0.5
    assert polynomials.rounding_error(34, math.comb(34, 17), math.comb(34, 17)) > 0.5


@pytest.mark.parametrize(
    ("n", "s", "q"),
    [(12, 1, 3), (12, 2, 2), (13, 3, 3), (12, 4, 2), (11, 2, 5), (12, 4, 5), (8, 3, 0)],
)
@pytest.mark.parametrize("order", ["shuffled", "lexicographic", "sparse"])
def test_a_pruned_family_is_representative_and_small(n, s, q, order):
    rng = random.Random(n)
    items = sorted([0, limits.MAX_CANDIDATES - 1, *rng.sample(range(1, 19_000), n - 2)])
    sets = list(combinations(items, s))
    if order != "lexicographic":
        sets = rng.sample(sets, len(sets) // (1 if order == "shuffled" else 2))
    kept = representative.represent(np.array(sets, dtype=np.int16), q, CONTROL).tolist()
    assert len(kept) <= math.comb(s + q, s) < len(sets)
    for others in map(set, combinations(items, q)):
        first = next((row for row, chosen in enumerate(sets) if others.isdisjoint(chosen)), None)
        assert first is None or first in kept


def test_the_field_has_a_point_for_every_candidate():
    prime = representative.PRIME
    assert all(prime % divisor for divisor in range(2, prime))
    assert prime > limits.MAX_CANDIDATES + 1000
    assert representative._WIDEST * prime**2 < 2**53


@pytest.mark.parametrize(
    ("n", "q", "direct", "step"),
    [
        (5, 5, 1, "trivial"),
        (7, 1, 1, "trivial"),
        (7, 6, 100, "cover"),
        (16, 6, 60_000, "cover"),
        (12, 5, 100, "cut"),
        (10, 6, 1, "cut"),
        (300, 2, 10, "shrink"),
        (60, 3, 100, "shrink"),
        (40, 4, 400, "shrink"),
    ],
)
def test_the_hash_family_is_perfect(n, q, direct, step):
    plan = hashing.plan(n, q, direct)
    assert plan.step == step
    functions = list(hashing.family(n, q, direct, carry_on))
    assert len(functions) <= plan.size
    uncovered = np.array(list(combinations(range(n), q)))
    for function in functions:
        assert len(function) == n
        assert set(function.tolist()) <= set(range(q))
        uncovered = uncovered[(1 << function.astype(int))[uncovered].sum(axis=1) != 2**q - 1]
    assert not len(uncovered)


@pytest.mark.parametrize("shape", [(7, 2, 3, 2), (5, 2, 2, 1), (6, 1, 4, 3), (6, 1, 5, 2)])
def test_lemma_4_no_colourful_series_is_missed(shape):
    m, size, terms, _ = shape
    rng = random.Random(m)
    table = {committee: rng.randrange(99) for committee in combinations(range(m), size)}
    case = Case(*shape, "opaque", "util", table=table)
    legal = [series for series in printed.theorem_8(case, 0) if oracle.legal(series, *shape[1:])]
    for _ in range(15):
        coloring = [rng.randrange(size * terms) for _ in range(m)]
        totals = [
            sum(map(case.rate, series))
            for series in legal
            if len({coloring[c] for c in set().union(*series)}) == len(set().union(*series))
        ]
        problem, scores, control = prepared(case)
        found = colorful.search(problem, scores, iter([np.array(coloring)]), control)
        assert (found is None) == (not totals)
        assert found is None or problem.evaluate(found) >= max(totals)


@pytest.mark.parametrize("shape", [(4, 2, 4, 3), (4, 1, 6, 3), (3, 1, 7, 4), (4, 1, 5, 2)])
def test_straightening_makes_a_series_legal_and_no_worse(shape):
    rng = random.Random(0)
    case = Case(*shape, "opaque", "util")
    for series in printed.theorem_8(case, 0):
        score = {committee: rng.randrange(9) for committee in series}
        scores = [score[committee] for committee in series]
        terms = colorful.straighten(scores, case.frequency)
        assert oracle.legal([series[term] for term in terms], *shape[1:])
        assert sum(scores[term] for term in terms) >= sum(scores)


@pytest.mark.parametrize("colors", range(2, 13))
def test_the_colourings_suffice_and_are_no_more_than_lemma_5_takes(colors):
    chance = math.factorial(colors) / colors**colors
    assert (1 - chance) ** color_coding.trials(colors, 0.01) <= 0.01
    assert color_coding.trials(colors, 0.5) <= math.e**colors


@pytest.mark.parametrize(("failure", "least"), [("1/2", 0.5), ("0.1", 0.9)])
def test_color_coding_succeeds_as_often_as_theorem_8_says(failure, least):
    # The hardest kind of case: one optimum, which needs all kτ colours.
    case, runs = lettered({"ab": 2, "cd": 1}, 2, 2, 1, m=6), 300
    spec = f"color-coding:failure={failure}"
    statuses = [case.solve(spec, quality=3, seed=seed).status for seed in range(runs)]
    assert set(statuses) == {"feasible", "unknown"}
    # Three standard deviations.
    assert statuses.count("feasible") >= runs * least - 3 * math.sqrt(runs * least * (1 - least))
