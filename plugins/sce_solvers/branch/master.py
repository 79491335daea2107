"""The master programme: it mixes committees for each stage, within cuts that stand for tenure.

Where a score sums over members, it mixes legal rows for each candidate instead.
Its solution guides the branching and its duals become prices. No proof rests on it.
"""

import numpy as np

from ..shared.arrays import Bools1, Bools3, Floats1, Floats2, Ints1, Ints2
from ..shared.committees.query import Columns
from ..shared.work import MILLISECOND
from .forms import MOST_ROWS
from .goal import Goal
from .kernels import simplex
from .kernels.climbing import Market
from .kernels.columns import Model
from .kernels.generation import generate
from .kernels.paths import charge
from .kernels.records import MASS, Aim, Lists, Prices
from .setting import Setting
from .sources import Summed

# Cuts that no longer lower the value only seek a solution, which the enumeration finds sooner.
_STALLS = 3
_FINE, _FLAT_UNIT = 100.0, 2.0**40


def _given_rows(setting: Setting, aim: Aim) -> tuple[Ints1, Ints1, Floats1, Floats1]:
    """Lengths, features, coefficients and sides: for the stages, the rows, and the levels."""
    count, m, longest = setting.count, setting.m, float(aim.repeats.max())
    planes, rows, features, values, norms = setting.features
    # The features that follow the cells, by levels reached and stage.
    grid = planes * count * m + np.arange((len(aim.levels) + 1) * count).reshape(-1, count)
    filled = grid.T if setting.whole else np.arange(count * m).reshape(count, m)
    picks = np.full(count, 1 if setting.whole else setting.problem.size)
    blocks = [
        (np.full(count, filled.shape[1]), filled.ravel(), np.ones(filled.size), picks),
        (np.bincount(rows, minlength=len(norms)), features, values, setting.sides.most / norms),
    ]
    for j in range(len(aim.levels)):
        part, side = grid[j + 1 :].ravel(), -aim.counts[j : j + 1] / longest
        blocks.append((np.array([len(part)]), part, -aim.repeats[part % count] / longest, side))
    if not setting.whole:
        # Each candidate has at most one row, and some must have one.
        signs, own = np.repeat([1.0, -1.0], m), planes * count * m + np.arange(2 * m) % m
        blocks.append((np.ones(2 * m, dtype=np.int64), own, signs, signs))
    lengths, features, values, most = map(np.concatenate, zip(*blocks, strict=True))
    return lengths, features, values, most


class Master:
    """It serves every goal with the same weights and counts. `step` is a value that matters."""

    def __init__(self, setting: Setting, goal: Goal, step: int) -> None:
        self.setting, self.goal, aim = setting, goal, goal.aim
        count, m, top, planes = setting.count, setting.m, setting.source.top, setting.features[0]
        lengths, features, values, most = _given_rows(setting, aim)
        first = np.concatenate([[0], lengths.cumsum()])
        length = setting.problem.size if setting.whole else min(planes, 2) * count
        self._norms = np.concatenate([setting.features[4], [aim.repeats.max()] * len(aim.levels)])
        height = max(min(len(most) + 2 * m * planes * count * setting.whole, MOST_ROWS), count + 50)
        setting.control.reserve(8 * height * (height + 2 * planes * count), "The linear programme")
        feature = np.empty(first[-1] + height * planes * count, dtype=np.int64)
        coefficient = np.empty(len(feature))
        feature[: first[-1]], coefficient[: first[-1]] = features, values
        width = 6 * height + 200
        self._lp = simplex.Programme(
            np.zeros(5, dtype=np.int64),
            np.empty((height, height)),
            np.empty((6, height), dtype=np.int64),
            np.empty((6, height)),
            feature,
            coefficient,
            np.empty((width, length + 4), dtype=np.int64),
            np.empty((2, width + 2 * height), dtype=np.int64),
            np.empty((4, width + 2 * height)),
            np.zeros(
                planes * m * count + 1 + ((len(aim.levels) + 1) * count if setting.whole else m)
            ),
        )
        self._usage = np.zeros(len(self._lp.spread))
        lowest, highest = goal.worth(np.array([0, top])).tolist()
        unit, fine, noise = _FLAT_UNIT, 1.0, 0.0
        if not goal.flat:
            unit, fine = float(max(highest - lowest, 1) * int(aim.weights.max())), _FINE
            noise = min(max(0.01 * step / (unit * count * setting.problem.size), 1e-9), 1e-6)
        highest *= setting.whole
        units = highest, unit, fine, noise
        self._model = Model(
            first,
            most,
            setting.templates,
            planes,
            setting.whole,
            *units,
            goal.flat,
            10**9 if goal.flat or not setting.whole else _STALLS,
        )
        self.added, self.fined = 0, True

    @property
    def work(self) -> int:
        return int(self._lp.counts.item(simplex.WORK))

    def solve(self, cells: Bools3, tables: tuple[Lists, Lists]) -> bool:
        """Work on it for a while, with the committees of two tables. True once it is solved."""
        setting, lp = self.setting, self._lp
        before = self.work
        ended, added, fined = generate(
            *(lp, self._model, setting.graph, self.goal.aim, cells, tables),
            *(20 * MILLISECOND, setting.control.flag, self._usage),
        )
        self.added, self.fined = self.added + added, fined > 1e-6
        setting.spend(50_000 + self.work - before)
        return ended

    @property
    def serving(self) -> Floats2:
        """By stage and candidate, the share of the solution that holds the cell."""
        return self._usage[: self.setting.count * self.setting.m].reshape(self.setting.count, -1)

    def support(self) -> tuple[Ints1, Columns]:
        """The committees in the solution, from the greatest share down, and their stages."""
        lp = self._lp
        shares = lp.sides[simplex.VALUE, : lp.counts[simplex.HEIGHT]]
        order = (-shares).argsort(kind="stable")[: np.count_nonzero(shares > 1e-4)]
        basic = lp.rows[simplex.BASIC, order]
        columns = lp.columns[basic[basic < len(lp.columns)]]
        columns = columns[columns[:, simplex.STAGE] >= 0]
        members = columns[:, : simplex.STAGE - 1] % self.setting.m
        return columns[:, simplex.STAGE], Columns(members, columns[:, simplex.SCORE])

    def _duals(self) -> tuple[Floats2, Floats2]:
        """What a seat costs, and what a committee must beat by the levels that it reaches."""
        count, cells = self.setting.count, self.setting.count * self.setting.m
        hurdles = self._lp.spread[self._model.planes * cells : -1].reshape(-1, count).T
        return self._lp.spread[:cells].reshape(count, -1), hurdles

    def market(self, stages: Bools1) -> tuple[Market, Ints2]:
        """The duals for a climb, and where to start one in each of these stages."""
        goal, model, (seats, hurdles) = self.goal, self._model, self._duals()
        curve = goal.curve and goal.curve.query(goal.aim.weights).curve
        lines = np.array(curve.lines if curve else [[1, 0]], dtype=np.float64)
        lines[:, 1] -= model.highest
        at, columns = self.support()
        bare = np.flatnonzero(stages & (np.bincount(at, minlength=len(stages)) == 0))
        starts = np.full((len(at) + len(bare), columns.members.shape[1] + 1), -1)
        starts[: len(at), :-1], starts[: len(at), -1], starts[len(at) :, -1] = (
            columns.members,
            at,
            bare,
        )
        hurdles = np.add(hurdles, 2 * model.noise, order="C")
        aim = goal.aim
        market = Market(lines, aim.weights / model.unit, aim.floors, aim.levels, seats, hurdles)
        return market, starts[stages[starts[:, -1]]][: 4 * len(stages)]

    def prices(self) -> tuple[Prices, Ints1]:
        """The duals in whole numbers, and for each stage a value just above its best column's."""
        setting, lp, model, aim = self.setting, self._lp, self._model, self.goal.aim
        count, unit, source = setting.count, model.unit, setting.source
        if isinstance(source, Summed):
            # Every seat of a stage is then worth the same to its committee.
            hurdles = lp.sides[simplex.DUAL, :count, None]
            seats = np.outer(aim.weights / unit, source.members.scores) - hurdles
        else:
            seats, hurdles = self._duals()
        duals, mass = np.zeros(len(self._norms)), 0.0
        if len(duals):
            origins = lp.rows[simplex.ORIGIN, : lp.counts[simplex.HEIGHT]]
            given = np.flatnonzero((origins >= count) & (origins < count + len(duals)))
            duals[origins[given] - count] = lp.sides[simplex.DUAL, given]
            # Premise: a row's multiplier is never below 0.
            duals = np.maximum(duals, 0) / self._norms
            mass = 4 * duals @ np.append(setting.sizes, [aim.repeats.sum()] * len(aim.levels))
        sizes = np.abs(seats)
        mass = max(mass, 2 * sizes.sum(), 4 * setting.problem.size * sizes.max())
        if not np.isfinite(mass + hurdles.sum() + duals.sum()):
            return setting.free(len(aim.levels)), np.zeros(count, dtype=np.int64)
        # Any prices are valid, and these stay within the kernels' range.
        unit = min(unit, MASS / max(mass, 1e-9))
        prices = setting.free(len(aim.levels))._replace(
            seats=np.rint(seats * unit).astype(np.int64)
        )
        if duals.any():
            whole, rows = (duals * unit).astype(np.int64), len(setting.sides.most)
            charges = np.zeros_like(prices.charges)
            constant = charge(setting.sides, whole[:rows], charges) - int(whole[rows:] @ aim.counts)
            prices.bonuses[:, 1:] = np.outer(aim.repeats, whole[rows:].cumsum())
            prices = prices._replace(charges=charges, constant=constant)
        above = ((hurdles[:, 0] + 1e-13) * unit).clip(-MASS, MASS).astype(np.int64)
        return prices, above + aim.weights * model.highest + setting.problem.size
