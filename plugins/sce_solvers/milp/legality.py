"""The rows that make a series legal: a unit flow for each candidate, and the constraints."""

from collections.abc import Sequence

import numpy as np

import sce_core as sce

from ..instance.inequalities import inequalities
from ..instance.stages import Stages
from ..instance.tenures import after_serving
from ..shared.arrays import Bools1, Ints1, Ints2
from .linear import ROW_RANGE
from .programme import ENTRY_BYTES, Programme


def add_legality(programme: Programme, stages: Stages) -> tuple[Ints2, bool]:
    """The 0/1 columns by candidate and stage, and False if a row had to be made weaker."""
    problem = stages.problem
    automaton = stages.uncounted
    m, count = automaton.available.shape
    states = automaton.moves.shape[1]
    programme.control.reserve(m * count * (4 * ENTRY_BYTES + 2 * states), "The integer programme")
    seats = np.divmod(np.arange(m * count), count)
    serves = programme.columns(m * count, whole=True, name="serves", seats=seats).reshape(m, count)
    programme.sums(serves.T, 1, stages.sizes, stages.sizes)

    programme.control.reserve(3 * ENTRY_BYTES * automaton.arcs.sum(), "The integer programme")
    stage, who, state, serving = automaton.arcs.nonzero()
    flows = programme.columns(len(who), whole=False, name="flow", seats=(who, stage))
    kind = automaton.kind[who]
    # What enters a node leaves it, and each candidate's first node has one unit to begin with.
    inner = stage + 1 < count
    tails = (stage * m + who) * states + state
    heads = ((stage + 1) * m + who) * states + automaton.moves[kind, state, serving]
    nodes, rows = np.unique(np.concatenate([tails, heads[inner]]), return_inverse=True)
    signs = np.repeat([1, -1], [len(tails), inner.sum()])
    supply = nodes < m * states
    programme.rows(rows, np.concatenate([flows, flows[inner]]), signs, supply * 1, supply * 1)
    # One whose own rules leave no way at all has no node, and so needs a row that cannot hold.
    programme.sums(serves[~automaton.arcs[0].any(axis=(1, 2)), :1], 1, -1)

    def follow(columns: Ints2, arcs: Bools1) -> None:
        rows = np.concatenate([np.arange(m * count), (who * count + stage)[arcs]])
        signs = np.repeat([-1, 1], [m * count, arcs.sum()])
        zeros = np.zeros(m * count)
        programme.rows(rows, np.concatenate([columns.ravel(), flows[arcs]]), signs, zeros, zeros)

    follow(serves, serving == 1)
    if automaton is not stages.automaton:
        # Premise: the totals forbid just the rows whose load no legal row has.
        (fewest, most), (lowest, highest) = stages.automaton.loads, automaton.loads
        programme.sums(serves[most < highest], 1, most[most < highest])
        programme.sums(serves[fewest > lowest], -1, -fewest[fewest > lowest])
    soft = [part for allowance in problem.allowances for part in _parts(allowance)]
    given = [*(row for part in soft for row in part), *problem.series_rows]
    sides = inequalities(given, problem.committee_rows, stages.seated)
    columns = serves[sides.who, sides.stage]
    if sides.starts.any():
        starts = programme.columns(m * count, whole=False, name="starts", seats=seats).reshape(
            m, count
        )
        follow(starts, (serving == 1) & ~after_serving(automaton)[kind, state])
        columns = np.where(sides.starts, starts[sides.who, sides.stage], columns)
    rows = sides.rows
    sizes = np.bincount(rows, np.abs(sides.value), len(sides.most)).astype(np.int64)
    # Premise: coefficients that are rounded down leave every legal series legal.
    units = np.maximum(-(-sizes // ROW_RANGE), 1)
    values = sides.value // units[rows]
    most = sides.most // units
    # The soft rows come first. Each has a column that makes room for what it is missed by.
    lengths = [sum((row.least is not None) + (row.most is not None) for row in p) for p in soft]
    slacks, once = _slacks(programme, problem.allowances)
    eased = np.arange(sum(lengths))
    reach = np.bincount(rows, np.maximum(values, 0), len(most))[eased] - most[eased]
    room = np.where(np.repeat(once, lengths), np.maximum(reach, 1), 1)
    rows = np.append(rows, eased)
    columns = np.append(columns, np.repeat(slacks, lengths))
    programme.rows(rows, columns, np.append(values, -room), most)
    return serves, bool((units == 1).all())


def _parts(allowance: sce.Allowance) -> list[Sequence[sce.LinearRow]]:
    return [*allowance.groups, *([row] for row in allowance.units)]


def _slacks(programme: Programme, allowances: Sequence[sce.Allowance]) -> tuple[Ints1, Bools1]:
    """A column for the cost of each part, and whether that is paid once, however much it misses.

    Premise: a row that was divided by a common factor is missed by less, so no series is lost.
    """
    slacks = [np.empty(0, dtype=np.int64)]
    once: list[bool] = []
    for allowance in allowances:
        groups = programme.columns(len(allowance.groups), whole=True, name="broken")
        units = programme.columns(
            len(allowance.units), whole=False, high=allowance.most, name="missed"
        )
        slacks.append(np.append(groups, units))
        programme.sums(slacks[-1][None], 1, allowance.most)
        once += [True] * len(groups) + [False] * len(units)
    return np.concatenate(slacks), np.array(once, dtype=np.bool_)
