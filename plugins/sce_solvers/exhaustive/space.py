"""The legal series as paths: which committees can come next, and what they leave behind."""

from collections.abc import Sequence, Sized
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..instance.stages import Stages
from ..shared.masks import mask_of
from ..shared.numbers import ratio
from .diagram import Diagram
from .sums import RowSums, Sums

# The last committee and the path before it.
Path: TypeAlias = "tuple[int, Path] | None"

ENTRY_BYTES = 250


class Position(NamedTuple):
    """Premise: this is all that the legality of the remaining stages depends on.

    `gone` is the mask of those who can serve no more, and `active` has (candidate, node) for the
    others who are not at their idle node. `before` is the last committee's mask where a row counts
    starts. An opaque constraint may read anything, so under one the state holds the whole `path`.
    """

    gone: int = 0
    active: tuple[tuple[int, int], ...] = ()
    totals: Sums = ()
    before: int = 0
    path: tuple[int, ...] = ()


class Space:
    """Committees are numbered from best to worst. `levels[grade[i]]` is the score of number i."""

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        self.stages = stages
        self.problem = problem = stages.problem
        self.control = control
        m = len(problem.election.candidates)
        tables = stages.tables(control)
        self.denominator = tables[0].denominator
        kinds = np.repeat(np.arange(len(tables)), [len(table.values) for table in tables])
        # A smaller committee ends in -1, which reads the extra 0 of an array by candidate.
        committees = np.full((len(kinds), stages.sizes.max()), -1, dtype=np.int16)
        for kind, table in enumerate(tables):
            committees[kinds == kind, : table.committees.shape[1]] = table.committees
        distinct, grades = np.unique(
            np.concatenate([t.values for t in tables]), return_inverse=True
        )
        self.levels: list[int] = distinct.tolist()
        ranking = list(reversed(range(len(distinct))))
        if problem.aggregator.kind == "sum":
            # A sum of values rises with each value, even where it does not with the score.
            ranking.sort(key=lambda g: problem.aggregate([self.score(g)]), reverse=True)
        order = np.argsort(np.argsort(ranking)[grades], kind="stable")
        for row in problem.committee_rows:
            values = np.zeros(m + 1, dtype=np.int64)
            values[list(row.seats)] = list(row.seats.values())
            sums = values[committees[order]].sum(axis=1)
            low = sums if row.least is None else row.least
            met = (low <= sums) & (sums <= (sums if row.most is None else row.most))
            order = order[met | (kinds[order] == len(stages.kinds))]
        self.grade: list[int] = grades[order].tolist()
        self._members = committees[order]
        self._kinds = kinds[order]
        # Whether each has members, and so a score that counts.
        self.seated: list[bool] = (self._kinds < len(stages.kinds)).tolist()
        bits = np.array([*(1 << c for c in range(m)), 0], dtype=np.int64 if m < 64 else object)
        self._masks = sum(bits[column] for column in self._members.T) + bits[:1] * 0
        self.mask: list[int] = self._masks.tolist()
        self._entry = ENTRY_BYTES + m // 7 + 8 * len(problem.series_rows)
        self.diagram = Diagram(stages.automaton, stages.stride, control)
        self._sums = RowSums(problem.series_rows, committees.shape[1])
        self.opaque = [rule for rule in problem.constraints if rule.form is None]
        self.start = None if self._sums.start is None else Position(totals=self._sums.start)
        # By stage, the masks of the idle who cannot rest, and who cannot serve.
        self._idle: dict[int, tuple[int, int]] = {}

    def score(self, grade: int) -> sce.Number:
        return ratio(self.levels[grade], self.denominator)

    def fitting(self, stage: int, barred: int, needed: int = 0) -> NDArray[np.intp]:
        """The committees that this stage can have, best first."""
        barred = barred | self.diagram.barred[stage]
        needed = needed | self.diagram.needed[stage]
        if barred & needed:
            return np.empty(0, dtype=np.intp)
        fits = np.asarray(self._masks & (barred | needed) == needed)
        if not self.stages.alike:
            fits &= self._kinds == self.stages.kind[stage]
        return fits.nonzero()[0]

    def committee(self, stage: int, number: int) -> list[int]:
        members: list[int] = self._members[number, : self.stages.sizes.item(stage)].tolist()
        return members

    def choices(self, stage: int, state: Position) -> list[int]:
        """The committees that every candidate's tenure allows next, best first."""
        moves = self.diagram.moves[stage]
        if stage not in self._idle:
            blocked = moves[self.diagram.idle[stage]] < 0
            self._idle[stage] = mask_of(blocked[:, 0]), mask_of(blocked[:, 1])
        needed, barred = self._idle[stage]
        for c, node in state.active:
            needed = needed & ~(1 << c) | (moves.item(node, 0) < 0) << c
            barred = barred & ~(1 << c) | (moves.item(node, 1) < 0) << c
        found: list[int] = self.fitting(stage, barred | state.gone, needed & ~state.gone).tolist()
        return found

    def after(self, stage: int, state: Position, committee: int) -> Position | None:
        """The state once one of the `choices` has served. None if that breaks a constraint."""
        members = self.committee(stage, committee)
        mask = self.mask[committee]
        totals: Sums | None = state.totals
        if totals and (totals := self._sums.after(totals, stage, members, state.before)) is None:
            return None
        assert totals is not None
        path = (*state.path, committee) if self.opaque else ()
        if stage + 1 == len(self.stages):
            series = [tuple(self.committee(*step)) for step in enumerate(path)]
            broken = any(rule.violations(self.problem, series) for rule in self.opaque)
            return None if broken else Position()
        diagram = self.diagram
        gone = state.gone
        active = []
        moves = diagram.moves[stage]
        last = diagram.last[stage + 1]
        idle = diagram.idle
        nodes = {c: idle[stage].item(c) for c in members}
        nodes.update(state.active)
        for c in sorted(nodes):
            node = moves.item(nodes[c], mask >> c & 1)
            if last.item(node) < 0:
                gone |= 1 << c
            elif node != idle[stage + 1].item(c):
                active.append((c, node))
        return Position(gone, tuple(active), totals, mask * self._sums.counts_starts, path)

    def gone_by(self, stage: int, state: Position, later: int) -> int:
        """Of a state before `stage`, those who cannot serve from the stage `later` on."""
        gone = state.gone
        last = self.diagram.last[stage]
        for c, node in state.active:
            if last.item(node) < later:
                gone |= 1 << c
        return gone

    def series(self, path: Path) -> sce.Series:
        committees: list[Sequence[int]] = []
        while path is not None:
            committees.append(self._members[path[0]].tolist())
            path = path[1]
        return self.stages.series(committees[::-1])

    def watch(self, *memos: Sized) -> None:
        """Stop if asked to, or if these have outgrown the memory allowed."""
        self.control.checkpoint()
        self.control.reserve(sum(map(len, memos)) * self._entry, "The exhaustive search")
