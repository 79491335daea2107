"""Posing questions to the parts of an algorithm, without the engine."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product

import sce_core as sce
from sce_core.engine.posing import pose
from sce_core.engine.running.control import Standing
from sce_core.model.questions.question import Question
from sce_core.plugin.registry import installed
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
    return pose(election, Question(**shape, **rules), installed())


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


CONTROL = prepared(lettered({"a": 1}, 1, 1, 1))[2]


def best_in(case, words):
    """The best total in the space of one division."""
    division = [(numbers(word), False) for word in words]
    shape = case.size, case.terms, case.frequency
    return max((sum(map(case.rate, series)) for series in space(division, *shape)), default=None)


def best_packing(table, count, aggregate):
    """The best quality of `count` disjoint committees, by trying every set of candidates."""

    @cache
    def best(used, left):
        if not left:
            return ()
        options = [
            (score, *rest)
            for committee, score in masked
            if not committee & used and (rest := best(used | committee, left - 1)) is not None
        ]
        return max(options, key=aggregate, default=None)

    masked = [(mask(committee), score) for committee, score in table.items()]
    return aggregate(best(0, count))


# Scores as a plugin may give them: equal, zero, fractions, and huge beside tiny differences.
VALUES = (
    range(3),
    range(12),
    range(12),
    range(1000),
    [0, 0, 0, 0, 5, 7],
    [Fraction(n, 7) for n in range(20)],
    range(2**50, 2**50 + 9),
    [0, 1, 2, 2**50, 2**50 + 1, 2**51],
)


def drawn(seed, m, size, terms, frequency, aggregator):
    """An opaque score with stars, clones and candidates whom nobody chose, or with no pattern."""
    rng = random.Random(f"{seed} {m} {size}")
    values, committees = VALUES[seed % len(VALUES)], list(combinations(range(m), size))
    pattern = rng.choice(["none", "rare", "stars", "cover"])
    if pattern == "none":
        table = {c: rng.choice(values) for c in committees}
    elif pattern == "rare":
        table = {c: min(rng.choices(values, k=4)) for c in committees}
    elif pattern == "stars":
        worth = [rng.choice(values) for _ in range(m)]
        table = {c: max(worth[x] for x in c) + rng.choice(values) for c in committees}
    else:
        kinds = [rng.randrange(m) for _ in range(m)]
        blocs = [(set(rng.sample(range(m), 2)), rng.choice(values)) for _ in range(10)]
        table = {c: sum(w for b, w in blocs if b & {kinds[x] for x in c}) for c in committees}
    return Case(m, size, terms, frequency, "opaque", aggregator, table=table)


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
