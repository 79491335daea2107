"""Sets the targets: down from the bound for a total, and by bisection for a minimum."""

import math
from fractions import Fraction

import numpy as np

import sce_core as sce

from ..shared.stages import Stages
from .menus import Implicit, Listed, Menu
from .runs import Runs
from .tree import Node, Tree

# Prices are whole numbers: up to _FINEST to a point of score, while totals stay within _ROOM.
_FINEST, _ROOM = 2**24, 2**56


class Driver:
    """Qualities are whole here: `point` times one of them is the real quality."""

    def __init__(
        self, problem: sce.Problem, control: sce.Control, start: sce.Series, searched: bool
    ) -> None:
        self.problem, self.control = problem, control
        self.stages = Stages.of(problem)
        self.runs = Runs(self.stages.rules)
        menu: Menu
        if searched and problem.form:
            menu, self.top = Implicit(problem.form, problem.size, control), problem.form.bound
            self.point = Fraction(1, problem.form.denominator)
        else:
            table = problem.table(control)
            menu = Listed(np.ascontiguousarray(table.committees.T, dtype=np.intp), table.values)
            self.top, self.point = int(table.values.max()), Fraction(1, table.denominator)
        prices = np.zeros(self.runs.shape[::-1], dtype=np.int64)
        self.root = Node(np.ones(len(self.runs), dtype=np.bool_), [menu] * len(self.stages), prices)
        self.best = int(problem.evaluate(start) / self.point)

    def _offer(self, committees: sce.Series) -> None:
        self.best = max(
            self.best, int(self.control.offer(self.stages.series(committees)) / self.point)
        )
        self.control.checkpoint()

    def _tighten(self, bound: int) -> None:
        self.control.tighten(max(bound, self.best) * self.point)
        self.control.checkpoint()

    def total(self) -> None:
        self._tighten(self.top * self.problem.terms)
        scale = min(max(1, _ROOM // (self.top * self.problem.terms * self.problem.size)), _FINEST)
        slopes = [scale * repeats for repeats in self.stages.repeats]
        tree = Tree(self.runs, self.problem.size, slopes, 0, self.top * max(slopes), self.control)

        def accept(committees: sce.Series) -> int:
            self._offer(committees)
            return (self.best + 1) * scale

        proof = tree.first_bound(
            self.root, (self.best + 1) * scale, lambda v: self._tighten(v // scale)
        )
        bound = proof.limit // scale
        # A high target leaves few committees in question, and failing it lowers the bound.
        step = max(1, (bound - self.best) // 16)
        while True:
            self._tighten(bound)
            target = max(bound + 1 - step, self.best + 1)
            node = tree.narrowed(self.root, proof, target * scale, tree.room)
            tree.search(node, target * scale, accept, math.inf)
            bound, step = target - 1, step + step // 2 + 1

    def minimum(self) -> None:
        bound, nodes = self.top, 1
        while True:
            self._tighten(bound)
            # A level that is not settled within the allowance of nodes is passed over.
            high = bound
            while self.best < high:
                level = (self.best + high + 1) // 2
                if self._refutes(level, nodes):
                    self._tighten(bound := level - 1)
                if self.best < level:
                    high = level - 1
            nodes *= 8

    def _refutes(self, level: int, nodes: int) -> bool:
        """Look for a series whose scores all reach the level. True if there is none."""
        tree = Tree(
            self.runs, self.problem.size, [0] * len(self.stages), level, 2**20, self.control
        )

        def accept(committees: sce.Series) -> int | None:
            self._offer(committees)
            return None if self.best >= level else 0

        proof = tree.first_bound(self.root, 0)
        return proof.limit < 0 or tree.search(
            tree.narrowed(self.root, proof, 0, tree.room // 10), 0, accept, nodes
        )
