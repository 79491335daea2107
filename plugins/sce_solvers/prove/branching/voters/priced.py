"""The question under `util` at some prices for the voters, and the bound that it gives."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

import sce_core as sce

from ....instance.goal import Goal
from ....instance.multipliers import TOO_HEAVY, Surplus, reweighted
from ....instance.stages import Stages
from ....instance.utility import Linear
from ....instance.welfare import Welfare
from ....pricing.query import Columns
from ....shared.arrays import Ints1
from ....shared.work import UNLIMITED
from ..bounding import NodeSolver, result_of
from ..driver import setting_of
from ..nodes import Bound, Node


class Priced:
    """A series is worth at most its total here and the voters' `spare`, on the surplus's scale."""

    def __init__(self, welfare: Welfare, prices: Ints1, control: sce.Control) -> None:
        try:
            stages = Stages.of_terms(reweighted(welfare.problem, prices))
            self.setting = setting = setting_of(stages, control)
        except sce.TooLargeError as error:
            # Its numbers would be those of the reweighted ballots, which are not the user's.
            raise sce.TooLargeError(TOO_HEAVY) from error
        utility = Linear(setting.best.objective, setting.top)
        self.goal = Goal.of(setting.stages, utility)
        self.root = Node.root(setting, self.goal)
        self.surplus = Surplus(welfare, prices, utility.step)
        self.voters = voters = welfare.voters
        self.spare = int(self.surplus.most(voters.past, welfare.top - voters.past))
        self._solver = NodeSolver(setting, self.goal, utility.step, False)

    def quality(self, worth: int) -> Fraction:
        """One that no series of this worth exceeds, in thousandths so that it reads well."""
        return Fraction(math.ceil(worth / self.surplus.scale * 1000), 1000)

    def bound(self, known: Sequence[tuple[int, sce.Committee]]) -> Bound:
        """Start from these stages and committees, and report each bound on the way."""
        setting = self.setting
        columns = []
        for kind, pricer in enumerate(setting.pricers):
            own = {members for stage, members in known if setting.stages.kind[stage] == kind}
            members = np.array(sorted(own), dtype=np.int64).reshape(len(own), pricer.size)
            columns.append(pricer.rate(members) if members.size else Columns.none(pricer.size))
        self._solver.remember(columns)
        found = result_of(self._solver.bound(self.root, -UNLIMITED, True, self._report))
        assert found is not None
        self._report(found.limit)
        return found

    def _report(self, limit: int) -> None:
        self.setting.control.tighten(self.quality(limit + self.spare))

    def committees(self) -> list[tuple[int, sce.Committee]]:
        """Those of the programme's solution, with their stages."""
        stages, columns = self._solver.master.support()
        return list(zip(stages.tolist(), columns.committees(), strict=True))
