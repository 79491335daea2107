"""A series under construction. Every run in it is legal, and some seats may be empty."""

import itertools
import random
from collections.abc import Iterator

import numpy as np

import sce_core as sce

from ..shared.rosters.rules import Rules
from .rating import Rater, Values


class Seating:
    """Candidate c serves from stage `start[c]` up to `end[c]`. Changes can be undone."""

    def __init__(self, rules: Rules, size: int, control: sce.Control) -> None:
        self.rules, self.size, self.control = rules, size, control
        m, count = rules.allowed.shape
        self.start, self.end = np.full(m, -1), np.full(m, -1)
        self.members: list[set[int]] = [set() for _ in range(count)]
        self.open = set(range(count))
        self.touched: set[int] = set()
        self.journal: dict[int, tuple[int, int]] = {}
        self.work = 0
        self.fixed = rules.fixed_runs()
        for c, run in self.fixed.items():
            self.assign(c, *run)
        self.keep()

    @property
    def empty_seats(self) -> int:
        return sum(self.size - len(self.members[stage]) for stage in self.open)

    def committee(self, stage: int, without: int = -1) -> sce.Committee:
        return tuple(sorted(self.members[stage] - {without}))

    def run(self, c: int) -> tuple[int, int]:
        return self.start.item(c), self.end.item(c)

    def assign(self, c: int, start: int, end: int) -> None:
        old = self.run(c)
        self.journal.setdefault(c, old)
        start, end = (start, end) if start < end else (-1, -1)
        self.start[c], self.end[c] = start, end
        changed = set(range(*old)).symmetric_difference(range(start, end))
        for stage in changed:
            self.members[stage] ^= {c}
            (self.open.add if len(self.members[stage]) < self.size else self.open.discard)(stage)
        self.touched |= changed
        self.work += 3000 + 700 * len(changed)

    def adopt(self, committees: sce.Series) -> None:
        """Replace the seating with a legal one."""
        runs: dict[int, tuple[int, int]] = {}
        for stage, committee in enumerate(committees):
            for c in committee:
                runs[c] = runs.get(c, (stage,))[0], stage + 1
        for c in range(len(self.start)):
            self.assign(c, *runs.get(c, (0, 0)))
        self.keep()

    def keep(self) -> None:
        self.journal.clear()
        self.touched.clear()

    def undo(self) -> None:
        for c, run in list(self.journal.items()):
            self.assign(c, *run)
        self.keep()

    def _grown(self, c: int, start: int, end: int, stages: Iterator[int]) -> tuple[int, int]:
        """The run with these stages added in turn, until one is not legal."""
        for stage in stages:
            if end - start == self.rules.limit[c] or not self.rules.allowed[c, stage]:
                break
            start, end = min(start, stage), max(end, stage + 1)
        return start, end

    def insert(
        self, c: int, stage: int, wanted: tuple[int, int], victim: int, rng: random.Random
    ) -> bool:
        """Seat c at `stage` and over as much of `wanted` as is legal, unseating others.

        `victim` goes first. False if only those who must serve could have made room.
        """
        start, end = self.fixed.get(c, (stage, stage + 1))
        start, end = 0 if self.rules.anchored[c] else min(start, stage), max(end, stage + 1)
        start, end = self._grown(c, start, end, iter(range(end, wanted[1])))
        start, end = self._grown(c, start, end, reversed(range(wanted[0], start)))
        self.assign(c, start, end)
        for at in range(start, end):
            if len(self.members[at]) > self.size:
                free = [v for v in self.committee(at, c) if not self.rules.required[v, at]]
                if not free:
                    return False
                victim = victim if victim in free else rng.choice(free)
                self._unseat(victim, at, end, rng)
        return True

    def _unseat(self, c: int, stage: int, until: int, rng: random.Random) -> None:
        """Cut `stage` out of a run. One side of it stays, and the later one starts by `until`."""
        start, end = self.run(c)
        if c in self.fixed:
            early = self.fixed[c][0] < stage
        else:
            early = self.rules.anchored[c] or until >= end or (start < stage and rng.random() < 0.5)
        if early:
            self.assign(c, start, stage)
            return
        resume = stage + 1
        last = min(until, self.fixed.get(c, (end,))[0])
        while resume < last and len(self.members[resume]) > self.size:
            resume += 1
        self.assign(c, resume, end)

    def options(self, stage: int) -> Values:
        """Those who can take an empty seat and keep the seats that they have."""
        rules, start, end = self.rules, self.start, self.end
        self.work += 20_000 + 5 * len(start)
        fresh = (start < 0) & ~rules.anchored if stage else start < 0
        near = fresh | (end == stage) | (start == stage + 1)
        return np.flatnonzero(near & rules.allowed[:, stage] & (end - start < rules.limit))

    def extend(self, c: int, stage: int, far: bool = True) -> None:
        """Give an empty seat to one of its options, and if `far` the empty seats next to it."""
        start, end = self.run(c)
        start, end = (stage, stage + 1) if start < 0 else (min(start, stage), max(end, stage + 1))
        if far:
            is_open = self.open.__contains__
            start, end = self._grown(
                c, start, end, itertools.takewhile(is_open, itertools.count(end))
            )
            start, end = self._grown(
                c, start, end, itertools.takewhile(is_open, reversed(range(start)))
            )
        self.assign(c, start, end)

    def fill(self, rater: Rater, rng: random.Random, *, plain: bool = False) -> None:
        """Fill what can be filled, greedily. `plain` goes forward, with the longest runs."""
        for stage in sorted(self.open, reverse=not plain and rng.random() < 0.5):
            while stage in self.open and len(options := self.options(stage)):
                self.control.checkpoint()
                c = rater.pick(self.committee(stage), options, rng)
                self.extend(c, stage, plain or rng.random() < 0.7)

    def complete(self, rater: Rater, rng: random.Random, tries: int) -> bool:
        """Fill every seat, by moving empty seats about until someone is free to take them."""
        self.fill(rater, rng, plain=True)
        self.keep()
        blind, limit = Rater(), self.work + tries * 200_000
        while self.open and self.work < limit:
            self.control.checkpoint()
            before, stage = self.empty_seats, rng.choice(sorted(self.open))
            if rng.random() < 0.3:
                stage = rng.randrange(len(self.members))
            able = self.rules.allowed[:, stage].nonzero()[0]
            c, reach = blind.pick((), able, rng), int(self.rules.limit.max())
            wanted = max(0, stage - rng.randrange(reach)), stage + 1 + rng.randrange(reach)
            done = self.insert(c, stage, (wanted[0], min(wanted[1], len(self.members))), -1, rng)
            if done:
                self.fill(blind, rng)
            if done and self.empty_seats <= before + (rng.random() < 0.01):
                self.keep()
            else:
                self.undo()
        return not self.open
