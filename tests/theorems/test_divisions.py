"""Divisions against Definition 1, Figures 1 and 2, and Lemma 1."""

import random
from itertools import combinations

import pytest

import sce_core as sce
from sce_theorems.division import Search
from tests import oracle
from tests.cases import Case
from tests.theorems.harness import (
    best_in,
    divisions_as_defined,
    entries_of,
    lettered,
    mask,
    prepared,
    space,
)

# c1 … c11 are a … k. F_3 = {j, k} makes the interim committee gjk.
FIGURE_1 = ["abc", "def", "efg", "gjk", "ghi"]
# Not declared monotone, so nothing is pruned.
UNBOUNDED = sce.Aggregator("total", sum, kind="sum")


def random_case(m, size, terms, frequency, seed=0):
    rng = random.Random(seed)
    table = {committee: rng.randrange(30) ** 2 for committee in combinations(range(m), size)}
    return Case(m, size, terms, frequency, "opaque", "util", table=table)


@pytest.mark.parametrize(
    ("words", "repeats"),
    [
        (FIGURE_1, (2, 1, 1, 1, 1)),
        (["abc", "def", "efg", "ghi"], (2, 1, 2, 1)),
        (["abc", "def", "efg", "ghi"], (1, 2, 1, 2)),
    ],
)
def test_figure_1_is_a_division_that_holds_series_like_figure_2(words, repeats):
    case = lettered(dict.fromkeys(FIGURE_1, 0) | dict(zip(words, repeats, strict=True)), 3, 6, 3)
    assert repeats in [entry.repeats for entry in entries_of(case, words, interim={"gjk"})]


@pytest.mark.parametrize(
    ("words", "interim"),
    [
        (["abc", "def", "aeg"], ()),
        (["abc", "bcd", "bce"], ()),
        (["abc", "def", "ghi"], {"def"}),
        (["abc", "cde", "cdf"], {"cde"}),
        (["abc", "cde", "cfg", "chi"], {"cde", "cfg"}),
    ],
)
def test_what_is_not_a_division_is_rejected(words, interim):
    assert best_in(lettered(dict.fromkeys(words, 1), 3, len(words), 4), words, interim) is None


@pytest.mark.parametrize("shape", [(4, 1, 5, 2), (5, 2, 4, 2), (6, 2, 5, 3), (6, 3, 5, 4)])
def test_each_division_is_visited_once_with_its_best_multiplicities(shape):
    case = random_case(*shape)
    wanted = sorted(
        (tuple((mask(c), interim) for c, interim in division), max(totals))
        for division in divisions_as_defined(*shape[:2])
        if (totals := [sum(map(case.rate, series)) for series in space(division, *shape[1:])])
    )
    visited = [
        (tuple(zip(division.committees, division.interim, strict=True)), sum(entry.scores))
        for division, entry in Search(*prepared(case, UNBOUNDED)).series()
    ]
    assert sorted(visited) == wanted


def test_bounds_prune_most_divisions():
    case = random_case(6, 2, 5, 2)
    everything = sum(1 for _ in Search(*prepared(case, UNBOUNDED)).series())
    search = Search(*prepared(case))
    search.best = case.optimum - 1
    assert 0 < sum(1 for _ in search.series()) < everything / 10


@pytest.mark.parametrize("frequency", range(1, 9))
def test_lemma_1_holds_for_every_frequency(frequency):
    for terms in {frequency + 1, frequency + frequency // 2 + 1, 2 * frequency}:
        case = random_case(5, 2, terms, frequency, seed=terms)
        assert case.solve("division").quality == oracle.best(
            case.rate, sum, 5, 2, terms, frequency, order_free=True
        )


def test_a_division_may_be_longer_than_python_recurses():
    election = sce.Election.from_approvals([range(1100)])
    assert sce.solve(election, 1, 1100, algorithm="division").quality == 1100
