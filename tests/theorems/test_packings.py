"""`set-packing`, `sieve` and `hamming-fft` at sizes where their shortcuts fire."""

import random
from fractions import Fraction
from functools import reduce
from itertools import combinations, permutations

import numpy as np
import pytest

import sce_core as sce
from sce_core.base import limits
from sce_theorems import set_packing, sieve
from sce_theorems.shared import representative
from sce_theorems.sieve import exterior, field
from tests import oracle
from tests.cases import Case
from tests.theorems.harness import CONTROL, best_packing, carry_on, drawn, lettered

SHAPES = [(14, 2, 2), (12, 2, 3), (11, 2, 4), (10, 2, 5), (11, 3, 2), (10, 3, 3)]


def questions(aggregator, seeds=range(8)):
    for seed in seeds:
        for m, size, count in SHAPES:
            case = drawn(seed, m, size, count, 1, aggregator)
            yield case, best_packing(case.table, count, oracle.AGGREGATORS[aggregator])


@pytest.mark.parametrize("aggregator", ["util", "egal"])
@pytest.mark.parametrize("slack", [0, set_packing.SLACK])
def test_set_packing_keeps_the_best_packing(aggregator, slack, monkeypatch):
    monkeypatch.setattr(set_packing, "SLACK", slack)
    for case, optimum in questions(aggregator, range(slack, slack + 8)):
        result = case.solve("set-packing")
        assert (result.status, result.quality) == ("optimal", optimum)
        assert case.solve("set-packing", quality=optimum).quality == optimum


def test_set_packing_keeps_its_families_within_their_bound(monkeypatch):
    represent, sizes = representative.represent, []

    def watched(sets, q, control):
        kept = represent(sets, q, control)
        sizes.append((sets.shape[1], q, len(kept) < len(sets)))
        return kept

    monkeypatch.setattr(set_packing, "SLACK", 1)
    monkeypatch.setattr(representative, "represent", watched)
    rng = random.Random(0)
    table = {c: rng.randrange(9) + 50 * (c[0] == 10) for c in combinations(range(12), 2)}
    members, values = np.array(list(table)), np.array(list(table.values()))
    *_, best = set_packing.LeaderSweep(members, values, 5, np.add, CONTROL).improvements(0)
    assert values[best].sum() == best_packing(table, 5, sum)
    # j pairs are remembered by j members, and 5 − j pairs are to come.
    assert {(j, 10 - 2 * j, True) for j in (2, 3, 4)} & set(sizes)


def test_set_packing_takes_more_candidates_than_a_word_has_bits():
    scores = {(2 * i, 2 * i + 1): 2 for i in range(35)} | {(1, 2): 3}
    members, values = np.array(sorted(scores)), np.array([scores[c] for c in sorted(scores)])
    *_, best = set_packing.LeaderSweep(members, values, 35, np.add, CONTROL).improvements(0)
    assert sorted(members[best].flat) == list(range(70))


@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_hamming_fft_keeps_the_best_packing(aggregator):
    for case, optimum in questions(aggregator, [1, 4, 6]):
        result = case.solve("hamming-fft")
        assert (result.status, result.quality) == ("optimal", optimum)


@pytest.mark.parametrize("aggregator", ["util", "egal"])
@pytest.mark.parametrize("chunk", [2**9, exterior.CHUNK])
def test_sieve_finds_the_best_packing(aggregator, chunk, monkeypatch):
    monkeypatch.setattr(exterior, "CHUNK", chunk)
    for case, optimum in questions(aggregator, range(8) if chunk > 2**9 else [8, 9]):
        result = case.solve("sieve:failure=1e-6")
        assert result.quality == optimum <= result.bound
        # Its only proof is the best committee's score in every term.
        top = oracle.AGGREGATORS[aggregator]([max(case.table.values())] * case.terms)
        assert (result.status == "optimal") == (optimum == top)
        assert case.solve("sieve:failure=1e-6", quality=optimum).quality == optimum


@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_a_sieve_that_misses_everything_claims_nothing(aggregator, monkeypatch):
    case = lettered({"ab": 4, "ac": 3, "bd": 3}, 2, 2, 1, aggregator, m=6)
    assert case.solve("sieve").quality == case.optimum
    assert case.solve("sieve", quality=case.optimum + Fraction(1, 2)).status == "unknown"
    monkeypatch.setattr(sieve.Sieve, "pack", lambda *_: [])
    result = case.solve("sieve")
    assert result.status == "feasible"
    assert result.quality < case.optimum <= result.bound
    assert "at most 0.001" in result.reason
    assert case.solve("sieve", quality=case.optimum).status == "unknown"


def test_sieve_follows_its_seed():
    def series(seed):
        return drawn(1, 12, 2, 4, 1, "egal").solve("sieve", seed=seed).committees

    assert [series(seed) for seed in range(3)] == [series(seed) for seed in range(3)]


def test_a_trial_misses_when_a_factor_is_zero_and_the_next_one_finds():
    class Unlucky:
        """Its first, third and fourth draws are all zeros."""

        draws = 0

        def integers(self, *limit, **shape):
            self.draws += 1
            return rng.integers(*limit, **shape) * (self.draws not in (1, 3, 4))

    rng = np.random.default_rng(0)
    members = np.array([[0, 1], [1, 2], [2, 3], [4, 5]])
    one = sieve.Sieve(members, np.zeros(4, dtype=int), Unlucky(), CONTROL)
    assert one.pack(np.arange(4), 3, 0) == []
    assert sorted(one.pack(np.arange(4), 3, 0)) == [0, 2, 3]


@pytest.mark.parametrize("failure", [0.5, 1e-3, 1e-5, 1e-12])
def test_the_trials_suffice(failure):
    for count, decisions in (2, 1), (5, 12), (31, 60):
        assert decisions * (count / 2**16) ** sieve.trials(count, decisions, failure) <= failure


def test_too_many_seats_for_the_sieve_are_refused():
    table = {(0, 1): 2, (0, 2): 1}
    with pytest.raises(sce.TooLargeError, match="at most 62 seats"):
        Case(64, 2, 32, 1, "opaque", "egal", table=table).solve("sieve")


def times(a, b):
    """A product in GF(2^16), bit by bit."""
    product = 0
    for bit in reversed(range(16)):
        product = product << 1 ^ (a if b >> bit & 1 else 0)
        product ^= 0x1100B if product >> 16 else 0
    return product


def test_the_field_multiplies_and_has_a_point_for_every_candidate():
    rng = random.Random(0)
    pairs = [(0, 0), (0, 9), (1, 65535), *(rng.choices(range(2**16), k=2) for _ in range(500))]
    left, right = np.array(pairs, dtype=np.uint16).T
    assert field.exp(field.log(left) + field.log(right)).tolist() == [times(*p) for p in pairs]
    assert len(set(field.exp(np.arange(2**16 - 1)))) == 2**16 - 1 > limits.MAX_CANDIDATES


def test_a_committee_has_the_minors_of_its_members_as_coordinates():
    members = np.array([[0, 7, limits.MAX_CANDIDATES - 1]], dtype=np.int16)
    points = field.exp(members[0].astype(np.int32)).tolist()
    found = exterior.combine(members, np.zeros(1, int), np.ones(1, np.uint16), 6, carry_on)
    wanted = [
        reduce(
            int.__xor__,
            (
                reduce(times, [x for x, n in zip(points, order, strict=True) for _ in range(n)])
                for order in permutations(labels)
            ),
        )
        for labels in sorted(combinations(range(6), 3), key=lambda labels: labels[::-1])
    ]
    assert found.vectors[0].tolist() == wanted
