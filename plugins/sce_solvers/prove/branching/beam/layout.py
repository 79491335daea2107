"""A search for a target in terms of losses: what each choice forgoes against a bound."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....instance.goal import Goal
from ....instance.tenures import graph_of
from ....pricing.query import Columns
from ....shared.arrays import Floats1, Floats2, Ints1, Ints2, Ints4
from ..kernels.beam import Sums
from ..kernels.paths import arc_losses, charge
from ..kernels.records import MASS, Prices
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
        if setting.stages.rules:
            # Rows within a stage are then mostly those that its committees meet by themselves.
            self.kept &= setting.touches.sum(axis=0) > 1
        self.sides = setting.sides.only(self.kept)

    @cached_property
    def merging(self) -> Ints4:
        """The moves of each stage, where one state stands for all that the same can follow.

        Premise: a state's future is given by its two moves, and by whether a seat starts a run.
        """
        m, states, _ = self.moves.shape
        who = np.arange(m)[:, None]
        final = self.graph.final[self.graph.kind]
        # The last column is what a move of -1 reads.
        first = np.full((m, states + 1), -1)
        first[:, :-1] = np.where(final, final.argmax(axis=1)[:, None], -1)
        found = np.empty((self.setting.count, m, states, 2), dtype=np.int64)
        for moves, cells in zip(found[::-1], self.setting.cells[::-1], strict=True):
            moves[:] = np.where(cells[:, None], first[who[..., None], self.moves], -1)
            traits = who, self.serving, moves[..., 0] + 1, moves[..., 1] + 1
            keys = np.ravel_multi_index(traits, (m, 2, states + 1, states + 1)).ravel()
            _, places, alike = np.unique(keys, return_index=True, return_inverse=True)
            first[:, :-1] = np.where(
                moves.max(axis=2) < 0, -1, places[alike].reshape(m, -1) % states
            )
        return found

    @cached_property
    def grid(self) -> Ints4:
        """The rows' coefficients, for seats and for starts, by stage, candidate and row."""
        sides = self.sides
        grid = np.zeros((2, self.setting.count, self.setting.m, len(sides.most)), dtype=np.int64)
        np.add.at(grid, (sides.starts, sides.stage, sides.who, sides.rows), sides.value)
        return grid


class Priced:
    """The candidates' side of the bound at some prices: what they `earn`, and lose on each arc.

    `tops` has values that no committee exceeds, for each stage that was searched to the end.
    """

    def __init__(self, rules: Rules, prices: Prices) -> None:
        self.rules = rules
        self.tops: list[int] = []
        rates = prices.rates * rules.kept
        charges = np.zeros_like(prices.charges)
        constant = charge(rules.setting.sides, rates, charges)
        self.prices = prices = prices._replace(charges=charges, constant=constant, rates=rates)
        self.losses = np.empty((rules.setting.count, *rules.moves.shape), dtype=np.int64)
        self.earn = constant + arc_losses(rules.graph, rules.setting.cells, prices, self.losses)

    def moved(self, seats: Floats2, rates: Floats1) -> Prices:
        """The prices with these rises, unless they would outgrow the kernels' range."""
        rules, prices = self.rules, self.prices
        seats = prices.seats + seats + rules.grid[0] @ rates
        raised = prices.rates.astype(np.float64)
        raised[rules.kept] += rates
        if not max(np.abs(seats).sum(), raised @ rules.setting.sizes) < MASS / 4:
            return prices
        return prices._replace(seats=seats.astype(np.int64), rates=raised.astype(np.int64))


def worths(goal: Goal, stage: int, columns: Columns) -> Ints1:
    return np.asarray(goal.aim.weights[stage] * goal.worth(columns.scores))


class Choices(NamedTuple):
    """One stage's committees by rising loss, and what each adds to the rows."""

    members: Ints2
    worths: Ints1
    losses: Ints1
    adds: Ints2


class Layout:
    """A series reaches the target only if its losses add up to at most `gap`.

    Premise: they are rounded down to a `unit` of value, and what is barred loses over the gap.
    """

    def __init__(self, priced: Priced, offers: Sequence[tuple[Ints2, Ints1]], target: int) -> None:
        """Each stage's offers are members, with what they are worth."""
        self.priced, self.target = priced, target
        self.rules = rules = priced.rules
        paid = zip(offers, priced.prices.seats, strict=True)
        values = [worth - seats[members].sum(axis=1) for (members, worth), seats in paid]
        self.limit = priced.earn + sum(int(own.max()) for own in values)
        gap = max(self.limit - target, 0)
        shift = max(gap.bit_length() - _BITS, 0)
        self.unit = 1 << shift
        self.gap = gap >> shift
        self.arcs = np.where(priced.losses > gap, self.gap + 1, priced.losses >> shift)
        self.rates = priced.prices.rates[rules.kept] >> shift
        self.start = np.zeros((1, len(rules.moves) + len(self.rates)), dtype=np.int64)
        self.stages = []
        for (members, worth), value, grid in zip(offers, values, rules.grid[0], strict=True):
            losses = value.max() - value
            order = losses.argsort(kind="stable")[: np.count_nonzero(losses <= gap)]
            adds = grid[members[order]].sum(axis=1)
            self.stages.append(Choices(members[order], worth[order], losses[order] >> shift, adds))

    @property
    def offers(self) -> list[tuple[Ints2, Ints1]]:
        return [(own.members, own.worths) for own in self.stages]

    @cached_property
    def losses(self) -> Ints1:
        """Those of all stages' committees."""
        return np.concatenate([own.losses for own in self.stages])

    def sums(self) -> list[Sums]:
        """For each stage, by what the later ones can still add."""
        safe = most = self.rules.sides.most
        found = []
        for own, starts in zip(self.stages[::-1], self.rules.grid[1, ::-1], strict=True):
            found.append(Sums(safe, most, self.rates))
            safe = safe - own.adds.max(axis=0) - starts.clip(min=0).sum(axis=0)
            most = most - own.adds.min(axis=0) - starts.clip(max=0).sum(axis=0)
        return found[::-1]
