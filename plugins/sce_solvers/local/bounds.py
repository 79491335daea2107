"""Bounds that cost little. Of the rules they use only how many terms one candidate can serve."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from operator import mul
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..instance.objective import kind_of
from ..instance.tenures import most_stages, one_run
from ..shared.numbers import ratio
from .rating import FormRater, blocks

# The work that the bound from marginal gains may take.
_BUDGET = 5 * 10**8


def cheap_bound(
    problem: sce.Problem, control: sce.Control, rater: FormRater, series: sce.Series
) -> sce.Quality:
    """A bound for a monotone aggregator. Any `series` will do, and a good one makes it tight."""
    form = rater.form
    k = problem.size
    terms = problem.terms
    longest = min(problem.frequency, terms)
    once = True
    if not (problem.plain or problem.folds):
        longest = int(most_stages(problem.automaton).max())
        once = one_run(problem.automaton)
    # Premise: j candidates serve in at most j·longest terms. So of any j·longest + 1 terms, one
    # scores at most caps[j].
    count = -(-terms // longest)
    caps = [form.bound] * count
    totals = [form.bound * terms]
    spans = [min(longest, terms - j * longest) for j in range(count)]
    if form.kind in ("best-member", "worst-voter"):
        tops = _favourites(form, count, control)
        if form.kind == "worst-voter":
            caps = tops.min(axis=0).tolist()
        else:
            sums = np.einsum("vj,v->j", tops, form.election.weights).tolist()
            caps = _means(sums, 1 if once else longest)
            totals.append(sum(value * span for value, span in zip(sums, spans, strict=True)))
    if form.kind != "worst-voter":
        for share, own, gains in _tangents(rater, series, k):
            sums = [own + sum(gains[j * k : (j + 1) * k]) for j in range(count)]
            means = _means(sums, 1)
            total = sum(map(mul, sums, spans))
            if not once:
                sizes = range(1, terms + 1, longest)
                means = [own + _filled(gains, k * n, min(n, longest)) // n for n in sizes]
                total = own * terms + _filled(gains, k * terms, longest)
            caps = [min(cap, mean // share) for cap, mean in zip(caps, means, strict=True)]
            totals.append(total // share)
    if rater.level is not None:
        caps = [int(cap >= rater.level) for cap in caps]
        totals = [terms]
    ceilings = [cap for cap, span in zip(caps, spans, strict=True) for _ in range(span)]
    total = min(*totals, sum(ceilings))
    aggregator = problem.aggregator
    scores = [ratio(top, rater.denominator) for top in ceilings]
    if aggregator.kind == "total":
        return Fraction(total, rater.denominator)
    if aggregator.kind != "opaque" or kind_of(aggregator) == "owa":
        bound: Any = problem.aggregate(scores)
        if aggregator.form is None and aggregator.kind != "minimum":
            return cast(sce.Quality, bound)
        # Premise: a minimum, and each order-free form, is highest where a total is spread evenly.
        mean = ratio(-(-total // terms), rater.denominator)
        return cast(sce.Quality, min(bound, problem.aggregate([mean] * terms)))
    if aggregator.form is None or aggregator.form.values is None:
        return problem.aggregate(scores[:1] * terms)
    # Premise: a weighted sum is highest with the best scores in the heaviest terms.
    weights = sorted(aggregator.form.values(terms, **aggregator.arguments), reverse=True)
    return sum(Fraction(weight) * score for weight, score in zip(weights, scores, strict=True))


def _means(sums: list[int], uses: int) -> list[int]:
    """The mean of each sum with all before it, which count `uses` times.

    Premise: with one run each, j·longest + 1 terms hold j + 1 disjoint committees, so 1 will do.
    """
    before = accumulate(sums, initial=0)
    return [(uses * next(before) + own) // (uses * j + 1) for j, own in enumerate(sums)]


def _filled(gains: list[int], seats: int, longest: int) -> int:
    """The most that seats gain if each candidate has up to `longest` of them, in any terms."""
    full, rest = divmod(seats, longest)
    return longest * sum(gains[:full]) + rest * sum(gains[full : full + 1])


def _favourites(form: sce.FormData, count: int, control: sce.Control) -> NDArray[np.int64]:
    """Each voter's `count` highest values, from the top."""
    parts = [np.sort(part)[:, : -count - 1 : -1].copy() for part in blocks(form.values, control)]
    return np.concatenate(parts)


def _tangents(rater: FormRater, series: sce.Series, k: int) -> Iterator[tuple[int, int, list[int]]]:
    """(n, own, gains from the top): n·score(W) ≤ own + the gains of W's members, for every W.

    A submodular score is at most that of any set plus the members' gains on it. Here that is
    summed over n sets: the first few members, in greedy order, of some of the series' committees.
    """
    committees = list(dict.fromkeys(map(tuple, series)))
    committees = committees[:: -(-len(committees) // 8)]
    bases: list[sce.Committee] = [()] * len(committees)
    depth = 0 if rater.form.kind == "member-sum" else _BUDGET // (rater.cost * len(committees))
    for _ in range(min(depth, k, 20) + 1):
        own = 0
        gains = np.zeros(rater.m, dtype=object)
        for i, (base, committee) in enumerate(zip(bases, committees, strict=True)):
            value, extended = rater.extend(base)
            more = extended - value
            more[list(base)] = 0
            own = own + value
            gains = gains + more.astype(object)
            if rest := [c for c in committee if c not in base]:
                bases[i] = tuple(sorted((*base, max(rest, key=more.item))))
        yield len(bases), own, sorted(gains.tolist(), reverse=True)
