"""Each counterexample of docs/theorems.md: the printed text is wrong, and the code is right."""

import pytest

import sce_core as sce
from sce_theorems.shared import colorful
from tests import oracle
from tests.cases import Case
from tests.theorems import printed
from tests.theorems.harness import best_in, divisions_as_defined, lettered, numbers, space


def test_theorem_1_answers_at_k_tau_and_not_at_m():
    case = lettered({"a": 1, "b": 1}, 1, 2, 1, m=3)
    assert not printed.theorem_1(case, s=3, quality=2)
    assert printed.theorem_1(case, s=2, quality=2)
    assert case.solve("hamming-fft", quality=2).quality == 2


def test_theorem_1_must_allow_a_score_that_reaches_the_level_alone():
    case = lettered({"a": 5, "b": 5}, 1, 2, 1)
    assert not printed.theorem_1(case, s=2, quality=5)
    assert case.solve("hamming-fft", quality=5).quality == 10


def test_theorem_1_must_allow_scores_of_zero():
    case = lettered({"a": 0, "b": 0}, 1, 2, 1)
    assert not printed.theorem_1(case, s=2, quality=0)
    assert case.solve("hamming-fft", quality=0).quality == 0


def test_theorem_3_must_let_a_member_serve_one_inner_term():
    case = lettered({"abc": 2, "cde": 3, "efg": 2}, 3, 3, 2)
    assert printed.theorem_3(case) == 6
    assert case.solve("frontier-dp").quality == case.optimum == 7


@pytest.mark.parametrize(
    ("slip", "heads", "size", "frequency"),
    [("I2", [0, 1], 1, 1), ("u", [0, 1], 2, 2), ("last", [0, 1, 2], 3, 3)],
)
def test_theorem_5_has_slips_that_each_reject_a_legal_series(slip, heads, size, frequency):
    terms, slips = len(heads), {"I2", "u", "last"}
    question = heads, [1] * terms, size, terms, frequency
    assert printed.theorem_5(*question, mended=slips - {slip}) == printed.NONE
    assert printed.theorem_5(*question, mended=slips) == terms
    words = ["abcde"[head : head + size] for head in heads]
    case = lettered(dict.fromkeys(words, 1), size, terms, frequency)
    assert best_in(case, words) == terms


def test_theorem_5_must_allow_an_interim_committee_where_primitives_overlap():
    # (I3) bars interim committees where primitives overlap, and Definition 1 everywhere else.
    case = lettered({"ab": 1, "bc": 1, "bd": 1}, 2, 3, 3)
    words = [numbers(word) for word in ("ab", "bc", "bd")]
    roles = [
        [role for _, role in d] for d in divisions_as_defined(4, 2) if [c for c, _ in d] == words
    ]
    assert roles == [[False, True, False]]
    assert best_in(case, ["ab", "bc", "bd"]) == 3


def test_theorem_5_must_track_all_ages_together():
    scores = {"abc": 0, "def": 1, "efg": 3, "fgh": 2, "ghi": 3}
    mended = printed.theorem_5([0, 3, 4, 5, 6], [*scores.values()], 3, 8, 4, {"I2", "u", "last"})
    assert mended == 14
    case = lettered(scores, 3, 8, 4)
    assert best_in(case, scores) == 13


def test_the_exchange_in_the_proof_of_lemma_1_can_be_illegal():
    def legal(words):
        return oracle.legal([numbers(word) for word in words.split()], 3, 8, 4)

    assert legal("bfg bfg abh abc ade aei ejk ejk")
    assert not legal("bfg bfg abh abc abc aei ejk ejk")
    assert not legal("bfg bfg abh ade ade aei ejk ejk")


def test_corollary_1_fails_for_an_arbitrary_aggregator():
    def variety(scores):
        return len(set(scores) - {0})

    case = lettered({"ab": 1, "ac": 2, "ad": 3, "ae": 4}, 2, 4, 4)
    assert oracle.best(case.rate, variety, 5, 2, 4, 4) == 4
    inside = (series for d in divisions_as_defined(5, 2) for series in space(d, 2, 4, 4))
    assert max(variety(map(case.rate, series)) for series in inside) == 3
    with pytest.raises(sce.RegimeError, match="variety is opaque"):
        case.solve("division", aggregator=variety)


def test_theorem_8_lets_a_candidate_leave_and_return():
    case = lettered({"a": 1, "b": 1, "c": 1}, 1, 4, 3)
    accepted = [numbers(word) for word in "abac"]
    assert accepted in printed.theorem_8(case, quality=4)
    assert not oracle.legal(accepted, 1, 4, 3)
    mended = [accepted[term] for term in colorful.straighten([1, 1, 1, 1], 3)]
    assert mended == [numbers(word) for word in "abbc"]


def test_theorem_8_must_count_the_last_term():
    case = lettered({"a": 1, "b": 1}, 1, 2, 1)
    assert not printed.theorem_8(case, quality=2, counted=-1)
    assert case.solve("color-coding", quality=2).quality == 2


def test_sorting_does_not_solve_egal_with_a_separable_score():
    case = Case(4, 2, 2, 1, "app", "egal", [[0], [1], [2], [3]], [4, 3, 2, 1])
    assert min(case.rate((0, 1)), case.rate((2, 3))) == 3
    assert case.solve("set-packing").quality == case.optimum == 5
