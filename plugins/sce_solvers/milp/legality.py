"""The rows that make a series legal: a unit flow for each candidate, and the constraints."""

import numpy as np

from ..instance.inequalities import inequalities
from ..instance.stages import Stages
from ..instance.tenures import after_serving
from ..shared.arrays import Bools1, Ints2
from .linear import ROW_RANGE
from .programme import ENTRY_BYTES, Programme


def add_legality(programme: Programme, stages: Stages) -> tuple[Ints2, bool]:
    """The 0/1 columns by candidate and stage, and False if a row had to be made weaker."""
    problem = stages.problem
    automaton = stages.automaton
    m, count = automaton.available.shape
    states = automaton.moves.shape[1]
    programme.control.reserve(m * count * (4 * ENTRY_BYTES + 2 * states), "The integer programme")
    serves = programme.columns(m * count, whole=True).reshape(m, count)
    programme.sums(serves.T, 1, stages.sizes, stages.sizes)

    programme.control.reserve(3 * ENTRY_BYTES * automaton.arcs.sum(), "The integer programme")
    stage, who, state, serving = automaton.arcs.nonzero()
    flows = programme.columns(len(who), whole=False)
    kind = automaton.kind[who]
    # What enters a node leaves it, and each candidate's first node has one unit to begin with.
    inner = stage + 1 < count
    tails = (stage * m + who) * states + state
    heads = ((stage + 1) * m + who) * states + automaton.moves[kind, state, serving]
    nodes, rows = np.unique(np.concatenate([tails, heads[inner]]), return_inverse=True)
    signs = np.repeat([1, -1], [len(tails), inner.sum()])
    supply = nodes < m * states
    programme.rows(rows, np.concatenate([flows, flows[inner]]), signs, supply * 1, supply * 1)

    def follow(columns: Ints2, arcs: Bools1) -> None:
        rows = np.concatenate([np.arange(m * count), (who * count + stage)[arcs]])
        signs = np.repeat([-1, 1], [m * count, arcs.sum()])
        zeros = np.zeros(m * count)
        programme.rows(rows, np.concatenate([columns.ravel(), flows[arcs]]), signs, zeros, zeros)

    follow(serves, serving == 1)
    sides = inequalities(problem.series_rows, problem.committee_rows, count)
    columns = serves[sides.who, sides.stage]
    if sides.starts.any():
        starts = programme.columns(m * count, whole=False).reshape(m, count)
        follow(starts, (serving == 1) & ~after_serving(automaton)[kind, state])
        columns = np.where(sides.starts, starts[sides.who, sides.stage], columns)
    rows = np.repeat(np.arange(len(sides.most)), np.diff(sides.first))
    sizes = np.bincount(rows, np.abs(sides.value), len(sides.most)).astype(np.int64)
    # Premise: coefficients that are rounded down leave every legal series legal.
    units = np.maximum(-(-sizes // ROW_RANGE), 1)
    programme.rows(rows, columns, sides.value // units[rows], sides.most // units)
    return serves, bool((units == 1).all())
