"""Closing the gap: the exact-cover search over the columns that could still matter."""

from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Ints
from .columns import LANES, MILLISECOND, Columns, in_lanes
from .kernels import cover

_ALONE = 10 * MILLISECOND


@attrs.frozen
class Menu:
    """One layer's choice: `count` disjoint columns, each at its loss.

    A candidate left out loses its price. `floor` is a loss that every choice is known to reach.
    """

    columns: Columns
    losses: Ints
    prices: Ints
    count: int
    floor: int = 0


@attrs.frozen
class Choice:
    """The best packings found and their loss. `complete` if nothing better lies in the gap."""

    packings: list[Ints]
    loss: int
    complete: bool
    work: int


def cheapest(
    menus: Sequence[Menu], gap: int, step: int, budget: int, control: sce.Control
) -> Choice:
    """Search one layer, or two whose overlaps must form paths. Losses differ by `step` or more."""
    control.checkpoint()
    m, spare = len(menus[0].prices), gap - sum(menu.floor for menu in menus)
    within = [np.flatnonzero(menu.losses <= spare + menu.floor) for menu in menus]
    parts = [
        -np.sort(-menu.columns.members[i], axis=1) for menu, i in zip(menus, within, strict=True)
    ]
    members = np.concatenate(parts)
    # Candidates with no column and no price play no part, and would slow every node down.
    matters = np.bincount(members[members >= 0], minlength=m) > 0
    for menu in menus:
        matters |= menu.prices > 0
    number, m = np.cumsum(matters) - 1, int(matters.sum())
    layer = np.repeat(np.arange(len(menus)), [len(part) for part in parts])
    items = np.where(members < 0, -1, number[members] + m * layer[:, None]).astype(np.int32)
    losses = np.concatenate([menu.losses[i] for menu, i in zip(menus, within, strict=True)])
    prices, counts, floors = (
        np.zeros((2, m), np.int64),
        np.zeros(2, np.int64),
        np.zeros(2, np.int64),
    )
    for i, menu in enumerate(menus):
        prices[i], counts[i], floors[i] = menu.prices[matters], menu.count, menu.floor
    if gap + sum(prices.ravel().tolist()) >= 2**62:
        raise sce.TooLargeError("The scores are too large to price exactly. Use smaller weights.")
    total = int(counts.sum())
    each = (total + 1) * (12 * len(items) + 24 * m + 8 * total) + 8 * items.size
    control.reserve(each * min(control.threads, LANES) + 40 * items.size, "Closing the gap")

    def search(lane: int, lanes: int, budget: int) -> tuple[int, int, Ints]:
        best = np.zeros(total, dtype=np.int64)
        limits = gap, step, budget // lanes
        arguments = items, losses, prices.ravel(), counts, floors, limits, (lane, lanes)
        return *cover.search(*arguments, control.flag, best), best

    runs = [search(0, 1, min(budget, _ALONE))]
    complete, work = runs[0][1] >= 0, min(budget, _ALONE) - runs[0][1]
    if not complete and budget > _ALONE:
        gap = gap if runs[0][0] < 0 else runs[0][0] - step
        runs += in_lanes(control, lambda lane: search(lane, LANES, budget))
        complete = all(left >= 0 for _, left, _ in runs[1:])
        work += budget - sum(left for _, left, _ in runs[1:])
    loss, _, best = min(runs, key=lambda run: (run[0] < 0, run[0]))
    packings = [members[best[layer[best] == i]] for i in range(len(menus))] if loss >= 0 else []
    return Choice(packings, loss, complete, work)
