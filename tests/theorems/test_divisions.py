"""`division`: the multiplicities against Definition 1, and each bound where it fires."""

import math
import random
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations

import numpy as np
import pytest

import sce_core as sce
from sce_theorems.division import chains, packings, relaxations, search
from sce_theorems.division.ranking import Ranking, Scale, rank
from tests import oracle
from tests.cases import Case
from tests.theorems.harness import (
    best_packing,
    carry_on,
    divisions_as_defined,
    drawn,
    lettered,
    numbers,
    prepared,
    space,
)


def near_five(scores):
    return -sum((score - 5) ** 2 for score in scores)


def squares(scores):
    return sum(score**2 for score in scores)


def concave(name, worth):
    form = sce.AggregatorForm("concave", worth)
    return sce.Aggregator(name, lambda scores: sum(map(worth, scores)), form=form)


SUMS = {
    "capped": concave("capped", lambda score: min(score, Fraction(score + 10, 3)) - 2),
    # Its values have no common denominator that fits 64 bits.
    "saturating": concave("saturating", lambda score: Fraction(score, score + 1)),
    "near-five": sce.Aggregator("near-five", near_five, kind="sum"),
    "squares": sce.Aggregator("squares", squares, kind="sum", monotone=True),
    # Like nash with a zero, it is a sum in which nothing cancels.
    "least": sce.Aggregator("least", min, kind="sum", monotone=True),
}
FUNCTIONS = oracle.AGGREGATORS | {name: rule.function for name, rule in SUMS.items()}
NAMES = ("util", "egal", "nash", "leximin", *SUMS)


@pytest.fixture(params=[500, 12], ids=["fine", "coarse"])
def eager(monkeypatch, request):
    """Use the Lagrangian bounds at every node, as a large question does."""
    monkeypatch.setattr(search, "UNPRICED_WORK", 0)
    monkeypatch.setattr(packings, "UNPRICED_PACKINGS", 0)
    monkeypatch.setattr(relaxations, "GRADES", request.param)
    return range(8) if request.param == 500 else range(8, 16)


def assert_finds(case, name, optimum):
    result = case.solve("division", aggregator=SUMS.get(name, name))
    assert (result.status, result.quality) == ("optimal", optimum)


def folded(division, terms, frequency):
    """The legal series that hold committees of the division for r and f − r terms in turn."""
    q, r = divmod(terms, frequency)
    held = [r, frequency - r] * q + [r] if r else [frequency] * q
    for chain in combinations_with_replacement([c for c, _ in division], len(held)):
        series = [c for c, times in zip(chain, held, strict=True) for _ in range(times)]
        if oracle.legal(series, len(chain[0]), terms, frequency):
            yield series


@pytest.mark.parametrize("shape", [(4, 1, 5, 2), (5, 2, 4, 2), (6, 2, 7, 3), (6, 3, 7, 5)])
def test_no_multiplicities_of_any_division_beat_the_folded_ones(shape):
    case, rng = drawn(1, *shape, "util"), random.Random(0)
    divisions = sorted(divisions_as_defined(*shape[:2]))
    compared = 0
    for division in rng.sample(divisions, min(len(divisions), 150)):
        if every := [[*map(case.rate, series)] for series in space(division, *shape[1:])]:
            few = [[*map(case.rate, series)] for series in folded(division, *shape[2:])]
            assert all(max(map(f, few)) >= max(map(f, every)) for f in FUNCTIONS.values())
            compared += 1
    assert compared > 10


def test_figure_1_is_a_division_that_holds_series_like_figure_2():
    # c1 … c11 are a … k. F_3 = {j, k} makes the interim committee gjk.
    words = ["abc", "def", "efg", "gjk", "ghi"]
    division = [(numbers(word), word == "gjk") for word in words]
    assert [numbers(word) for word in ["abc", *words]] in space(division, 3, 6, 3)


@pytest.mark.parametrize(("m", "size", "count"), [(6, 2, 3), (9, 3, 3), (9, 2, 4), (13, 3, 4)])
def test_packings_are_joinable_exactly_when_some_order_is_legal(m, size, count):
    rng, verdicts = random.Random(m), set()
    problem = prepared(Case(m, size, 2 * count - 1, 2, "opaque", "util"))[0]
    for _ in range(40):
        both = [np.reshape(rng.sample(range(m), size * n), (n, size)) for n in (count, count - 1)]
        legal = any(
            oracle.legal(
                [a[0], *(c for pair in zip(b, a[1:], strict=True) for c in pair)],
                size,
                2 * count - 1,
                2,
            )
            for a in permutations(both[0].tolist())
            for b in permutations(both[1].tolist())
        )
        done, fits = [0, 0], True
        for side in rng.sample([0] * count + [1] * (count - 1), 2 * count - 1):
            so_far = [packing[:n] for packing, n in zip(both, done, strict=True)]
            fits = fits and chains.joinable(both[side][done[side]][None], side, so_far, m)[0]
            done[side] += 1
        assert fits == legal
        assert not legal or oracle.legal(chains.series(problem, both), size, 2 * count - 1, 2)
        verdicts.add(legal)
    assert verdicts == {True, False}


@pytest.mark.parametrize("name", NAMES)
def test_the_bounds_keep_the_best_packing(eager, name):
    for seed in eager:
        for m, size, count in (10, 2, 4), (9, 3, 3), (10, 2, 5):
            case = drawn(seed, m, size, count, 1, "util")
            assert_finds(case, name, best_packing(case.table, count, FUNCTIONS[name]))


@pytest.mark.parametrize("name", NAMES)
def test_the_bounds_keep_the_best_chain(eager, name):
    for seed in eager:
        shape = [(6, 2, 5, 2), (6, 2, 4, 3), (6, 3, 5, 3)][seed % 3]
        case = drawn(seed, *shape, "util")
        assert_finds(case, name, oracle.best(case.rate, FUNCTIONS[name], *shape, order_free=True))


@pytest.mark.parametrize("shape", [(9, 3, 5, 2), (8, 2, 10, 3)])
def test_long_chains_agree_with_frontier_dp(eager, shape):
    for seed in eager[::2]:
        case = drawn(seed + shape[0], *shape, "util")
        assert_finds(case, "util", case.solve("frontier-dp").quality)


@pytest.mark.parametrize("name", ["util", "nash", "capped"])
def test_a_quality_is_decided_with_the_bounds(eager, name):
    case, rule = drawn(eager[5], 6, 2, 5, 2, "util"), SUMS.get(name, name)
    optimum = oracle.best(case.rate, FUNCTIONS[name], 6, 2, 5, 2, order_free=True)
    assert case.solve("division", aggregator=rule, quality=optimum).quality == optimum
    missed = case.solve("division", aggregator=rule, quality=optimum + Fraction(1, 10**9))
    assert missed.status == "infeasible"
    assert missed.bound is None or missed.bound >= optimum


def test_the_halves_of_a_split_hold_every_packing_once():
    ranking = rank(*prepared(drawn(1, 7, 2, 2, 1, "leximin")))
    narrower = packings.Narrower(ranking, relaxations.relaxations(ranking, 0, 2, carry_on))
    rows = np.arange(len(ranking.keys))
    parts, leaves = [packings.Packing((), 2, rows, ranking.keys_of([0, 0]))], []
    while parts:
        halves = narrower.split(part := parts.pop())
        parts += halves
        leaves += [part] * (not halves)
    assert len(leaves) > 3
    for better, worse in combinations(rows, 2):
        [leaf] = [p for p in leaves if worse in p.rows and ranking.keys[worse] <= p.cap]
        if not set(ranking.members[better]) & set(ranking.members[worse]):
            ceiling = narrower.narrow(leaf, lambda _: True).ceiling
            assert sorted(ceiling) >= sorted(ranking.keys_of([better, worse]))


def test_the_ceiling_is_the_best_packing_where_the_best_rows_are_disjoint():
    ranking = rank(*prepared(lettered({"ab": 5, "cd": 4, "ac": 3}, 2, 2, 1)))
    root = packings.Packing((), 2, np.arange(6), (5, 5))
    assert packings.Narrower(ranking, []).narrow(root, lambda _: True).ceiling == (5, 4)


def test_logarithms_never_fall_below_the_product():
    rng = random.Random(0)
    keys = sorted({2**n + d for n in range(58) for d in (-1, 0, 1)}, reverse=True)
    ranking = Ranking(np.zeros((len(keys), 1), int), np.array(keys), 1, Scale("product", math.prod))
    logarithmic = relaxations.Logarithmic(ranking, carry_on)
    for count in [1, 2, 9] * 200:
        rows = rng.sample(range(len(keys)), count)
        best = logarithmic.best(count, int(logarithmic.weights[rows].sum()))
        product = math.prod(keys[row] for row in rows)
        assert product <= math.prod(best)
        assert not product or math.prod(best) <= product * Fraction(100_001, 100_000)


@pytest.mark.parametrize("name", ["util", "egal", "nash", "near-five"])
def test_any_prices_at_all_bound_every_packing(name, monkeypatch):
    rng = np.random.default_rng(0)
    wild = [-1e9, -1.0, 0.0, 0.3, 1.0, 1e30]
    monkeypatch.setattr(relaxations, "dual_prices", lambda *_: (rng.choice(wild, 7), 0))
    monkeypatch.setattr(relaxations, "GRADES", 8)
    for seed in range(8):
        ranking = rank(*prepared(drawn(seed, 7, 2, 3, 1, "util"), SUMS.get(name, name)))
        rows = np.arange(len(ranking.keys))
        for relaxation in relaxations.relaxations(ranking, ranking.keys[-3], 3, carry_on):
            bound = relaxation.bound(rows, 3, relaxation.prices(rows, 3)[0])
            assert bound.losses.min() == 0
            for packing in map(list, combinations(rows, 3)):
                if len(set(ranking.members[packing].flat)) == 6:
                    weight = int(relaxation.weights[packing].sum())
                    losses = sum(bound.losses[packing].tolist())
                    assert weight * relaxation.unit <= bound.most - losses
                    best = ranking.scale.aggregate(relaxation.best(3, weight))
                    assert best >= ranking.scale.aggregate(ranking.keys_of(packing))


@pytest.mark.parametrize("name", ["util", "egal", "nash", "leximin"])
def test_the_work_does_not_grow_with_the_frequency(name, monkeypatch):
    narrow, nodes = packings.Narrower.narrow, []

    def counted(*arguments):
        nodes[-1] += 1
        return narrow(*arguments)

    monkeypatch.setattr(packings.Narrower, "narrow", counted)
    for frequency in 4, 64:
        nodes.append(0)
        case = drawn(3, 7, 2, 5 * frequency // 2, frequency, name)
        assert case.solve("division").status == "optimal"
    assert nodes[0] == nodes[1] > 0


@pytest.mark.parametrize("frequency", range(1, 9))
def test_lemma_1_holds_for_every_frequency(frequency):
    for terms in {frequency + 1, frequency + frequency // 2 + 1, 2 * frequency}:
        case = drawn(3, 5, 2, terms, frequency, "util")
        assert_finds(case, "util", case.optimum)


def test_an_opaque_score_on_many_candidates_is_proved():
    # Each planted committee scores more than any other, so the optimum is known.
    rng = random.Random(0)
    table = {committee: rng.randrange(1, 90) for committee in combinations(range(24), 3)}
    order = rng.sample(range(24), 24)
    table |= {tuple(sorted(order[i : i + 3])): 90 for i in range(0, 22, 2)}
    case = Case(24, 3, 11, 2, "opaque", "util", table=table)
    assert_finds(case, "util", 11 * 90)
    assert_finds(case, "nash", math.prod([90] * 11))


def test_a_division_may_be_longer_than_python_recurses():
    election = sce.Election.from_approvals([range(1100)])
    assert sce.solve(election, 1, 1100, algorithm="division").quality == 1100
