"""The automaton, and the walk of the check, against the rules as the brute force states them."""

from itertools import product

import numpy as np
from hypothesis import given

import sce_core as sce
from sce_core.model.questions.legality import violations
from tests.cases import drawn
from tests.oracle_rules import Rules


def one_candidate(rng):
    terms = rng.randint(1, 7)
    no, must = ({(0, t) for t in range(terms) if rng.random() < share} for share in (0.1, 0.08))
    own = [{0: rng.randint(0, 4)} if rng.random() < 0.4 else {} for _ in range(2)]
    rest, total = (rng.choice([None, rng.randint(1, most)]) for most in (3, 7))
    return terms, rng.randint(1, 4), no, must, *own, rest, total, rng.choice([1, 1, 2, 3])


@given(drawn(one_candidate))
def test_the_automaton_and_the_walk_accept_exactly_the_legal_rows(drawn_rules):
    terms, frequency, no, must, limit, served, rest, total, min_run = drawn_rules
    rules = Rules(1, 1, terms, frequency, no, must, limit, served, rest, total, min_run)
    cells = [{0: [t + 1 for _, t in each]} for each in (no, must)]
    problem = sce.Problem(
        election=sce.Election.from_approvals([[0]]),
        size=1,
        terms=terms,
        frequency=frequency,
        score=sce.Score("zero", lambda *_: 0),
        aggregator=sce.Aggregator("util", sum),
        roster=sce.Roster(unavailable=cells[0], must=cells[1], limit=limit, served=served),
        rest=rest,
        total=total,
        min_run=min_run,
    )
    automaton = problem.automaton
    used = np.zeros_like(automaton.arcs)
    for row in product((0, 1), repeat=terms):
        legal = rules.keeps(0, row)
        broken = [v for v in violations(problem, [[0] * x for x in row]) if v.rule != "size"]
        assert (not broken) == legal
        state, path = 0, []
        for term, serves in enumerate(row):
            path.append((term, 0, state, serves))
            state = automaton.moves[automaton.kind[0], state, serves]
        assert all(automaton.arcs[arc] for arc in path) == legal
        for arc in path * legal:
            used[arc] = True
    assert (used == automaton.arcs).all()
