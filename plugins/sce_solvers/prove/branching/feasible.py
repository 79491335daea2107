"""Any legal series, whatever its scores, or the proof that there is none."""

import itertools
from contextlib import suppress

import sce_core as sce

from ... import local, milp
from ...instance.goal import Goal
from ...shared.work import MILLISECOND
from .bounding import Steps
from .nodes import Node
from .setting import Setting
from .tree import Tree

# The turn from which `milp` takes turns too.
_SECOND_OPINION = 6


class Impossible(Exception):
    """No series is legal."""


def any_series(setting: Setting) -> Steps[None]:
    """Local search and the exact search take ever longer turns. Their work is the setting's."""
    best = setting.best
    stages = best.stages
    blank = Setting(best, setting.no_charges[0])
    exact = _exactly(blank)
    for turn in itertools.count():
        budget = 2**turn * MILLISECOND
        found = local.legal(stages, best.control, budget, turn)
        setting.work += 2 * MILLISECOND + budget * (found.series is None)
        if found.series:
            best.consider(stages.committees(found.series))
        if best.chain:
            return
        if found.impossible:
            raise Impossible
        if turn >= _SECOND_OPINION:
            _ask_milp(stages.problem, best.control, 2 * budget / 1e9)
        while blank.work < 10 * MILLISECOND + 2 * budget:
            before = blank.work
            next(exact, None)
            setting.work += blank.work - before
            yield
            if best.chain:
                return


def _ask_milp(problem: sce.Problem, control: sce.Control, seconds: float) -> None:
    """Its cuts refute rows of whole numbers, such as couples in an odd committee, at once.

    Only a refutation is taken, so that the clock never decides which series is found.
    """
    with suppress(sce.TooLargeError):
        blank = local.blank(problem)
        if control.solve(blank, seconds=seconds, algorithm=milp.ALGORITHM).impossible:
            raise Impossible


def _exactly(setting: Setting) -> Steps[None]:
    best = setting.best
    goal = Goal.of(setting.stages)
    root = Node.root(setting, goal)
    tree = Tree(setting, goal, best.consider)
    yield from tree.search(root, lambda: None if best.chain else 0)
    if not best.chain:
        raise Impossible
