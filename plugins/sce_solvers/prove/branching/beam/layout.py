"""A search for a target in terms of losses: what each choice forgoes against a bound."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....instance.goal import Goal
from ....instance.tenures import graph_of
from ....pricing.query import Columns
from ....shared.arrays import Ints1, Ints2
from ..kernels.beam import Sums
from ..kernels.paths import arc_losses, charge
from ..kernels.records import Prices
from ..setting import Setting

# Losses are cut to so many bits, so that all candidates' can be added up.
_BITS = 40


class Rules:
    """What a series must keep to. Loads belong to the automaton, so a shortfall shows early."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.graph = graph = graph_of(setting.stages.counting)
        self.moves, self.serving = graph.moves[graph.kind], graph.serving[graph.kind]
        self.kept = ~setting.sides.loads(setting.stages.seated)
        self.sides = setting.sides.only(self.kept)

    @cached_property
    def grid(self) -> np.typing.NDArray[np.int64]:
        """The rows' coefficients, for seats and for starts, by stage, candidate and row."""
        sides = self.sides
        grid = np.zeros((2, self.setting.count, self.setting.m, len(sides.most)), dtype=np.int64)
        np.add.at(grid, (sides.starts, sides.stage, sides.who, sides.rows), sides.value)
        return grid


class Priced:
    """The candidates' side of the bound at some prices: what they `earn`, and lose on each arc."""

    def __init__(self, rules: Rules, prices: Prices) -> None:
        self.rules = rules
        self.seats = prices.seats
        self.rates = prices.rates[rules.kept]
        own = prices._replace(charges=np.zeros_like(prices.charges))
        constant = charge(rules.sides, self.rates, own.charges)
        self.losses = np.empty((rules.setting.count, *rules.moves.shape), dtype=np.int64)
        self.earn = constant + arc_losses(rules.graph, rules.setting.cells, own, self.losses)


def values(goal: Goal, stage: int, columns: Columns, seats: Ints1) -> Ints1:
    worths = goal.aim.weights[stage] * goal.worth(columns.scores)
    return np.asarray(worths - seats[columns.members].sum(axis=1))


class Choices(NamedTuple):
    """One stage's committees by rising loss, and what each adds to the rows."""

    members: Ints2
    losses: Ints1
    adds: Ints2


class Layout:
    """A series reaches the target only if its losses add up to at most `gap`.

    Premise: they are rounded down, in a `unit` of value, and what is barred loses more than the gap.
    """

    def __init__(self, priced: Priced, goal: Goal, offers: Sequence[Columns], target: int) -> None:
        self.rules = rules = priced.rules
        worths = [values(goal, t, own, priced.seats[t]) for t, own in enumerate(offers)]
        gap = priced.earn + sum(int(own.max()) for own in worths) - target
        shift = max(gap.bit_length() - _BITS, 0)
        self.unit = 1 << shift
        self.gap = max(gap, -1) >> shift
        self.arcs = np.where(priced.losses > max(gap, 0), self.gap + 1, priced.losses >> shift)
        self.rates = priced.rates >> shift
        self.stages = []
        for own, worth, grid in zip(offers, worths, rules.grid[0], strict=True):
            losses = worth.max() - worth
            order = losses.argsort(kind="stable")[: np.count_nonzero(losses <= max(gap, 0))]
            members = own.members[order]
            self.stages.append(Choices(members, losses[order] >> shift, grid[members].sum(axis=1)))

    def sums(self) -> list[Sums]:
        """For each stage, by what the later ones can still add."""
        safe = most = self.rules.sides.most
        found = []
        for own, starts in zip(self.stages[::-1], self.rules.grid[1, ::-1], strict=True):
            found.append(Sums(safe, most, self.rates))
            safe = safe - own.adds.max(axis=0) - starts.clip(min=0).sum(axis=0)
            most = most - own.adds.min(axis=0) - starts.clip(max=0).sum(axis=0)
        return found[::-1]
