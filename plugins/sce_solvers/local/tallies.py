"""The sums of the constraints' linear rows, kept up as seats change."""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from ..instance.stages import Stages
from ..shared.arrays import Ints1
from .rows import runs

# A row, and for a `committee` row its stage, or else -1.
Place = tuple[int, int]


class Tallies:
    """`broken` gives each row that fails the number of seats that it is out by, at least.

    The rows of the allowances come last. They are at fault only where their cost is too high.
    """

    def __init__(self, stages: Stages) -> None:
        problem = stages.problem
        self.rows = [*problem.committee_rows, *problem.series_rows]
        # For a row of an allowance: its number there, and that of its group or None for a unit.
        self._soft: dict[int, tuple[int, int | None]] = {}
        for number, allowance in enumerate(problem.allowances):
            for group, rows in (*enumerate(allowance.groups), (None, allowance.units)):
                for row in rows:
                    self._soft[len(self.rows)] = number, group
                    self.rows.append(row)
        self._over = [-allowance.most for allowance in problem.allowances]
        self._missed: list[dict[Place, int]] = [{} for _ in problem.allowances]
        self._failing: Counter[tuple[int, int | None]] = Counter()
        self.m = len(problem.election.candidates)
        self.work = 0
        self._by_member: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._by_seat: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        self._by_start: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        self._sums: dict[Place, int] = {}
        self._units, self._terms = [], []
        self._vectors: dict[Place, tuple[Ints1, Ints1]] = {}
        self.broken: dict[Place, int] = {}
        for number, row in enumerate(self.rows):
            alike = number < len(problem.committee_rows)
            for key, value in row.seats.items():
                (self._by_member if alike else self._by_seat)[key].append((number, value))
            for key, value in row.starts.items():
                self._by_start[key].append((number, value))
            self._units.append(max(map(abs, (1, *row.seats.values(), *row.starts.values()))))
            seats = set() if alike else {t for _, t in row.seats}
            starts = {t for _, t in row.starts}
            read = (seats | starts | {t - 1 for t in starts}).intersection(stages.seated)
            self._terms.append(sorted(read) or stages.seated[:1])
            for stage in stages.seated if alike else (-1,):
                self._sums[number, stage] = 0
                self._add((number, stage), 0)

    def _add(self, place: Place, value: int) -> None:
        row = self.rows[place[0]]
        total = self._sums[place] + value
        self._sums[place] = total
        self.work = self.work + 800
        over = 0 if row.most is None else total - row.most
        excess = max(over, 0 if row.least is None else row.least - total, 0)
        if place[0] in self._soft:
            self._charge(place, excess)
        elif excess:
            self.broken[place] = -(-excess // self._units[place[0]])
        else:
            self.broken.pop(place, None)

    def _charge(self, place: Place, excess: int) -> None:
        number, group = key = self._soft[place[0]]
        before = self._missed[number].pop(place, 0)
        if excess:
            self._missed[number][place] = excess
        if group is None:
            self._over[number] += excess - before
            return
        paid = bool(self._failing[key])
        self._failing[key] += bool(excess) - bool(before)
        self._over[number] += bool(self._failing[key]) - paid

    @property
    def penalty(self) -> int:
        return sum(self.broken.values()) + sum(over for over in self._over if over > 0)

    def faults(self) -> list[Place]:
        dear = (missed for missed, over in zip(self._missed, self._over, strict=True) if over > 0)
        return [*self.broken, *(place for missed in dear for place in missed)]

    def change(self, c: int, old: int, new: int) -> None:
        """Follow a change of c's row."""
        for stage in (t for run in runs(old ^ new) for t in range(*run)):
            sign = 1 if new >> stage & 1 else -1
            for number, value in self._by_member.get(c, ()):
                self._add((number, stage), sign * value)
            for number, value in self._by_seat.get((c, stage), ()):
                self._add((number, -1), sign * value)
        for sign, row in ((-1, old), (1, new)) if self._by_start else ():
            for start, _ in runs(row):
                for number, value in self._by_start.get((c, start), ()):
                    self._add((number, -1), sign * value)

    def blame(
        self, place: Place, members: Sequence[set[int]], rng: random.Random
    ) -> tuple[int, Ints1]:
        """A stage of a broken row, and how much worse each candidate makes it by serving there."""
        number, stage = place
        stage = stage if stage >= 0 else rng.choice(self._terms[number])
        seats, starts = self._vector(number, stage)
        adds = seats + starts
        if stage:
            adds[list(members[stage - 1])] -= starts[list(members[stage - 1])]
        if stage + 1 < len(members):
            later = list(members[stage + 1])
            adds[later] -= self._vector(number, stage + 1)[1][later]
        most = self.rows[number].most
        self.work += 30_000
        return stage, adds if most is not None and self._sums[place] > most else -adds

    def _vector(self, number: int, stage: int) -> tuple[Ints1, Ints1]:
        if (number, stage) not in self._vectors:
            if len(self._vectors) * self.m > 2**21:
                self._vectors.clear()
            row = self.rows[number]
            everyone = range(self.m)
            seats = [row.seats.get(c) or row.seats.get((c, stage), 0) for c in everyone]
            starts = [row.starts.get((c, stage), 0) for c in everyone]
            self._vectors[number, stage] = np.array(seats), np.array(starts)
            self.work += 300 * self.m
        return self._vectors[number, stage]
