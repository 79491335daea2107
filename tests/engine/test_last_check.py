"""Whatever the engine searches in its place, the answer is one to the question that was asked."""

import random
from itertools import combinations, product

import attrs
import pytest

import sce_core as sce
from sce_core.engine.running import planning
from tests.oracle_rules import Rules

ELECTION = sce.Election.from_approvals([["a"], ["b"]], weights=[5, 1])
QUESTION = {"size": 1, "terms": 3, "frequency": 3, "total": 2}


def test_a_limit_that_repeats_the_frequency_keeps_the_total():
    result = sce.solve(ELECTION, **QUESTION, roster=sce.Roster(limit={"a": 3}))
    assert (result.status, result.quality) == ("optimal", 11)


def legal_series(problem):
    """By the brute force, from the problem's own numbers."""
    m, roster = len(problem.election.candidates), problem.roster or sce.Roster()
    rules = Rules(
        *(m, problem.size, problem.terms, problem.frequency),
        no={(int(c), t - 1) for c, terms in roster.unavailable.items() for t in terms},
        limit={int(c): n for c, n in roster.limit.items()},
        served={int(c): n for c, n in roster.served.items()},
        rest=problem.rest,
        total=problem.total,
        min_run=problem.min_run,
    )
    every = product(combinations(range(m), problem.size), repeat=problem.terms)
    return set(filter(rules.legal, every))


def test_a_question_and_its_simplest_form_have_the_same_legal_series():
    rng, simplified = random.Random(0), 0
    election = sce.Election.from_approvals([[0]], range(3))
    for _ in range(600):
        terms, frequency = rng.randint(1, 4), rng.randint(1, 5)
        # Most of these values only repeat a default, or are too large to bind.
        limits = [frequency, frequency, frequency, terms, terms + 1, 1]
        roster = sce.Roster(
            limit={c: rng.choice(limits) for c in range(rng.choice([0, 1, 1, 3]))},
            served={0: rng.choice([0, 0, 0, 1])},
            unavailable={1: rng.choice([(), (), (), (1,)])},
        )
        problem = sce.check(
            election,
            [["0"]] * terms,
            frequency=frequency,
            roster=rng.choice([None, roster, roster]),
            rest=rng.choice([None, None, 1, 2, terms]),
            total=rng.choice([None, 1, 2, frequency, terms]),
            min_run=rng.choice([None, 1, 1, 2]),
        ).problem
        if (simpler := planning.simplest(problem, None)) is not problem:
            simplified += 1
            assert legal_series(simpler) == legal_series(problem)
    assert simplified > 100


@pytest.mark.parametrize(
    "ask",
    [
        lambda: sce.solve(ELECTION, **QUESTION),
        lambda: sce.solve(ELECTION, **QUESTION, keep=[["a"], ["a"], ["b"]], changes=3),
        lambda: sce.ties(ELECTION, **QUESTION),
        lambda: sce.explain(ELECTION, [["a"], ["a"], ["b"]], **QUESTION),
    ],
)
def test_a_false_simplification_is_caught(ask, monkeypatch):
    monkeypatch.setattr(planning, "simplest", lambda problem, _: attrs.evolve(problem, total=None))
    with pytest.raises(sce.SceError, match=r"last check.*total allowed is 2"):
        ask()


def test_too_low_a_total_is_not_blamed_on_the_frequency():
    result = sce.solve(ELECTION, 1, 3, 3, total=1)
    assert result.conflict == (sce.Wish("total"),)


def test_a_quality_that_more_changes_would_reach_says_so():
    result = sce.solve(ELECTION, 1, 1, keep=[["b"]], quality=5)
    assert result.status == "infeasible"
    assert "at most 0 changes" in result.reason
    assert sce.solve(ELECTION, 1, 1, keep=[["b"]], quality=5, changes=1).quality == 5
