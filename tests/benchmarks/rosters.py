"""The roster of the benchmark's roster questions."""

import random

import sce_core as sce


def seeded_roster(election, terms, seed):
    """15% of the cells are `no`, and two other cells, of different candidates, are `must`."""
    rng = random.Random(seed)
    cells = [(who, term) for who in election.candidates for term in range(1, terms + 1)]
    rng.shuffle(cells)
    absences = round(0.15 * len(cells))
    unavailable, must = {}, {}
    for who, term in sorted(cells[:absences]):
        unavailable.setdefault(who, []).append(term)
    for who, term in cells[absences:]:
        if len(must) < 2:
            must.setdefault(who, [term])
    return sce.Roster(unavailable=unavailable, must=must)
