"""The legal series as paths: which committees can come next, and what they leave behind."""

from collections.abc import Sequence, Sized
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..shared.numbers import ratio
from ..shared.stages import Stages

# The mask of those who can serve no more, and (candidate, stages left) for those who may go on.
State: TypeAlias = tuple[int, tuple[tuple[int, int], ...]]
# The last committee and the path before it.
Path: TypeAlias = tuple[int, Any] | None

ENTRY_BYTES = 250


def _mask(chosen: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(chosen, bitorder="little").tobytes(), "little")


class Space:
    """Committees are numbered from best to worst. `levels[grade[i]]` is the score of number i."""

    def __init__(self, problem: sce.Problem, control: sce.Control, stages: Stages) -> None:
        self.stages, self.control = stages, control
        table = problem.table(control)
        self.denominator = table.denominator
        distinct, grades = np.unique(table.values, return_inverse=True)
        self.levels: list[int] = distinct.tolist()
        ranking = list(reversed(range(len(distinct))))
        if problem.aggregator.kind == "sum":
            # A sum of values rises with each value, even where it does not with the score.
            ranking.sort(key=lambda g: problem.aggregate([self.score(g)]), reverse=True)
        order = np.argsort(np.argsort(ranking)[grades], kind="stable")
        self.grade: list[int] = grades[order].tolist()
        self._members = table.committees[order]
        m = len(problem.election.candidates)
        bits = np.array([1 << c for c in range(m)], dtype=np.int64 if m < 64 else object)
        self._masks = sum(bits[column] for column in self._members.T) + bits[:1] * 0
        self.mask: list[int] = self._masks.tolist()
        self._entry = ENTRY_BYTES + m // 7

        rules = stages.rules
        self._limit: list[int] = rules.limit.tolist()
        self._barred, self._needed = [0] * len(stages), [0] * len(stages)
        if problem.restrictions is not None:
            self._barred = [_mask(~column) for column in rules.allowed.T]
            self._needed = [_mask(column) for column in rules.required.T]
        self._awaited = [0] * len(stages)
        for stage in reversed(range(len(stages) - 1)):
            self._awaited[stage] = self._awaited[stage + 1] | self._needed[stage + 1]
        self.lasting = _mask(rules.limit > stages.stride)
        incumbents = np.flatnonzero(rules.anchored & (rules.limit > 0)).tolist()
        self.start: State = 0, tuple((c, self._limit[c]) for c in incumbents)

    def score(self, grade: int) -> sce.Number:
        return ratio(self.levels[grade], self.denominator)

    def fitting(self, stage: int, gone: int) -> NDArray[np.intp]:
        """The committees that this stage can have, best first."""
        barred, needed = gone | self._barred[stage], self._needed[stage]
        if barred & needed:
            return np.empty(0, dtype=np.intp)
        return np.asarray(self._masks & (barred | needed) == needed).nonzero()[0]

    def after(self, stage: int, state: State, committee: int) -> State | None:
        """The state once `committee` has served. None if that loses someone who is needed."""
        gone, ahead = state[0], len(self.stages.repeats) - stage - 1
        left = dict(state[1])
        running = []
        for c in self._members[committee].tolist():
            more = left.pop(c, self._limit[c]) - 1
            if more:
                running.append((c, min(more, ahead)))
            else:
                gone |= 1 << c
        for c in left:
            gone |= 1 << c
        return None if gone & self._awaited[stage] else (gone, tuple(running))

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


def gone_by(state: State, ahead: int) -> int:
    """Those who cannot serve `ahead` stages after the next one."""
    gone = state[0]
    for c, left in state[1]:
        if left <= ahead:
            gone |= 1 << c
    return gone
