"""Each built-in score's function, form and bound, against the oracle's definition."""

from fractions import Fraction
from itertools import combinations

import numpy as np
from hypothesis import given, settings

import sce_core as sce
from sce_core.engine.posing import resolve
from tests.cases import APPROVAL, RANKED, cases

REGISTRY = sce.Registry()


@given(cases(scores=APPROVAL + RANKED, size=5))
@settings(max_examples=3 * settings().max_examples)
def test_function_form_and_bound_match_the_definition(case):
    score = resolve(case.score, sce.Score, REGISTRY.scores)
    shape = {"size": case.size, "terms": 1, "frequency": 1}
    util = REGISTRY.aggregators["util"]
    problem = sce.Problem(election=case.election, score=score, aggregator=util, **shape)
    committees = list(combinations(range(case.m), case.size))
    expected = [case.rate(committee) for committee in committees]
    assert [problem.rate(committee) for committee in committees] == expected
    declared = problem.form.evaluate(np.array(committees)).tolist()
    assert [Fraction(value, problem.form.denominator) for value in declared] == expected
    assert problem.score_bound >= max(expected)


def test_a_decimal_threshold_is_exact():
    # In floating point 0.28 × 25 is a little over 7.
    election = sce.Election.from_approvals([["a"], []], weights=[7, 18])
    assert sce.solve(election, 1, 1, score="tr-cc:gamma=0.28").quality == 1
    assert sce.solve(election, 1, 1, score="tr-cc:gamma=0.2801").quality == 0
