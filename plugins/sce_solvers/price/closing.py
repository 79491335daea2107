"""Closing the gap: the exact-cover search over the columns that could still matter."""

from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Ints1, Ints2
from ..shared.committees.query import Columns
from ..shared.work import MILLISECOND, PARTS, UNLIMITED, in_parts
from .kernels import cover

_ALONE = 10 * MILLISECOND


@attrs.frozen(eq=False)
class Shortlist:
    """One layer's choice: disjoint columns, `counts[i]` of them of kind i, each at its loss.

    A candidate left out loses its price. The layer is known to lose `floor`, and may lose `most`.
    """

    columns: Columns
    losses: Ints1
    prices: Ints1
    counts: tuple[int, ...]
    kinds: Ints1 | None = attrs.field(default=None, kw_only=True)
    floor: int = attrs.field(default=0, kw_only=True)
    most: int = attrs.field(default=UNLIMITED, kw_only=True)


@attrs.frozen
class Choice:
    """The best packings found and their loss. `complete` if nothing better lies in the gap."""

    packings: list[Columns]
    loss: int
    complete: bool
    work: int


def profile(scores: Sequence[Ints1]) -> Ints1:
    """The scores of each layer, as one row that no order within a layer changes."""
    return np.sort(np.concatenate([2 * part + layer for layer, part in enumerate(scores)]))


def cheapest(
    lists: Sequence[Shortlist],
    gap: int,
    step: int,
    budget: int,
    control: sce.Control,
    seen: Sequence[Ints1] = (),
) -> Choice:
    """Search one layer, or two whose overlaps must form paths.

    Losses differ by `step` or more. Packings with a `profile` that was `seen` are passed over.
    """
    control.checkpoint()
    members, scores, layer, instance = _instance(lists, gap, seen)
    total, m = int(instance.counts.sum()), len(instance.prices)
    each = (total + 1) * (12 * len(members) + 12 * m + 16 * total) + 8 * members.size
    control.reserve(each * min(control.threads, PARTS) + 40 * members.size, "Closing the gap")

    def search(part: int, parts: int, budget: int) -> tuple[int, int, Ints1]:
        best = np.zeros(total, dtype=np.int64)
        limits = gap, step, budget // parts
        return *cover.search(instance, limits, (part, parts), control.flag, best), best

    runs = [search(0, 1, min(budget, _ALONE))]
    complete, work = runs[0][1] >= 0, min(budget, _ALONE) - runs[0][1]
    if not complete and budget > _ALONE:
        gap = gap if runs[0][0] < 0 else runs[0][0] - step
        runs += in_parts(control, lambda part: search(part, PARTS, budget))
        complete = all(left >= 0 for _, left, _ in runs[1:])
        work += budget - sum(left for _, left, _ in runs[1:])
    loss, _, best = min(runs, key=lambda run: (run[0] < 0, run[0]))
    chosen = [best[layer[best] == i] for i in range(len(lists))] if loss >= 0 else []
    return Choice([Columns(members[i], scores[i]) for i in chosen], loss, complete, work)


def _instance(
    lists: Sequence[Shortlist], gap: int, seen: Sequence[Ints1]
) -> tuple[Ints2, Ints1, Ints1, cover.Instance]:
    """The members, scores and layers of the columns within the gap, and what the kernel reads."""
    spare, first, parts = gap - sum(each.floor for each in lists), 0, []
    layers = np.zeros((3, 2), dtype=np.int64)
    for i, each in enumerate(lists):
        within = np.flatnonzero(each.losses <= min(spare + each.floor, each.most))
        kinds = first + (0 * within if each.kinds is None else each.kinds[within])
        columns = each.columns[within]
        parts.append((columns.members, columns.scores, each.losses[within], kinds, 0 * within + i))
        layers[:, i] = sum(each.counts), each.floor, min(each.most, gap)
        first += len(each.counts)
    members, scores, losses, kinds, layer = map(np.concatenate, zip(*parts, strict=True))
    members = -np.sort(-members, axis=1)
    # Candidates with no column and no price play no part, and would slow every node down.
    matters = np.bincount(members[members >= 0], minlength=len(lists[0].prices)) > 0
    for each in lists:
        matters |= each.prices > 0
    number, m = np.cumsum(matters) - 1, int(matters.sum())
    items = np.where(members < 0, -1, number[members] + m * layer[:, None]).astype(np.int32)
    prices = np.zeros((2, m), np.int64)
    for i, each in enumerate(lists):
        prices[i] = each.prices[matters]
    if gap + sum(prices.ravel().tolist()) >= 2**62:
        raise sce.TooLargeError("The scores are too large to price exactly. Use smaller weights.")
    counts = np.array([count for each in lists for count in each.counts], dtype=np.int64)
    profiles = np.array(seen, dtype=np.int64).reshape(len(seen), counts.sum())
    arrays = items, losses, kinds, 2 * scores + layer, prices.ravel(), counts, *layers, profiles
    return members, scores, layer, cover.Instance(*arrays)
