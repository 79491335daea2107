"""Branch and bound over folded divisions: take a committee into its packing, or rule it out."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeAlias, TypeVar

import attrs
import numpy as np

import sce_core as sce

from . import chains
from .packings import Narrower, Packing, promising
from .ranking import Keys, Ranking
from .relaxations import relaxations

# No LP is solved until a search has looked at so many rows. A node counts as `_NODE` more.
UNPRICED_WORK = 30_000
_NODE = 500

T = TypeVar("T")
Node: TypeAlias = tuple[Packing, ...]


@attrs.define
class DivisionSearch:
    """Looks for one or two packings whose `quality` beats `best` and reaches `target`.

    `ceilings` has, for each packing, keys that it cannot beat.
    """

    ranking: Ranking
    quality: Callable[[Sequence[Keys]], sce.Quality]
    ceilings: Sequence[Keys]
    checkpoint: Callable[[], None]
    best: sce.Quality
    target: sce.Quality | None = None
    _work: int = attrs.field(default=0, init=False)

    def improvements(self) -> Iterator[list[tuple[int, ...]]]:
        """The rows of ever better packings. When it ends, none is better than `best`."""
        top = int(self.ranking.keys[0])
        while (floor := self._floor()) <= top:
            for node in self._leaves(floor):
                self.best = self.quality([packing.ceiling for packing in node])
                yield [packing.chosen for packing in node]
                # Half as many keys matter now, so start again with finer grades and new prices.
                if 2 * (top - self._floor()) < top - floor:
                    break
            else:
                return

    def _wanted(self, packings: Sequence[Keys]) -> bool:
        quality = self.quality(packings)
        return bool(quality > self.best and (self.target is None or quality >= self.target))

    def _wanted_as(self, others: Sequence[Keys], side: int, keys: Keys) -> bool:
        return self._wanted(_put(others, side, keys))

    def _floor(self) -> int:
        """The least key that the first packing may hold, or more than any if there is none."""
        keys = self.ranking.keys
        wanted = partial(self._wanted_as, self.ceilings, 0)
        rows = promising(keys, np.arange(len(keys)), (), len(self.ceilings[0]), wanted)
        return int(keys[rows[-1]] if len(rows) else keys[0] + 1)

    def _leaves(self, floor: int) -> Iterator[Node]:
        everything = np.arange(len(self.ranking.keys))
        root = tuple(Packing((), len(keys), everything, keys) for keys in self.ceilings)
        stack = [root]
        narrower = Narrower(self.ranking, [])
        while stack:
            self.checkpoint()
            self._work += _NODE + sum(len(packing.rows) for packing in stack[-1])
            if self._work > UNPRICED_WORK and not narrower.relaxations:
                bounds = relaxations(self.ranking, floor, len(self.ceilings[0]), self.checkpoint)
                stack = [root]
                narrower = Narrower(self.ranking, bounds)
            node = self._narrowed(stack.pop(), narrower)
            if node is not None and any(packing.left for packing in node):
                stack += self._children(node, narrower)
            elif node is not None:
                yield node

    def _children(self, node: Node, narrower: Narrower) -> list[Node]:
        """Two nodes that cover this one. The last is tried first."""
        unfinished = [side for side, packing in enumerate(node) if packing.left]
        for side in unfinished:
            if halves := narrower.split(node[side]):
                return [_put(node, side, half) for half in halves]
        side = min(unfinished, key=lambda side: node[side].branch[0])
        packing = node[side]
        row = packing.branch[1]
        without = packing._replace(rows=packing.rows[packing.rows != row])
        return [_put(node, side, without), self._with(node, side, row)]

    def _with(self, node: Node, side: int, row: int) -> Node:
        """The node at which `row` has joined the packing `side`."""
        members = self.ranking.members
        m = self.ranking.candidates
        packing = node[side]
        taken = np.zeros(m, dtype=bool)
        taken[members[row]] = True
        rows = packing.rows[: None if packing.left > 1 else 0]
        packings = list(node)
        packings[side] = packing._replace(
            chosen=(*packing.chosen, row),
            left=packing.left - 1,
            rows=rows[~taken[members[rows].T].any(axis=0)],
            cap=packing.cap if self.ranking.keys[row] > packing.cap else np.inf,
            priced=np.inf,
        )
        if len(packings) == 2:
            chosen = [members[list(packing.chosen)] for packing in packings]
            for side, packing in enumerate(packings):
                if packing.left and len(chosen[1 - side]):
                    fits = chains.joinable(members[packing.rows], side, chosen, m)
                    packings[side] = packing._replace(rows=packing.rows[fits])
        return tuple(packings)

    def _narrowed(self, node: Node, narrower: Narrower) -> Node | None:
        """The node without the rows that the bounds rule out, or None if they rule out all."""
        packings = list(node)
        # Each packing is judged beside the other's ceiling, so take the cheaper one first.
        for side in sorted(range(len(node)), key=lambda side: node[side].left):
            wanted = partial(self._wanted_as, [packing.ceiling for packing in packings], side)
            if (packing := narrower.narrow(packings[side], wanted)) is None:
                return None
            packings[side] = packing
        return tuple(packings)


def _put(items: Sequence[T], place: int, item: T) -> tuple[T, ...]:
    return (*items[:place], item, *items[place + 1 :])
