"""Shares the work between the proof and the search for better series, by counted effort."""

import itertools
from contextlib import closing

import numpy as np

import sce_core as sce

from ... import local, milp
from ...improve.incumbent import Incumbent
from ...instance.objective import Objective
from ...instance.relaxed import FoldedBound
from ...instance.stages import Stages, vacant
from ...pricing.choosing import pricer_of
from ...pricing.implicit import Implicit
from ...pricing.listed import Listed
from ...shared.tuning import BRANCHING
from ...shared.work import MILLISECOND, Beside
from .beam.turns import Beam
from .bounding import Steps
from .feasible import Impossible, any_series
from .forms import way_of
from .levels import Levels
from .setting import Setting
from .totals import Totals


def solve(stages: Stages, control: sce.Control) -> sce.Outcome:
    problem = stages.problem
    setting = setting_of(stages.by_rules(), control)
    best = setting.best
    if control.known and not stages.folded:
        best.consider(control.known)
    try:
        # Leaving this block may raise the stop flag, so all searching is done inside it.
        with FoldedBound(stages, control) as fold, Beside(control) as compact:
            if setting.top and any(best.objective.weights):
                _optimise(setting, fold, compact)
            if not best.chain and (problem.quality is None or not _above_zero(problem)):
                for _ in any_series(setting):
                    continue
    except Impossible:
        return sce.Outcome(impossible=True)
    if problem.quality is not None:
        # A series that reaches the quality would have ended the search.
        return sce.Outcome(proved=True)
    return sce.Outcome(best.series, proved=True)


def _above_zero(problem: sce.Problem) -> bool:
    return bool(problem.quality > problem.aggregate([0 for size in problem.sizes if size]))


def setting_of(stages: Stages, control: sce.Control) -> Setting:
    forms = stages.forms
    ways = {way_of(stages.problem, form) for form in forms}
    if not forms or "tabled" in ways:
        tables = stages.tables(control)
        rules = [*map(stages.rows_of, range(len(stages.kinds))), []]
        listed = [Listed(table, own, control) for table, own in zip(tables, rules, strict=False)]
        return Setting(Incumbent(Objective(stages, tables[0].denominator), listed, control))
    everyone = np.arange(len(stages.problem.election.candidates))
    pricers = [
        pricer_of(form, everyone, own.size, stages.rows_of(kind), control)
        for kind, (own, form) in enumerate(zip(stages.kinds, forms, strict=True))
    ]
    if len(stages.seated) < len(stages):
        pricers.append(Listed(vacant(), [], control))
    values = None
    if ways == {"summed"}:
        values = np.array([*(form.values for form in forms), 0 * everyone])[list(stages.kind)]
    return Setting(Incumbent(Objective(stages, forms[0].denominator), pricers, control), values)


def _optimise(setting: Setting, fold: FoldedBound, compact: Beside) -> None:
    """Return once no series is left that is better than the best and good enough."""
    best = setting.best
    method = Levels(setting) if best.objective.by_levels else Totals(setting)
    # Other series are mostly proved before the beam could help.
    soon = BRANCHING.head_start if _is_rota(method) else BRANCHING.beam_start
    # On a long rota, the beam makes better use of the second thread.
    races = not _is_rota(method) or setting.count <= BRANCHING.board
    with closing(Beam(setting).steps(method.quest)) as beam:
        for _ in turns(method):
            if setting.whole and method.prices and setting.work > soon:
                next(beam, None)
            if setting.whole and setting.work > BRANCHING.fold and fold.impossible():
                raise Impossible
            if races and setting.work > BRANCHING.race and not compact.job:
                compact.start(lambda: _compact_bound(setting))


def _is_rota(method: Levels | Totals) -> bool:
    """Is the series pooled, with returns? The beam then finds better series than the help does."""
    return bool(method.pooling and method.pooling.guides)


def _compact_bound(setting: Setting) -> sce.Outcome:
    """HiGHS's cuts can close a small model. Its series is left, so no race decides a tie."""
    problem, control = setting.problem, setting.control
    small = setting.count * setting.m * len(problem.election.weights) <= BRANCHING.compact
    return milp.aside(problem, control) if small and control.threads > 1 else sce.Outcome()


def turns(method: Levels | Totals) -> Steps[None]:
    """The steps of the proof, with those of the help in between."""
    setting = method.setting
    best = setting.best
    helper = _help(method)
    head_start = BRANCHING.head_start
    rota = _is_rota(method)
    spent = gained = 0
    for _ in method.prove():
        yield
        # The longer the help goes without a better series, the smaller its share.
        patient = rota and setting.work < BRANCHING.beam_start
        share = 0.1 + (0 if patient else 0.5) * (gained + head_start) / (spent + head_start)
        while spent < (share if best.chain or patient else 1) * (setting.work - spent - head_start):
            before = setting.work
            changes = best.changes
            next(helper)
            spent += setting.work - before + 1000
            gained = spent if best.changes > changes else gained
            yield


def _help(method: Levels | Totals) -> Steps[None]:
    """Annealing and exact searches near the best series take ever longer turns."""
    setting = method.setting
    best = setting.best
    if not best.chain:
        yield from any_series(setting)
    exact = method.improve()
    length = MILLISECOND
    for turn in itertools.count():
        length = min(2 * length, BRANCHING.longest_annealing)
        if isinstance(pricer := setting.pricers[0], Listed):
            if turn == 6 and (series := local.start(best.stages, best.control).series):
                best.consider(best.stages.committees(series))
        # Where annealing would follow a stand-in, or no committees are needed, dives do better.
        elif turn % 4 == 3 or (setting.whole and isinstance(pricer, Implicit)):
            best.improve(method.annealing_goal(), length)
            setting.spend(3 * length // 2)
        yield
        until = setting.work + length // 2
        while setting.work < until:
            yield next(exact)
