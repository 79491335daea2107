"""Stages with their own seats and their own weights on the ballots, against a brute force."""

import random
from itertools import combinations, product

import highspy
import numpy as np
import pytest

import sce_core as sce
from sce_solvers import exhaustive, local, milp
from sce_solvers.instance.stages import Stages
from sce_solvers.prove.branching import driver
from sce_solvers.shared.tuning import BRANCHING
from tests.cases import QUALITIES, Case
from tests.oracle_rules import Apart
from tests.solvers.price.aids import seeded

REGISTRY = sce.Registry()


class Ended(BaseException):
    pass


class Uneven:
    """A question whose terms differ. It is its own control, and checks all that it is told."""

    seed, threads, stopped, remaining = 0, 1, False, 1e9

    def __init__(self, rng, aggregators):
        m, terms, frequency = rng.randint(4, 6), rng.randint(2, 4), rng.randint(1, 3)
        score = rng.choice(["app", "app-cc", "pav", "cc", "ecc"])
        ranked = score in ("cc", "ecc")
        orders = [rng.sample(range(m), m) for _ in range(5)]
        ballots = [[[c] for c in o] if ranked else o[: rng.randint(1, m)] for o in orders]
        self.aggregator = rng.choice(aggregators)
        shared = terms, frequency, score, self.aggregator, ballots
        kinds = [Case(m, rng.randint(1, 3), *shared, rng.choices(range(1, 9), k=5)) for _ in "abc"]
        self.cases = rng.choices(kinds, k=terms)
        self.apart = Apart((0, 1)) if rng.random() < 0.3 else None
        rules = [REGISTRY.constraints["apart"].configure(candidates="0,1")] if self.apart else []
        named = {
            "score": REGISTRY.scores[score],
            "aggregator": REGISTRY.aggregators[self.aggregator],
        }
        shape = {"terms": terms, "frequency": frequency, "rest": 1, "constraints": rules}
        problems = [sce.Problem(election=k.election, size=k.size, **named, **shape) for k in kinds]
        own = [problems[kinds.index(case)] for case in self.cases]
        self.stages = Stages.of_terms(own[0], own)
        every = product(*(combinations(range(m), case.size) for case in self.cases))
        self.optimum = max(map(self.quality, filter(self.legal, every)), default=None)
        self.flag = np.zeros(1, np.int64)
        self.best = self.bound = None

    def legal(self, series):
        span = self.cases[0].frequency + 1
        windows = (series[first : first + span] for first in range(len(series) - span + 1))
        return (
            [len(set(w)) for w in series] == [case.size for case in self.cases]
            and not any(set.intersection(*map(set, window)) for window in windows)
            and not (self.apart and any({0, 1} <= set(w) for w in series))
        )

    def quality(self, series):
        scores = [case.rate(tuple(sorted(w))) for case, w in zip(self.cases, series, strict=True)]
        return QUALITIES[self.aggregator](scores)

    def offer(self, series):
        assert self.legal(series)
        quality = self.quality(series)
        self.best = quality if self.best is None else max(self.best, quality)

    def tighten(self, bound):
        assert self.optimum is None or bound >= self.optimum
        self.bound = bound

    def checkpoint(self):
        if self.best is not None and self.best == self.bound:
            raise Ended

    def reserve(self, *_):
        pass

    def assert_solved_by(self, solve):
        try:
            outcome = solve(self.stages, self)
        except Ended:
            outcome = sce.Outcome(proved=True)
        assert outcome.impossible == (self.optimum is None)
        assert outcome.impossible or outcome.proved or self.bound == self.best
        assert self.best == self.optimum


ALL = ("util", "egal", "nash", "leximin")


def test_exhaustive():
    for rng in seeded(40):
        Uneven(rng, ALL).assert_solved_by(exhaustive.solve)


def test_milp():
    # The engine gives each algorithm a new thread. On this one, HiGHS may have been set up before.
    highspy.Highs.resetGlobalScheduler(True)
    for rng in seeded(25):
        Uneven(rng, ALL[:2]).assert_solved_by(milp.solve)


@pytest.mark.parametrize(("few", "head_start"), [(0, 1e30), (0, -(10**7)), (10**6, 1e30)])
def test_branching(monkeypatch, few, head_start):
    monkeypatch.setattr(BRANCHING, "few", few)
    monkeypatch.setattr(BRANCHING, "head_start", head_start)
    for rng in seeded(50):
        Uneven(rng, ALL).assert_solved_by(driver.solve)


def test_local_search_nearly_always_finds_the_best():
    questions = [Uneven(random.Random(seed), ALL) for seed in range(25)]
    for question in questions:
        local.explore(question.stages, question, (10**7, 3 * 10**7), 0)
    assert sum(question.best == question.optimum for question in questions) >= 22


def test_stages_that_are_alike_share_a_pricer():
    for rng in seeded(10):
        question = Uneven(rng, ALL)
        pricers = driver.setting_of(question.stages, question).pricers
        assert len(pricers) == len(set(map(id, question.cases)))
