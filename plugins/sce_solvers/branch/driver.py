"""Shares the work between the proof and the search for better series, by counted effort."""

import numpy as np

import sce_core as sce

from .. import local
from ..shared.committees.query import Columns
from ..shared.relaxed import use_relaxation
from ..shared.stages import Stages
from ..shared.work import MILLISECOND
from .forms import source_kind
from .goal import Goal
from .incumbent import Incumbent
from .levels import Levels
from .nodes import Node
from .pricing import Steps
from .setting import Setting
from .sources import Source, Submodular, Summed, Tabled, WorstVoter
from .totals import Totals, term_weights
from .tree import Tree

# The work that the proof has to itself at first, and that after which the fold is asked for help.
_HEAD_START, _FOLD = 30 * MILLISECOND, 150 * MILLISECOND


class _Impossible(Exception):
    pass


def solve(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    stages = Stages.of(problem)
    source = _source(problem, control, len(stages))
    best = Incumbent(problem, stages, source)
    try:
        if source.top and any(term_weights(problem, stages.repeats)):
            _optimise(Setting(problem, stages, source), best)
        if not best.committees and (problem.quality is None or not _above_zero(problem)):
            for _ in _any_series(best, source):
                continue
    except _Impossible:
        return sce.Outcome(impossible=True)
    if problem.quality is not None:
        # A series that reaches the quality would have ended the search.
        return sce.Outcome(proved=True)
    return sce.Outcome(stages.series(best.committees), proved=True)


def _above_zero(problem: sce.Problem) -> bool:
    return bool(problem.quality > problem.aggregate([0] * problem.terms))


def _source(problem: sce.Problem, control: sce.Control, count: int) -> Source:
    form, kind = problem.form, source_kind(problem)
    if form is None or kind == "tabled":
        return Tabled(problem, control)
    if kind == "summed":
        return Summed(problem, control, form.values, form.denominator)
    return (WorstVoter if kind == "worst-voter" else Submodular)(problem, control, form, count)


def _any_series(best: Incumbent, source: Source) -> Steps[None]:
    """Find a legal series, whatever its scores, or raise _Impossible."""
    problem, stages = best.problem, best.stages
    zeros = np.zeros(len(problem.election.candidates), dtype=np.int64)
    blank = Summed(problem, source.control, zeros, 1)
    setting, goal = Setting(problem, stages, blank), Goal.of(stages)
    tree = Tree(setting, goal, best.consider)
    for _ in tree.search(Node.root(setting, goal), lambda: None if best.committees else 0):
        source.work, blank.work = source.work + blank.work, 0
        yield
    if not best.committees:
        raise _Impossible


def _optimise(setting: Setting, best: Incumbent) -> None:
    """Return once no series is left that is better than the best and good enough."""
    problem, source, form = setting.problem, setting.source, setting.problem.aggregator.form
    by_levels = problem.aggregator.kind == "minimum" or (form and form.kind == "leximin")
    method = Levels(setting, best) if by_levels else Totals(setting, best)
    helper, spent, gained, asked = _help(method), 0, 0, False
    for _ in method.prove():
        if not asked and source.work > _FOLD:
            asked = True
            _ask_the_fold(method)
        # The longer the help goes without a better series, the smaller its share.
        share = 1 if not best.committees else 0.15 + 0.85 * (gained + _FOLD) / (spent + _FOLD)
        while spent < share * (source.work - spent - _HEAD_START):
            before, changes = source.work, best.changes
            next(helper)
            spent += source.work - before + 1000
            gained = spent if best.changes > changes else gained


def _help(method: Levels | Totals) -> Steps[None]:
    best, source = method.best, method.setting.source
    if not best.committees:
        start = local.start(best.problem, source.control, share=0)
        if start.impossible:
            raise _Impossible
        if start.series:
            best.consider(best.stages.committees(start.series))
    if not best.committees:
        yield from _any_series(best, source)
    yield from method.improve()


def _ask_the_fold(method: Levels | Totals) -> None:
    best, control = method.best, method.setting.control
    if not method.setting.whole:
        return
    found, fitted = use_relaxation(best.problem, control, control.remaining / 4)
    if found.impossible:
        raise _Impossible
    if fitted:
        best.consider(best.stages.committees(fitted))
    if found.series:
        committees = sorted(set(map(tuple, found.series)))
        method.prover.pricer.remember(Columns(np.array(committees), best.whole(committees)))
    if found.bound is not None:
        method.relax(found.bound)
