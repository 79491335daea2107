"""`division`: search the divisions, with a table of multiplicities for each (Theorem 5)."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import numpy as np

import sce_core as sce

from . import costs, tables
from .divisions import Division, Entry, Scores, hold

Ranked: TypeAlias = list[tuple[int, sce.Number]]
Node: TypeAlias = tuple[Division, list[Entry], Ranked]

_REMEMBERED = 2**16


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Grow divisions one committee at a time, so that each is met once and prefixes share tables.

    It takes any score, and any aggregator that is a minimum or an order-free sum. Exact, with at
    most m!·(2k + 2)^m divisions and O(τ·f^k) table entries for each.
    """
    with tables.tabulated(problem, control) as table:
        if problem.terms <= problem.frequency:
            return _one_run(problem, table, control)
        series = None
        for division, entry in Search(problem, table, control).improvements():
            series = [
                members
                for committee, repeats in zip(division.committees, entry.repeats, strict=True)
                for members in [_members(committee)] * repeats
            ]
            control.offer(series)
        return sce.Outcome(series, proved=True)


def _one_run(problem: sce.Problem, table: sce.Table, control: sce.Control) -> sce.Outcome:
    if problem.aggregator.monotone:
        return tables.repeat_best(problem, table)

    def worth(row: int) -> sce.Quality:
        control.checkpoint()
        return problem.aggregate([_exact(int(table.values[row]), table.denominator)])

    best = max(np.unique(table.values, return_index=True)[1].tolist(), key=worth)
    return sce.Outcome(tables.stretch(problem, [table.committees[best]]), proved=True)


def _members(mask: int) -> sce.Committee:
    return tuple(member for member in range(mask.bit_length()) if mask >> member & 1)


def _exact(value: int, denominator: int) -> sce.Number:
    return Fraction(value, denominator) if value % denominator else value // denominator


class Search:
    """Depth first through the divisions, trying the best committees first."""

    def __init__(self, problem: sce.Problem, table: sce.Table, control: sce.Control) -> None:
        self.problem, self.control = problem, control
        self.everyone = (1 << len(problem.election.candidates)) - 1
        self.best: sce.Quality | None = None
        self.aggregate: Callable[[Scores], sce.Quality] = problem.aggregate
        self.target, denominator = problem.quality, table.denominator
        if problem.aggregator.kind != "sum":
            # A total or a minimum can stay in the table's whole numbers.
            self.aggregate = sum if problem.aggregator.kind == "total" else min
            self.target = None if self.target is None else self.target * denominator
            denominator = 1
        self.ranked: Ranked = []
        for row in np.argsort(-table.values, kind="stable"):
            control.checkpoint()
            mask = sum(1 << member for member in table.committees[row].tolist())
            self.ranked.append((mask, _exact(int(table.values[row]), denominator)))
        ranked = self.ranked
        self.top = lru_cache(_REMEMBERED)(
            lambda allowed: next(score for mask, score in ranked if not mask & ~allowed)
        )

    def improvements(self) -> Iterator[tuple[Division, Entry]]:
        """Ever better series that reach the target. The last is optimal."""
        for division, entry in self.series():
            if self._wanted(entry.scores):
                self.best = self.aggregate(entry.scores)
                yield division, entry

    def series(self) -> Iterator[tuple[Division, Entry]]:
        """Each division that no bound rules out, with its best multiplicities."""
        # A stack of its own, as a division can be longer than Python recurses.
        stack = [self._children(Division(), [Entry()], self.ranked)]
        while stack:
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
                continue
            division, entries, _ = node
            whole = [entry for entry in entries if len(entry.scores) == self.problem.terms]
            if whole and not division.open:
                yield division, max(whole, key=lambda entry: self.aggregate(entry.scores))
            stack.append(self._children(*node))

    def _wanted(self, scores: Scores) -> bool:
        quality = self.aggregate(scores)
        if self.best is not None:
            return bool(quality > self.best)
        return self.target is None or bool(quality >= self.target)

    def _children(self, division: Division, entries: list[Entry], ranked: Ranked) -> Iterator[Node]:
        problem, checkpoint = self.problem, self.control.checkpoint
        bounded = problem.aggregator.monotone
        hopes = []
        for entry in entries:
            checkpoint()
            ceilings = self._ceilings(division, entry)
            if ceilings and (not bounded or self._wanted(entry.scores + ceilings)):
                hopes.append((entry, entry.scores + ceilings[1:]))
        if not hopes:
            return
        retired = division.used - sum(division.cohorts)
        ranked = [pair for pair in ranked if not pair[0] & retired]
        for committee, score in ranked:
            checkpoint()
            steps = list(division.extensions(committee))
            if not steps:
                continue
            if bounded:
                # Scores only fall from here, so an entry that fails now fails for good.
                hopes = [pair for pair in hopes if self._wanted((*pair[1], score))]
                if not hopes:
                    return
            live = [entry for entry, _ in hopes]
            if after := hold(live, steps[0][1], score, problem, self.aggregate, checkpoint):
                for longer, _ in steps:
                    yield longer, after, ranked

    def _ceilings(self, division: Division, entry: Entry) -> Scores:
        """The most that each remaining term can score. Empty if none remain or none can be held."""
        k, f = self.problem.size, self.problem.frequency
        left = self.problem.terms - len(entry.scores)
        allowed = self.everyone & ~division.used
        spare = allowed.bit_count()
        if not left or spare < k * (left // f):
            return ()
        # The last term and every f-th before it share no member.
        spare += sum(age + (left - 1) % f < f for age in entry.ages)
        if spare < k * -(-left // f):
            return ()
        # A cohort counts until its time is up, and the oldest's is up first.
        allowed |= sum(division.cohorts)
        ceilings: Scores = ()
        seat = 0
        for cohort in division.cohorts:
            if more := min(left, f - entry.ages[seat]) - len(ceilings):
                ceilings += (self.top(allowed),) * more
            allowed -= cohort
            seat += cohort.bit_count()
        if more := left - len(ceilings):
            ceilings += (self.top(allowed),) * more
        return ceilings


@lru_cache(maxsize=256)
def _count(m: int, k: int, depth: int, f: int) -> float:
    """A bound on the divisions of up to `depth` committees, and the committees tried on them."""
    # By the number of candidates used.
    level = {k: costs.choose(m, k)}
    total = level[k]
    for placed in range(2, depth + 1):
        if total > 1e20:
            return costs.HUGE
        longer: defaultdict[int, float] = defaultdict(float)
        for used, number in level.items():
            total += number * costs.choose(m - used + k, k) / 4
            for new in range(max(1, k * -(-placed // f) - used), min(k, m - used) + 1):
                roles = 2 if f > 2 and new < k else 1
                longer[used + new] += number * roles * math.comb(m - used, new) * math.comb(k, new)
        level = longer
        total += sum(level.values())
    return total


def _cost(problem: sce.Problem) -> sce.Estimate:
    """As if no bound ever pruned."""
    m, k = len(problem.election.candidates), problem.size
    terms, f = problem.terms, problem.frequency
    depth, committees = min(terms, m - k + 1), costs.choose(m, k)
    nodes = _count(m, k, depth, f)
    entries = min(terms * costs.choose(f + k - 1, k), costs.power(f, depth))
    step = 2e-5 + terms * (3e-6 if problem.aggregator.kind == "sum" else 3e-7)
    mask = 40 + m / 7
    memory = committees * (mask + 200 + 9 * depth) + depth * entries * (600 + 24 * terms + 40 * k)
    remembered = min(_REMEMBERED, costs.power(2, m)) * (mask + 120)
    return sce.Estimate(nodes * step * min(entries, f * f), memory + remembered + 24 * depth**2)


ALGORITHM = sce.Algorithm(
    "division",
    run,
    regimes=sce.Regime(aggregators=["total", "minimum", "sum"], folds=True),
    estimate=costs.unless_one_run(_cost),
    summary="Searches divisions into primitives and interim sets, and their multiplicities.",
    source="Theorem 5; Lemma 1; Corollary 1",
)
