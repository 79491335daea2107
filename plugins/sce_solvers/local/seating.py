"""A series with every seat filled, which may break rules. Changes can be undone."""

from collections import defaultdict
from itertools import groupby

import numpy as np

import sce_core as sce

from ..instance.stages import Stages
from .rows import Tenures, runs, span
from .tallies import Tallies


class Seating:
    """`rows[c]` has a bit for each stage that c serves. `illegal` are those whose row is not legal.

    `journal` holds the rows as they were, and `touched` the stages changed, since the last `keep`.
    """

    def __init__(self, stages: Stages, committees: sce.Series, control: sce.Control) -> None:
        self.stages = stages
        self.problem = problem = stages.problem
        self.control = control
        m = len(problem.election.candidates)
        self.tenures = Tenures(stages.automaton, control)
        self.tallies = Tallies(stages)
        self.opaque = [rule for rule in problem.constraints if not (rule.form or rule.allowance)]
        self.members = [set(committee) for committee in committees]
        self.rows = [0] * m
        self.idle = np.ones(m, dtype=np.bool_)
        served: dict[int, int] = defaultdict(int)
        end = 0
        for committee, alike in groupby(map(tuple, committees)):
            block = span(end, end := end + sum(1 for _ in alike))
            for c in committee:
                served[c] |= block
        for c, row in served.items():
            self.rows[c], self.idle[c] = row, False
            if self.tallies.rows:
                self.tallies.change(c, 0, row)
        self.illegal = {c for c, row in enumerate(self.rows) if not self.tenures.legal(c, row)}
        self.touched: set[int] = set()
        self.journal: dict[int, int] = {}
        self._violations: list[sce.Violation] | None = None
        self._kept: list[sce.Violation] | None = None
        self._work = 0

    @property
    def work(self) -> int:
        return self._work + self.tenures.work + self.tallies.work

    @property
    def legal(self) -> bool:
        return not (self.illegal or self.tallies.penalty or self.violations)

    @property
    def violations(self) -> list[sce.Violation]:
        """What the opaque constraints find."""
        if self._violations is None:
            series = self.committees() if self.opaque else ()
            self._work += len(self.opaque) * (30_000 + 500 * len(series) * self.problem.size)
            self._violations = [v for r in self.opaque for v in r.violations(self.problem, series)]
        return self._violations

    @property
    def penalty(self) -> int:
        """Roughly how many seats must change to make it legal."""
        rows = self.rows
        mend = self.tenures.mend
        mending = sum((mend(c, rows[c]) ^ rows[c]).bit_count() for c in self.illegal)
        self._work += 1000 * len(self.illegal) + 50 * len(self.tallies.broken)
        named = sum(max(1, len(violation.candidates)) for violation in self.violations)
        return mending + self.tallies.penalty + len(self.violations) + named

    def committee(self, stage: int, without: int = -1) -> sce.Committee:
        return tuple(sorted(self.members[stage] - {without}))

    def committees(self) -> list[sce.Committee]:
        return [tuple(sorted(members)) for members in self.members]

    def assign(self, c: int, row: int) -> None:
        """Set a row. The caller sees to it that every stage is full again."""
        old = self.rows[c]
        self.journal.setdefault(c, old)
        self.rows[c] = row
        self.idle[c] = not row
        self._violations = None
        for start, end in runs(old ^ row):
            for stage in range(start, end):
                self.members[stage] ^= {c}
            self.touched.update(range(start, end))
            self._work += 2000 + 300 * (end - start)
        (self.illegal.discard if self.tenures.legal(c, row) else self.illegal.add)(c)
        if self.tallies.rows:
            self.tallies.change(c, old, row)

    def exchange(self, one: int, other: int, stages: int) -> None:
        """Two candidates trade places at these stages, of each of which just one of them serves."""
        self.assign(one, self.rows[one] ^ stages)
        self.assign(other, self.rows[other] ^ stages)

    def keep(self) -> None:
        self.journal.clear()
        self.touched.clear()
        self._kept = self._violations

    def undo(self) -> None:
        for c, row in list(self.journal.items()):
            self.assign(c, row)
        self._violations = self._kept
        self.keep()
