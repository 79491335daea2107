"""The master programme: it mixes committees for each stage, within cuts that stand for tenure.

Where a score sums over members, it mixes legal rows for each candidate instead.
Its solution guides the branching and its duals become prices. No proof rests on it.
"""

import numpy as np

from ...instance.aim import Aim
from ...instance.goal import Goal
from ...pricing.kernels.climbing import Duals
from ...pricing.query import Columns
from ...shared.arrays import Bools1, Bools3, Floats1, Floats2, Ints1, Ints2
from ...shared.work import MILLISECOND
from .forms import MOST_ROWS
from .kernels import simplex
from .kernels.columns import Layout
from .kernels.generation import generate
from .kernels.paths import charge
from .kernels.records import MASS, Lists, Prices
from .setting import Setting

# Cuts that no longer lower the value only seek a solution, which the enumeration finds sooner.
_STALLS = 3
_PENALTY = 100.0
_FLAT_UNIT = 2.0**40


def _given_rows(setting: Setting, aim: Aim) -> tuple[Ints1, Ints1, Floats1, Floats1]:
    """Lengths, features, coefficients and sides: for the stages, the rows, and the levels."""
    count = setting.count
    m = setting.m
    longest = float(aim.repeats.max())
    planes, rows, features, values, norms = setting.features
    # The features that follow the cells, by levels reached and stage.
    grid = planes * count * m + np.arange((len(aim.levels) + 1) * count).reshape(-1, count)
    filled = grid.T if setting.whole else np.arange(count * m).reshape(count, m)
    picks = np.ones(count) if setting.whole else aim.sizes
    blocks = [
        (np.full(count, filled.shape[1]), filled.ravel(), np.ones(filled.size), picks),
        (np.bincount(rows, minlength=len(norms)), features, values, setting.sides.most / norms),
    ]
    for j in range(len(aim.levels)):
        part = grid[j + 1 :].ravel()
        side = -aim.counts[j : j + 1] / longest
        blocks.append((np.array([len(part)]), part, -aim.repeats[part % count] / longest, side))
    if not setting.whole:
        # Each candidate has at most one row, and some must have one.
        signs = np.repeat([1.0, -1.0], m)
        own = planes * count * m + np.arange(2 * m) % m
        blocks.append((np.ones(2 * m, dtype=np.int64), own, signs, signs))
    lengths, features, values, most = map(np.concatenate, zip(*blocks, strict=True))
    return lengths, features, values, most


class Master:
    """It serves every goal with the same weights and counts. `step` is a value that matters."""

    def __init__(self, setting: Setting, goal: Goal, step: int) -> None:
        self.setting = setting
        self.goal = goal
        aim = goal.aim
        count = setting.count
        m = setting.m
        top = setting.top
        planes = setting.features[0]
        lengths, features, values, most = _given_rows(setting, aim)
        first = np.concatenate([[0], lengths.cumsum()])
        length = setting.size if setting.whole else min(planes, 2) * count
        self._norms = np.concatenate([setting.features[4], [aim.repeats.max()] * len(aim.levels)])
        height = max(min(len(most) + 2 * m * planes * count * setting.whole, MOST_ROWS), count + 50)
        setting.control.reserve(8 * height * (height + 2 * planes * count), "The linear programme")
        feature = np.empty(first[-1] + height * planes * count, dtype=np.int64)
        coefficient = np.empty(len(feature))
        feature[: first[-1]], coefficient[: first[-1]] = features, values
        width = 6 * height + 200
        self._lp = simplex.Tableau(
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
        unit = _FLAT_UNIT
        penalty = 1.0
        noise = 0.0
        if not goal.flat:
            unit = float(max(highest - lowest, 1) * int(aim.weights.max()))
            penalty = _PENALTY
            noise = min(max(0.01 * step / (unit * count * setting.size), 1e-9), 1e-6)
        highest *= setting.whole
        self.layout = Layout(
            first,
            most,
            setting.templates,
            planes,
            setting.whole,
            worths=setting.worths(goal),
            highest=highest,
            unit=unit,
            penalty=penalty,
            noise=noise,
            flat=goal.flat,
            stalls=10**9 if goal.flat or not setting.whole else _STALLS,
        )
        self.added = 0
        self.broken = True

    @property
    def work(self) -> int:
        return int(self._lp.counts.item(simplex.WORK))

    def solve(self, cells: Bools3, tables: tuple[Lists, Lists]) -> bool:
        """Work on it for a while, with the committees of two tables. True once it is solved."""
        setting, lp = self.setting, self._lp
        before = self.work
        ended, added, excess = generate(
            *(lp, self.layout, setting.graph, self.goal.aim, cells, tables),
            *(20 * MILLISECOND, setting.control.flag, self._usage),
        )
        self.added = self.added + added
        self.broken = excess > 1e-6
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
        features = columns[:, : simplex.STAGE - 1]
        members = np.where(features < len(lp.spread) - 1, features % self.setting.m, -1)
        return columns[:, simplex.STAGE], Columns(members, columns[:, simplex.SCORE])

    def duals(self) -> tuple[Floats2, Floats2]:
        """What a seat costs, and what a committee must beat by the levels that it reaches."""
        count = self.setting.count
        cells = self.setting.count * self.setting.m
        thresholds = self._lp.spread[self.layout.planes * cells : -1].reshape(-1, count).T
        return self._lp.spread[:cells].reshape(count, -1), thresholds

    def climb_from(self, stages: Bools1) -> tuple[Duals, Ints2]:
        """The duals for a climb, and where to start one in each of these stages."""
        aim = self.goal.aim
        layout = self.layout
        seats, thresholds = self.duals()
        weights = aim.weights / layout.unit
        margins = 2 * layout.noise + weights[:, None] * layout.highest
        thresholds = np.add(thresholds, margins, order="C")
        duals = Duals(self.goal.lines, weights, aim.floors, aim.levels, seats, thresholds)
        at, columns = self.support()
        bare = np.flatnonzero(stages & (np.bincount(at, minlength=len(stages)) == 0))
        starts = np.full((len(at) + len(bare), columns.members.shape[1] + 1), -1)
        starts[: len(at), :-1] = columns.members
        starts[:, -1] = np.append(at, bare)
        return duals, starts[stages[starts[:, -1]]][: 4 * len(stages)]

    def prices(self) -> tuple[Prices, Ints1]:
        """The duals in whole numbers, and for each stage a value just above its best column's."""
        setting = self.setting
        lp = self._lp
        layout = self.layout
        aim = self.goal.aim
        count = setting.count
        unit = layout.unit
        if not setting.whole:
            # Every seat of a stage is then worth the same to its committee.
            thresholds = lp.sides[simplex.DUAL, :count, None]
            seats = layout.worths / unit - thresholds
        else:
            seats, thresholds = self.duals()
        duals = np.zeros(len(self._norms))
        mass = 0.0
        if len(duals):
            origins = lp.rows[simplex.ORIGIN, : lp.counts[simplex.HEIGHT]]
            given = np.flatnonzero((origins >= count) & (origins < count + len(duals)))
            duals[origins[given] - count] = lp.sides[simplex.DUAL, given]
            # Premise: a row's multiplier is never below 0.
            duals = np.maximum(duals, 0) / self._norms
            mass = 4 * duals @ np.append(setting.sizes, [aim.repeats.sum()] * len(aim.levels))
        sizes = np.abs(seats)
        mass = max(mass, 2 * sizes.sum(), 4 * setting.size * sizes.max())
        if not np.isfinite(mass + thresholds.sum() + duals.sum()):
            return setting.free(len(aim.levels)), np.zeros(count, dtype=np.int64)
        # Any prices are valid, and these stay within the kernels' range.
        unit = min(unit, MASS / max(mass, 1e-9))
        prices = setting.free(len(aim.levels))._replace(
            seats=np.rint(seats * unit).astype(np.int64)
        )
        if duals.any():
            whole = (duals * unit).astype(np.int64)
            rows = len(setting.sides.most)
            charges = np.zeros_like(prices.charges)
            constant = charge(setting.sides, whole[:rows], charges) - int(whole[rows:] @ aim.counts)
            prices.bonuses[:, 1:] = np.outer(aim.repeats, whole[rows:].cumsum())
            prices = prices._replace(charges=charges, constant=constant, rates=whole[:rows])
        above = ((thresholds[:, 0] + 1e-13) * unit).clip(-MASS, MASS).astype(np.int64)
        return prices, above + aim.weights * layout.highest + setting.size
