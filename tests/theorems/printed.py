"""The paper's recurrences as printed, to show where they fail."""

import math
from functools import cache
from itertools import combinations, product

from tests.theorems.harness import subsets

NONE = -math.inf


def theorem_1(case, s, quality):
    """The monomials of p_{s,τ}^η, from Equations 1 and 2."""
    committees = [frozenset(c) for c in combinations(range(case.m), case.size)]
    score = {committee: case.rate(sorted(committee)) for committee in committees}

    def p(s, j, level):
        if j == 1:
            return {y for y in committees if s == case.size and score[y] >= level}
        return {
            y | rest
            for y in committees
            if score[y] < level
            for rest in p(s - case.size, j - 1, level - score[y])
            if not y & rest
        }

    return p(s, case.terms, quality)


def theorem_3(case):
    """The greatest s for which F(C, τ, s, G) holds for some G."""

    @cache
    def best(allowed, j, first):
        if j == 0:
            return 0
        options = [w for w in combinations(sorted(allowed), case.size) if first <= set(w)]
        return max(
            (case.rate(w) + best(allowed - first, j - 1, frozenset(w) - first) for w in options),
            default=NONE,
        )

    everyone = frozenset(range(case.m))
    return max(best(everyone, case.terms, frozenset(first)) for first in subsets(everyone))


def theorem_5(heads, scores, size, terms, f, mended=()):
    """The greatest p for which T holds, for primitives range(head, head + size) and no interims.

    `mended` names the slips to correct: "I2", "u" (u′ from 0) and "last" (q + u ≤ r).
    """
    primitives = [range(head, head + size) for head in heads]
    counts = range(1, f + 1)
    interims = range(0 if "u" in mended else 1, f + 1)

    def earlier(t, i, q, j, r, us):
        options = (table(t - q, i - 1, n, u, j, r) for n in counts for u in us)
        return max(options) + q * scores[i]

    @cache
    def table(t, i, q, u, j, r):
        if u or not 0 < r <= f or t < q or (q + t > terms and "I2" not in mended):
            return NONE
        if i == 0:
            return q * scores[0] if t == q == r else NONE
        old = j in primitives[i - 1]
        if j == heads[i] and not old:
            tail = primitives[i - 1][-1]
            return max(earlier(t, i, q, tail, n, [0]) for n in counts) if q == r else NONE
        if j == heads[i]:
            return earlier(t, i, q, j, r - q, interims)
        stays = i + 1 < len(heads) and j in primitives[i + 1]
        carried = max(table(t, i, q, u, j - 1, n) for n in range(q if stays else r, f + 1))
        if not stays:
            return carried
        if not old:
            return carried if r == q else NONE
        if q <= r and "last" not in mended:
            return NONE
        return min(carried, earlier(t, i, q, j, r - q, interims))

    last = len(heads) - 1
    return max(table(terms, last, q, 0, primitives[-1][-1], r) for q in counts for r in counts)


def theorem_8(case, quality, counted=None):
    """The series that the table accepts when every candidate has a colour of their own.

    Its one condition is that terms f or more apart share no colour. The first `counted` terms
    enter the sum.
    """
    pairs = [(a, b) for a, b in combinations(range(case.terms), 2) if b - a >= case.frequency]
    return [
        list(series)
        for series in product(combinations(range(case.m), case.size), repeat=case.terms)
        if all(set(series[a]).isdisjoint(series[b]) for a, b in pairs)
        and sum(map(case.rate, series[:counted])) >= quality
    ]
