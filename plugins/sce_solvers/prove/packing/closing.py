"""Closing the gap: the exact-cover search over the columns that could still matter."""

from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ...pricing.query import Columns
from ...shared.arrays import Bools1, Ints1, Ints2
from ...shared.tuning import PACKING
from ...shared.work import PARTS, UNLIMITED, in_parts
from .kernels import cover

# The most kinds that become items. Each adds a gap's worth to sums that must not overflow.
_SINGLES = 16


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

    def only(self, which: Bools1) -> "Shortlist":
        kinds = None if self.kinds is None else self.kinds[which]
        return attrs.evolve(
            self, columns=self.columns[which], losses=self.losses[which], kinds=kinds
        )

    def best(self, count: int) -> "Shortlist":
        """About so many columns, of those that lose least."""
        if len(self.losses) <= count:
            return self
        return self.only(self.losses <= np.partition(self.losses, count)[count])


@attrs.frozen
class Closed:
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
) -> Closed:
    """Search one layer, or two whose overlaps must form paths.

    Losses differ by `step` or more. Packings with a `profile` that was `seen` are passed over.
    """
    return _search(lists, gap, step, budget, control, seen, False)


def cheapest_in_turn(
    lists: Sequence[Shortlist],
    gap: int,
    step: int,
    budget: int,
    control: sce.Control,
    seen: Sequence[Ints1] = (),
) -> Closed:
    """As `cheapest`, for two layers: try each packing of one, and what fits it of the other.

    That is far faster where a layer has few packings within its share of the gap.
    """
    if lists[0].most + lists[1].most <= gap:
        leaders = [(int(len(lists[1].losses) < len(lists[0].losses)), UNLIMITED)]
    else:
        # Premise: if the first layer loses more than its share, the second loses at most the rest.
        share = lists[0].floor + (gap - lists[0].floor - lists[1].floor) // 2
        leaders = [(0, share), (1, gap - share - 1)]
    best = Closed([], -1, True, 0)
    complete = True
    work = 0
    for i, most in leaders:
        turns = attrs.evolve(lists[i], most=min(most, lists[i].most)), lists[1 - i]
        swapped = [np.sort(row ^ i) for row in seen]
        choice = _search(turns, gap, step, budget, control, swapped, True)
        complete = complete and choice.complete
        work = work + choice.work
        if choice.packings:
            best = attrs.evolve(choice, packings=choice.packings[:: 1 - 2 * i])
            gap = choice.loss - step
    return attrs.evolve(best, complete=complete, work=work)


class Closer:
    """Searches two layers in both ways, beginning with the way that last got to the end."""

    def __init__(self, control: sce.Control) -> None:
        self._control = control
        self._ways = [cheapest, cheapest_in_turn][:: -1 if PACKING.in_turn else 1]

    def __call__(
        self,
        lists: Sequence[Shortlist],
        gap: int,
        step: int,
        budget: int,
        seen: Sequence[Ints1] = (),
    ) -> Closed:
        if len(lists) == 1:
            return cheapest(lists, gap, step, budget, self._control, seen)
        first = self._ways[0](lists, gap, step, budget, self._control, seen)
        if first.complete:
            return first
        gap = first.loss - step if first.packings else gap
        second = self._ways[1](lists, gap, step, budget, self._control, seen)
        if second.complete:
            self._ways.reverse()
        best = second if second.packings else first
        return Closed(best.packings, best.loss, second.complete, second.work)


def _search(
    lists: Sequence[Shortlist],
    gap: int,
    step: int,
    budget: int,
    control: sce.Control,
    seen: Sequence[Ints1],
    in_turn: bool,
) -> Closed:
    control.checkpoint()
    members, scores, layer, instance = _instance(lists, gap, seen, in_turn)
    total = int(instance.counts.sum())
    m = len(instance.prices)
    each = (total + 1) * (12 * len(members) + 12 * m + 16 * total) + 8 * members.size
    control.reserve(each * min(control.threads, PARTS) + 40 * members.size, "Closing the gap")

    def search(part: int, parts: int, budget: int) -> tuple[int, int, Ints1]:
        best = np.zeros(total, dtype=np.int64)
        limits = gap, step, budget
        return *cover.search(instance, limits, (part, parts), control.flag, best), best

    runs = [search(0, 1, min(budget, PACKING.alone))]
    complete = runs[0][1] >= 0
    work = min(budget, PACKING.alone) - runs[0][1]
    if not complete and budget > PACKING.alone:
        gap = gap if runs[0][0] < 0 else runs[0][0] - step
        # The parts are far from equal, and one that is cut short wastes the work of all.
        share = budget // PARTS * 3 // 2
        runs += in_parts(control, lambda part: search(part, PARTS, share))
        complete = all(left >= 0 for _, left, _ in runs[1:])
        work += sum(share - left for _, left, _ in runs[1:])
    loss, _, best = min(runs, key=lambda run: (run[0] < 0, run[0]))
    chosen = [best[layer[best] == i] for i in range(len(lists))] if loss >= 0 else []
    return Closed([Columns(members[i], scores[i]) for i in chosen], loss, complete, work)


def _instance(
    lists: Sequence[Shortlist], gap: int, seen: Sequence[Ints1], in_turn: bool
) -> tuple[Ints2, Ints1, Ints1, cover.Instance]:
    """The members, scores and layers of the columns within the gap, and what the kernel reads."""
    # Premise: no loss is below 0, so a column loses at most what the other layer's floor leaves.
    spare = gap - sum(each.floor for each in lists)
    first = 0
    parts = []
    layers = np.zeros((3, 2), dtype=np.int64)
    for i, each in enumerate(lists):
        within = np.flatnonzero(each.losses <= min(spare + each.floor, each.most))
        if in_turn and i:
            within = within[np.argsort(each.losses[within], kind="stable")]
        kinds = first + (0 * within if each.kinds is None else each.kinds[within])
        columns = each.columns[within]
        parts.append((columns.members, columns.scores, each.losses[within], kinds, 0 * within + i))
        layers[:, i] = sum(each.counts), each.floor, min(each.most, gap)
        first += len(each.counts)
    members, scores, losses, kinds, layer = map(np.concatenate, zip(*parts, strict=True))
    # Candidates with no column and no price play no part, and would slow every node down.
    matters = np.bincount(members[members >= 0], minlength=len(lists[0].prices)) > 0
    for each in lists:
        matters |= each.prices > 0
    number = np.cumsum(matters) - 1
    m = int(matters.sum())
    counts = np.array([count for each in lists for count in each.counts], dtype=np.int64)
    owners = np.repeat(np.arange(len(lists)), [len(each.counts) for each in lists])
    items = np.where(members < 0, -1, number[members])
    # Where kinds differ, one that is wanted once is an item too, so the search can branch on it.
    single = np.flatnonzero(counts == 1)[: _SINGLES * (len(counts) > len(lists))]
    prices = np.zeros((2, m + len(single)), np.int64)
    for i, each in enumerate(lists):
        prices[i, :m] = each.prices[matters]
    if len(single):
        extra = np.full(len(counts), -1)
        extra[single] = m + np.arange(len(single))
        prices[owners[single], extra[single]] = gap + 1
        items = -np.sort(-np.column_stack([items, extra[kinds]]), axis=1)
    items = np.where(items < 0, -1, items + prices.shape[1] * layer[:, None]).astype(np.int32)
    if gap + sum(prices.ravel().tolist()) >= 2**62:
        raise sce.TooLargeError("The scores are too large to price exactly. Use smaller weights.")
    profiles = np.array(seen, dtype=np.int64).reshape(len(seen), counts.sum())
    tags = 2 * scores + layer
    waiting = len(within) if in_turn else 0
    sizes, floors, caps = layers
    instance = cover.Instance(
        items, losses, kinds, tags, prices.ravel(), counts, sizes, floors, caps, profiles, waiting
    )
    return members, scores, layer, instance
