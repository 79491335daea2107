"""Late-acceptance search: change a seat, repair what that breaks, and keep what is not worse."""

import random
from itertools import compress
from typing import Any

import sce_core as sce

from ..instance.objective import Objective
from .moves import Moves
from .rating import Raters
from .seating import Seating

# The most repairs that one change is given.
_REPAIRS = 6


class LateAcceptance:
    """Improves a legal seating. It only compares qualities, so any aggregator will do."""

    def __init__(self, seating: Seating, raters: Raters, rng: random.Random) -> None:
        self.seating = seating
        self.stages = stages = seating.stages
        self.problem = problem = stages.problem
        self.objective = Objective(stages, raters.denominator)
        self.raters = raters
        self.rng = rng
        self.mover = Moves(seating, raters, rng)
        self.committees = seating.committees()
        for stage, committee in enumerate(self.committees):
            raters.seat(stage, committee)
        self.guides = [raters[stage].guide(own) for stage, own in enumerate(self.committees)]
        self.merit = self._merit(self.guides)
        self.best, self.best_committees = self.merit, self.committees.copy()
        self.moves = 0
        self.move_cost = 15_000 + 200 * len(stages) + 500 * problem.size
        if problem.aggregator.kind in ("sum", "opaque"):
            self.move_cost += problem.terms * (300 + problem.terms // 2)

    @property
    def work(self) -> int:
        return self.raters.work + self.seating.work + self.mover.work + self.moves * self.move_cost

    def _merit(self, guides: list[sce.Number]) -> Any:
        """The quality on some scale, and then what breaks its ties."""
        points = [self.raters[stage].points(guide) for stage, guide in enumerate(guides)]
        aggregator = self.problem.aggregator
        guides = list(compress(guides, self.stages.counts))
        if aggregator.kind == "minimum":
            return min(compress(points, self.stages.counts)), sorted(guides)
        if aggregator.kind == "total":
            return self.objective.merit(points), sum(guides)
        return self.objective.merit(points), sorted(guides) if aggregator.monotone else []

    def _stage(self) -> int:
        """One to change. Unless the scores are only added up, the weakest matters most."""
        stage = self.rng.choice(self.stages.seated)
        if self.problem.aggregator.kind != "total" and self.rng.random() < 0.4:
            stage = min(self.stages.seated, key=self.guides.__getitem__)
        return stage

    def _propose(self) -> bool:
        """Change the seating at random, with a bias to good changes. False if it fails."""
        seating, rng = self.seating, self.rng
        stage = self._stage()
        if not self.stages.folded and rng.random() < 0.03:
            self.mover.reorder()
        else:
            self.mover.substitute(stage, rng.choice(self.committees[stage]))
        for _ in range(_REPAIRS):
            if seating.legal:
                return True
            self.mover.repair()
        return seating.legal

    def step(self, earlier: Any) -> None:
        """Try one change, and keep it if it is no worse than now or than `earlier`."""
        self.moves += 1
        seating = self.seating
        if self._propose():
            changed = {stage: seating.committee(stage) for stage in seating.touched}
            guides = self.guides.copy()
            for stage, committee in changed.items():
                guides[stage] = self.raters[stage].guide(committee)
            merit = self._merit(guides)
            if merit >= self.merit or merit >= earlier:
                for stage, committee in changed.items():
                    self.committees[stage] = committee
                    self.raters.seat(stage, committee)
                self.guides = guides
                self.merit = merit
                seating.keep()
                if merit > self.best:
                    self.best, self.best_committees = merit, self.committees.copy()
                return
        seating.undo()

    def improve(self, control: sce.Control, budget: float) -> sce.Series:
        """Search in rounds with ever longer memories, while they pay and the budget lasts."""
        problem = self.problem
        m = len(self.problem.election.candidates)
        seats = min(len(self.stages) * problem.size, m)
        patience = min(2 * seats * m, 4000 + 20 * seats)
        offer_cost = problem.terms * 2000 + seats * (10_000 + 10 * len(problem.election.weights))
        offered = self.best
        due = 0
        memory = 1
        fruitless = 0
        budget = budget + self.work
        while fruitless < 3 and self.work < budget and not control.stopped:
            idle = 0
            record = self.best
            history = [self._shaken() if memory > 1 else self.merit] * memory
            while idle < patience and self.work < budget and not control.stopped:
                slot = self.moves % memory
                before = self.merit
                self.step(history[slot])
                history[slot] = max(history[slot], self.merit)
                idle = 0 if self.merit != before else idle + 1
                if self.best > offered and self.work >= due:
                    control.offer(self.stages.series(self.best_committees))
                    offered = self.best
                    due = self.work + 10 * offer_cost
            fruitless = 0 if self.best > record else fruitless + 1
            memory = 10 if memory == 1 else 2 * memory
        return self.stages.series(self.best_committees)

    def _shaken(self) -> Any:
        """Accept a few changes whatever they cost, to leave a local optimum."""
        for _ in range(8):
            self.step(())
        return self.merit
