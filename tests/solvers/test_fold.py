"""The claims of docs/fold.md, against a brute force that knows nothing of the fold."""

import math
import random
from itertools import combinations, permutations, product

import pytest

from sce_solvers.instance.fold import interleave
from tests import oracle
from tests.oracle_rules import CommitteeRow, Rules


def packings(m, size, count):
    def extend(free, count):
        if not count:
            yield ()
            return
        for committee in combinations(sorted(free), size):
            for rest in extend(free - set(committee), count - 1):
                if not rest or committee < rest[0]:
                    yield (committee, *rest)

    return list(extend(set(range(m)), count))


def alternate(outer, inner):
    return [c for pair in zip(outer, (*inner, None), strict=True) for c in pair][:-1]


def test_an_order_exists_exactly_when_the_overlaps_are_paths():
    rng, outcomes = random.Random(0), set()
    for _ in range(400):
        q, k = rng.randint(1, 3), rng.randint(1, 3)
        m = k * (q + 1) + rng.randint(0, 4)
        outer, inner = (
            [tuple(pool[i * k : i * k + k]) for i in range(count)]
            for count, pool in ((q + 1, rng.sample(range(m), m)), (q, rng.sample(range(m), m)))
        )
        orders = (alternate(a, b) for a in permutations(outer) for b in permutations(inner))
        exists = any(oracle.legal(order, k, 2 * q + 1, 2) for order in orders)
        order = interleave(outer, inner)
        assert (order is not None) == exists
        if exists:
            assert oracle.legal(order, k, 2 * q + 1, 2)
            assert (sorted(order[::2]), sorted(order[1::2])) == (sorted(outer), sorted(inner))
        outcomes.add(exists)
    assert outcomes == {True, False}


@pytest.mark.parametrize("name", list(oracle.AGGREGATORS))
def test_two_packings_reach_the_optimum(name):
    rng, aggregate = random.Random(name), oracle.AGGREGATORS[name]
    for _ in range(12):
        f, q, m = rng.randint(2, 4), rng.randint(1, 2), 6
        r = rng.randint(1, f - 1)
        score = {pair: rng.randrange(9) for pair in combinations(range(m), 2)}
        folded = max(
            aggregate([score[c] for c in outer] * r + [score[c] for c in inner] * (f - r))
            for outer in packings(m, 2, q + 1)
            for inner in packings(m, 2, q)
            if interleave(outer, inner)
        )
        assert folded == oracle.best(score.get, aggregate, m, 2, q * f + r, f, order_free=True)


def test_a_series_exists_exactly_when_there_are_enough_candidates():
    for m, k, terms, f in product(range(1, 6), range(1, 4), range(1, 6), range(1, 4)):
        exists = oracle.best(lambda _: 0, sum, m, k, terms, f, order_free=True) is not None
        assert exists == (m >= k * math.ceil(terms / f))


@pytest.mark.parametrize("name", list(oracle.AGGREGATORS))
def test_two_packings_reach_the_optimum_when_only_some_committees_exist(name):
    rng, aggregate, outcomes = random.Random(name), oracle.AGGREGATORS[name], set()
    for _ in range(15):
        (q, r, f), m = rng.choice([(1, 1, 2), (2, 1, 2), (1, 1, 3), (1, 2, 3)]), 6
        score = {pair: rng.randrange(9) for pair in combinations(range(m), 2)}
        rule = CommitteeRow({c: rng.randint(-2, 2) for c in range(m)}, least=rng.randint(-1, 1))
        outers, inners = (
            [p for p in packings(m, 2, count) if all(map(rule.allows, p))] for count in (q + 1, q)
        )
        folded = [
            aggregate([score[c] for c in outer] * r + [score[c] for c in inner] * (f - r))
            for outer, inner in product(outers, inners)
            if interleave(outer, inner)
        ]
        rules = Rules(m, 2, q * f + r, f, constraints=(rule,))
        best = rules.best(score.get, aggregate, separable=True, monotone=True)
        assert best == max(folded, default=None)
        assert (best is None) == (not outers)
        outcomes.add(best is None)
    assert outcomes == {True, False}
