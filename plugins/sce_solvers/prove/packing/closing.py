"""Closing the gap: the exact-cover search over the columns that could still matter."""

from collections.abc import Sequence

import attrs
import numpy as np

import sce_core as sce

from ...pricing.query import Columns
from ...shared.arrays import Bools1, Ints1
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
    places, instance = _instance(lists, gap, seen, in_turn)
    total = int(instance.counts.sum())
    if (total + 1) * len(places) >= 2**31:
        raise sce.TooLargeError("There are too many committees within the gap.")
    m = len(instance.prices)
    each = (total + 1) * (12 * len(places) + 12 * m + 16 * total) + 4 * instance.items.size
    control.reserve(
        each * min(control.threads, PARTS) + 20 * instance.items.size, "Closing the gap"
    )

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
    chosen = [
        each.columns[places[best[instance.tags[best] % 2 == i]]]
        for i, each in enumerate(lists)
        if loss >= 0
    ]
    chosen = [Columns(each.members.astype(np.int64), each.scores) for each in chosen]
    return Closed(chosen, loss, complete, work)


def _instance(
    lists: Sequence[Shortlist], gap: int, seen: Sequence[Ints1], in_turn: bool
) -> tuple[Ints1, cover.Instance]:
    """Where the columns within the gap are in their lists, and what the kernel reads."""
    # Premise: no loss is below 0, so a column loses at most what the other layer's floor leaves.
    spare = gap - sum(each.floor for each in lists)
    first = 0
    parts = []
    # Candidates with no column and no price play no part, and would slow every node down.
    matters = np.zeros(len(lists[0].prices) + 1, dtype=np.bool_)
    layers = np.zeros((3, 2), dtype=np.int64)
    for i, each in enumerate(lists):
        within = np.flatnonzero(each.losses <= min(spare + each.floor, each.most))
        if in_turn and i:
            within = within[np.argsort(each.losses[within], kind="stable")]
        kinds = first + (0 * within if each.kinds is None else each.kinds[within])
        tags = 2 * each.columns.scores[within] + i
        parts.append((within, tags, each.losses[within], kinds))
        for seat in each.columns.members.T:
            matters[seat[within]] = True
        matters[:-1] |= each.prices > 0
        layers[:, i] = sum(each.counts), each.floor, min(each.most, gap)
        first += len(each.counts)
    places, tags, losses, kinds = map(np.concatenate, zip(*parts, strict=True))
    matters = matters[:-1]
    m = int(matters.sum())
    counts = np.array([count for each in lists for count in each.counts], dtype=np.int64)
    owners = np.repeat(np.arange(len(lists)), [len(each.counts) for each in lists])
    # Where kinds differ, one that is wanted once is an item too, so the search can branch on it.
    single = np.flatnonzero(counts == 1)[: _SINGLES * (len(counts) > len(lists))]
    prices = np.zeros((2, m + len(single)), np.int64)
    for i, each in enumerate(lists):
        prices[i, :m] = each.prices[matters]
    size = lists[0].columns.members.shape[1]
    items = np.full((len(places), size + bool(len(single))), -1, dtype=np.int32)
    for i, (each, own) in enumerate(zip(lists, np.split(items, [len(parts[0][0])]), strict=False)):
        number = np.append(np.cumsum(matters) - 1 + i * prices.shape[1], -1)
        for place, seat in enumerate(each.columns.members.T):
            own[:, place] = number[seat[parts[i][0]]]
    if len(single):
        extra = np.full(len(counts), -1)
        extra[single] = m + np.arange(len(single)) + owners[single] * prices.shape[1]
        prices[owners[single], m + np.arange(len(single))] = gap + 1
        items[:, -1] = extra[kinds]
        items = -np.sort(-items, axis=1)
    if gap + sum(prices.ravel().tolist()) >= 2**62:
        raise sce.TooLargeError("The scores are too large to price exactly. Use smaller weights.")
    profiles = np.array(seen, dtype=np.int64).reshape(len(seen), counts.sum())
    waiting = len(within) if in_turn else 0
    sizes, floors, caps = layers
    instance = cover.Instance(
        items, losses, kinds, tags, prices.ravel(), counts, sizes, floors, caps, profiles, waiting
    )
    return places, instance
