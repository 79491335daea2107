"""Shares the work between the proof and the search for better series, by counted effort."""

import itertools

import sce_core as sce

from .. import local
from ..shared.relaxed import FoldedBound
from ..shared.stages import Stages
from ..shared.work import MILLISECOND
from .annealing import anneal_once
from .feasible import Impossible, any_series
from .forms import source_kind, term_weights
from .incumbent import Incumbent
from .levels import Levels
from .pricing import Steps
from .setting import Setting
from .sources import Source, Submodular, Summed, Tabled, WorstVoter
from .totals import Totals

# The work that the proof has to itself at first, and that after which the fold is asked for help.
_HEAD_START, _FOLD = 15 * MILLISECOND, 150 * MILLISECOND
# The longest single run of annealing.
_LONGEST = 320 * MILLISECOND


def solve(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    stages = Stages.of(problem)
    source = _source(problem, control, len(stages))
    best = Incumbent(problem, stages, source)
    try:
        # Leaving this block may raise the stop flag, so all searching is done inside it.
        with FoldedBound(problem, control) as fold:
            if source.top and any(term_weights(problem, stages.repeats)):
                _optimise(Setting(problem, stages, source), best, fold)
            if not best.committees and (problem.quality is None or not _above_zero(problem)):
                for _ in any_series(best, source):
                    continue
    except Impossible:
        return sce.Outcome(impossible=True)
    if problem.quality is not None:
        # A series that reaches the quality would have ended the search.
        return sce.Outcome(proved=True)
    return sce.Outcome(best.offered, proved=True)


def _above_zero(problem: sce.Problem) -> bool:
    return bool(problem.quality > problem.aggregate([0] * problem.terms))


def _source(problem: sce.Problem, control: sce.Control, count: int) -> Source:
    form, kind = problem.form, source_kind(problem)
    if form is None or kind == "tabled":
        return Tabled(problem, control)
    if kind == "summed":
        return Summed(problem, control, form.values, form.denominator)
    return (WorstVoter if kind == "worst-voter" else Submodular)(problem, control, form, count)


def _optimise(setting: Setting, best: Incumbent, fold: FoldedBound) -> None:
    """Return once no series is left that is better than the best and good enough."""
    problem, source, form = setting.problem, setting.source, setting.problem.aggregator.form
    by_levels = problem.aggregator.kind == "minimum" or (form and form.kind == "leximin")
    method = Levels(setting, best) if by_levels else Totals(setting, best)
    helper, spent, gained = _help(method), 0, 0
    for _ in method.prove():
        if setting.whole and source.work > _FOLD and fold.impossible():
            raise Impossible
        # The longer the help goes without a better series, the smaller its share.
        share = 0.1 + 0.5 * (gained + _HEAD_START) / (spent + _HEAD_START)
        while spent < (share if best.committees else 1) * (source.work - spent - _HEAD_START):
            before, changes = source.work, best.changes
            next(helper)
            spent += source.work - before + 1000
            gained = spent if best.changes > changes else gained


def _help(method: Levels | Totals) -> Steps[None]:
    best, source = method.best, method.setting.source
    if not best.committees:
        yield from any_series(best, source)
    exact, length = method.improve(), MILLISECOND
    for turn in itertools.count():
        length = min(2 * length, _LONGEST)
        if isinstance(source, Submodular) and source.level is None:
            anneal_once(method.setting, source, best, method.goal, turn, length)
        elif turn == 6 and (series := local.start(best.problem, source.control).series):
            best.consider(best.stages.committees(series))
        yield
        until = source.work + length // 2
        while source.work < until:
            yield next(exact)
