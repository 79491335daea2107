"""Posing questions to the parts of an algorithm, without the engine."""

import math
from functools import cache
from itertools import combinations, pairwise, permutations, product

import sce_core as sce
from sce_core.engine.control import Standing
from sce_core.engine.question import pose
from sce_core.plugin.registry import installed
from sce_theorems.divisions import Division, Entry, hold
from tests import oracle
from tests.cases import Case


def carry_on():
    """A checkpoint that never stops."""


def lettered(scores, size, terms, frequency, aggregator="util", m=None):
    """A question from scores such as {"ab": 2}. Other committees score 0."""
    table = {numbers(word): score for word, score in scores.items()}
    m = m or 1 + max(max(committee) for committee in table)
    return Case(m, size, terms, frequency, "opaque", aggregator, table=table)


def numbers(word):
    return tuple(sorted(ord(letter) - ord("a") for letter in word))


def mask(members):
    return sum(1 << member for member in members)


def subsets(items):
    return [chosen for n in range(len(items) + 1) for chosen in combinations(sorted(items), n)]


def posed(election, size, terms, frequency, score=None, aggregator="util"):
    shape = {"size": size, "terms": terms, "frequency": frequency}
    rules = {"score": score, "aggregator": aggregator}
    return pose(election, **shape, **rules, quality=None, roster=None, registry=installed())


def prepared(case, aggregator=None):
    """The problem, its table and a control, as an algorithm would hold them."""
    shape = case.size, case.terms, case.frequency
    problem = posed(case.election, *shape, lambda _, c: case.rate(c), aggregator or case.aggregator)
    control = sce.Control(
        Standing(problem),
        installed().algorithms["division"],
        seed=0,
        threads=1,
        memory=math.inf,
        deadline=math.inf,
        notify=print,
    )
    return problem, problem.table(control), control


def entries_of(case, words, interim=()):
    """The product's table for one division. It is empty if that is not a division."""
    problem = prepared(case)[0]
    division, entries = Division(), [Entry()]
    for word in words:
        steps = division.extensions(mask(numbers(word)))
        step = next((step for step in steps if step[0].open == (word in interim)), None)
        if step is None:
            return []
        division, seats = step
        entries = hold(entries, seats, case.rate(numbers(word)), problem, sum, carry_on)
    return [entry for entry in entries if len(entry.scores) == case.terms]


def best_in(case, words, interim=()):
    return max(entries_of(case, words, interim), key=lambda e: sum(e.scores), default=None)


@cache
def divisions_as_defined(m, k):
    """Definition 1, by trying every order. A division is a tuple of (committee, is it interim)."""
    found = set()
    for order, heads in product(permutations(range(m)), subsets(range(m - k + 1))[1:]):
        primitives = [set(order[head : head + k]) for head in heads]
        overlaps = [left & right for left, right in pairwise(primitives)]
        for chosen in subsets([i for i, overlap in enumerate(overlaps) if overlap]):
            spare = [c for c in order if not any(c in primitive for primitive in primitives)]
            division = []
            for i, primitive in enumerate(primitives):
                division.append((tuple(sorted(primitive)), False))
                if i in chosen:
                    count = k - len(overlaps[i])
                    division.append((tuple(sorted([*overlaps[i], *spare[:count]])), True))
                    del spare[:count]
            if all(len(committee) == k for committee, _ in division):
                found.add(tuple(division))
    return found


def space(division, size, terms, frequency):
    """The legal series that hold each of a division's committees at least once."""
    most = min(frequency, terms - len(division) + 1)
    for repeats in product(range(1, most + 1), repeat=len(division)):
        if sum(repeats) == terms:
            series = [c for (c, _), q in zip(division, repeats, strict=True) for _ in range(q)]
            if oracle.legal(series, size, terms, frequency):
                yield series
