"""Any series that meets a roster, or the knowledge that there is none."""

import random

import numpy as np

import sce_core as sce

from ..shared.highs.programme import Programme
from ..shared.rosters.rules import Rules
from .rating import Rater
from .seating import Seating


def seat_by_hand(rules: Rules, size: int, control: sce.Control) -> sce.Series | None:
    """A quick try. None proves nothing."""
    seating = Seating(rules, size, control)
    if not seating.complete(Rater(), random.Random(0), tries=200):
        return None
    return [seating.committee(stage) for stage in range(len(seating.members))]


def seat(rules: Rules, size: int, control: sce.Control) -> sce.Series | None:
    """Count, then try by hand, and only then ask HiGHS. The question is NP-hard in general."""
    if rules.plainly_impossible(size):
        return None
    if found := seat_by_hand(rules, size, control):
        return found
    programme = Programme(control)
    serves = programme.seats(rules, size)
    reported: list[sce.Series | None] = []
    programme.solve(np.zeros(programme.width), serves, lambda series, _: reported.append(series))
    return reported[-1]
