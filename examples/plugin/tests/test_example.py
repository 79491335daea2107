from fractions import Fraction

from sce_example import DISCOUNTED, MINIMAX_AV, SOLO

import sce_core as sce
from sce_core import testing

ELECTION = sce.Election.from_approvals([["a", "b"], ["b", "c"], ["b"]], candidates=list("abcd"))


def test_the_records_keep_their_word():
    testing.check_score(MINIMAX_AV)
    testing.check_aggregator(DISCOUNTED)
    testing.check_algorithm(SOLO)


def test_minimax_av_stays_close_to_every_ballot():
    result = sce.solve(ELECTION, size=1, terms=1, score=MINIMAX_AV)
    # No ballot is more than one change away from {b}.
    assert (result.status, result.committees, result.quality) == ("optimal", (("b",),), 4 - 1)


def test_discounted_puts_the_best_term_first():
    result = sce.solve(ELECTION, size=1, terms=2, aggregator=DISCOUNTED.configure(rate="1/3"))
    assert (result.status, result.scores, result.quality) == ("optimal", (3, 1), Fraction(10, 3))
