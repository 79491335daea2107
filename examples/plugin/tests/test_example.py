from fractions import Fraction

from sce_example import DIMINISHING, DISCOUNTED, HEARD, LINES, MINIMAX_AV, SOLO

import sce_core as sce
from sce_core import testing

ELECTION = sce.Election.from_approvals([["a", "b"], ["b", "c"], ["b"]], candidates=list("abcd"))


def test_the_records_keep_their_word():
    testing.check_score(MINIMAX_AV, examples=10)
    testing.check_aggregator(DISCOUNTED)
    testing.check_aggregator(DIMINISHING.configure(level=6))
    testing.check_constraint(HEARD, examples=30)
    testing.check_algorithm(SOLO, examples=50)


def test_minimax_av_stays_close_to_every_ballot():
    result = sce.solve(ELECTION, size=1, terms=1, score=MINIMAX_AV)
    # No ballot is more than one change away from {b}.
    assert (result.status, result.committees, result.quality) == ("optimal", (("b",),), 4 - 1)


def test_discounted_puts_the_best_term_first():
    result = sce.solve(ELECTION, size=1, terms=2, aggregator=DISCOUNTED.configure(rate="1/3"))
    assert (result.status, result.scores, result.quality) == ("optimal", (3, 1), Fraction(10, 3))


def test_diminishing_halves_the_points_above_its_level():
    result = sce.solve(ELECTION, size=1, terms=2, aggregator=DIMINISHING.configure(level=1))
    assert (result.status, sorted(result.scores), result.quality) == ("optimal", [1, 3], 1 + 2)


def test_division_proves_an_opaque_score_on_many_candidates():
    # Four ballots hold four candidates each, so a committee of 4 does best with one from each.
    election = sce.Election.from_approvals([range(first, first + 4) for first in (0, 4, 8, 12)])
    rules = {"score": MINIMAX_AV, "aggregator": DIMINISHING.configure(level=6)}
    result = sce.solve(election, size=4, terms=7, frequency=2, algorithm="division", **rules)
    assert (result.status, result.scores, result.quality) == ("optimal", (16 - 6,) * 7, 7 * 8)


def test_heard_gives_the_lone_voter_a_term():
    election = sce.Election.from_approvals([["a"], ["b"]], weights=[9, 1])
    result = sce.solve(election, size=1, terms=3, frequency=3, constraint=HEARD)
    assert (result.status, result.quality) == ("optimal", 9 + 9 + 1)


def test_lines_takes_its_own_option(tmp_path):
    (tmp_path / "votes.lines").write_text("a & b\nb\n")
    registry = sce.Registry()
    if "lines" not in registry.formats:
        registry.add(LINES)
    election = sce.read_election(tmp_path / "votes.lines", between="&", registry=registry)
    assert election == sce.Election.from_approvals([["a", "b"], ["b"]])
