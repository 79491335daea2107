"""Any legal series, whatever its scores, or the proof that there is none."""

import itertools
from contextlib import suppress

import numpy as np

import sce_core as sce

from .. import local, milp
from ..shared.work import MILLISECOND
from .goal import Goal
from .incumbent import Incumbent
from .nodes import Node
from .pricing import Steps
from .setting import Setting
from .sources import Source, Summed
from .tree import Tree

# The turn from which `milp` takes turns too.
_SECOND_OPINION = 6


class Impossible(Exception):
    """No series is legal."""


def any_series(best: Incumbent, source: Source) -> Steps[None]:
    """Local search and the exact search take ever longer turns. Their work is the source's."""
    problem, stages = best.problem, best.stages
    zeros = np.zeros(len(problem.election.candidates), dtype=np.int64)
    blank, exact = Summed(problem, source.control, zeros, 1), None
    for turn in itertools.count():
        budget = 2**turn * MILLISECOND
        found = local.legal(problem, source.control, budget, turn)
        source.work += 2 * MILLISECOND + budget * (found.series is None)
        if found.series:
            best.consider(stages.committees(found.series))
        if best.committees:
            return
        if found.impossible:
            raise Impossible
        if turn >= _SECOND_OPINION:
            _ask_milp(problem, source.control, 2 * budget / 1e9)
        exact = exact or _exactly(Setting(problem, stages, blank), best)
        while blank.work < 10 * MILLISECOND + 2 * budget:
            before = blank.work
            next(exact, None)
            source.work += blank.work - before
            yield
            if best.committees:
                return


def _ask_milp(problem: sce.Problem, control: sce.Control, seconds: float) -> None:
    """Its cuts refute rows of whole numbers, such as couples in an odd committee, at once.

    Only a refutation is taken, so that the clock never decides which series is found.
    """
    with suppress(sce.TooLargeError):
        blank = local.blank(problem)
        if control.solve(blank, seconds=seconds, algorithm=milp.ALGORITHM).impossible:
            raise Impossible


def _exactly(setting: Setting, best: Incumbent) -> Steps[None]:
    goal = Goal.of(setting.stages)
    root, tree = Node.root(setting, goal), Tree(setting, goal, best.consider)
    yield from tree.search(root, lambda: None if best.committees else 0)
    if not best.committees:
        raise Impossible
