"""Local search under an aggregator over voters, where a seat is worth more to the worse off."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from ..instance.stages import Stages
from ..instance.welfare import Welfare
from ..shared.arrays import Ints1
from .rating import Raters, SortingRater
from .search import LateAcceptance


class VoterRaters(Raters):
    """They share what each bloc gets from each stage, as it stands."""

    def __init__(self, stages: Stages, control: sce.Control) -> None:
        self.control = control
        self.welfare = Welfare(stages.problem)
        self.voters = voters = stages.problem.voters
        self.parts = [np.zeros_like(voters.past)] * len(stages)
        self.satisfaction = voters.past.copy()
        self._matrices: dict[int, NDArray[np.float32]] = {}
        self._by_kind = self._by_stage = [_VoterRater(self, stage) for stage in range(len(stages))]
        self.denominator = voters.denominator

    def seat(self, stage: int, committee: sce.Committee) -> None:
        part = self.voters.part(stage, committee)
        self.satisfaction += part - self.parts[stage]
        self.parts[stage] = part

    def matrix(self, stage: int) -> NDArray[np.float32]:
        """By candidate and bloc, the approval or the value."""
        voters = self.voters
        values = voters.election.approvals if voters.kind == "thiele" else voters.values[stage]
        assert values is not None
        if id(values) not in self._matrices:
            self._matrices[id(values)] = np.ascontiguousarray(values[voters.ballots].T, np.float32)
        return self._matrices[id(values)]


class _VoterRater(SortingRater):
    """Its guide is what each bloc gets."""

    def __init__(self, shared: VoterRaters, stage: int) -> None:
        super().__init__()
        self.shared = shared
        self.stage = stage

    def guide(self, committee: sce.Committee) -> Any:
        voters = self.shared.voters
        self.work += 15_000 + len(voters.weights) * (len(committee) + 15)
        return voters.part(self.stage, committee)

    def extend(self, base: sce.Committee) -> tuple[int, NDArray[Any]]:
        shared, stage = self.shared, self.stage
        voters, matrix = shared.voters, shared.matrix(stage)
        shared.control.checkpoint()
        own = self.guide(base)
        slopes = shared.welfare.slopes(shared.satisfaction - shared.parts[stage] + own)
        slopes *= voters.weights * voters.present[stage]
        if (points := voters.values[stage]) is not None and voters.kind == "thiele":
            slopes *= np.append(points, 0)[matrix[list(base)].sum(axis=0).astype(np.intp)]
        elif voters.kind == "best-member":
            matrix = np.maximum(matrix, own.astype(np.float32))
            self.work += matrix.size // 2
        self.work += 30_000 + 30 * len(own) + matrix.size // 3
        # BLAS would add up in an order that depends on its threads.
        return 0, np.einsum("cv,v->c", matrix, slopes.astype(np.float32))


class VoterSearch(LateAcceptance):
    raters: VoterRaters

    def _merit(self, guides: list[Any]) -> Any:
        satisfaction: Ints1 = sum(guides, self.raters.voters.past)
        self.mover.work += len(satisfaction) * (40 + len(guides))
        return self.raters.welfare.merit(satisfaction)

    def _stage(self) -> int:
        return self.rng.choice(self.stages.seated)
