"""One run of the compiled annealing, from the best series."""

import numpy as np

from .goal import Goal
from .incumbent import Incumbent
from .kernels.annealing import Merit, anneal
from .setting import Setting
from .sources import Submodular

# Runs take these in turn: the first temperature, and the softness of a minimum.
_HEATS, _WIDTHS = (0.15, 0.05, 0.3), (0.02, 0.005)


def anneal_once(
    setting: Setting, source: Submodular, best: Incumbent, goal: Goal, turn: int, budget: int
) -> None:
    """A goal with no worth stands for a minimum."""
    scorer, curve = source.searcher.scorer, goal.curve and goal.curve.query(goal.aim.weights).curve
    merit = Merit(
        np.array(curve.lines if curve else [[1, 0]], dtype=np.float64),
        goal.aim.weights.astype(np.float64),
        goal.flat * _WIDTHS[turn % len(_WIDTHS)] * max(float(best.scores.mean()), 1),
        np.argsort(-scorer.singles, kind="stable"),
        source.size * (10 + 2 * scorer.toll),
    )
    states, members = scorer.states(1), np.array(best.committees)
    rules, run = (setting.sides, source.searcher.rows), (turn, budget, _HEATS[turn % len(_HEATS)])
    scoring = scorer.packed, states.ctypes.data
    anneal(*scoring, setting.graph, setting.cells, rules, merit, run, source.control.flag, members)
    best.consider([tuple(sorted(committee)) for committee in members.tolist()])
    setting.spend(3 * budget // 2)
