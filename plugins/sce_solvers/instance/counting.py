"""Showing by counting alone that no series is legal."""

import numpy as np

from .stages import Stages
from .tenures import affordable_arcs, most_stages


def too_few(stages: Stages) -> bool:
    """Has some candidate no legal row, or do the candidates and the seats fail to match?"""
    if stages.plain:
        return False
    automaton = stages.automaton
    allowed = automaton.available.T
    required = automaton.required.T
    if (arcs := affordable_arcs(automaton)) is not None:
        ways = np.asarray(arcs.any(axis=2))
        allowed = ways[..., 1]
        required = ~ways[..., 0]
        fewest, most = automaton.loads
        if not fewest.sum() <= stages.sizes.sum() <= most.sum():
            return True
    if (required & ~allowed).any() or (required.sum(axis=1) > stages.sizes).any():
        return True
    seats = np.minimum(most_stages(automaton), allowed.sum(axis=0)).sum()
    return bool((allowed.sum(axis=1) < stages.sizes).any() or seats < stages.sizes.sum())
