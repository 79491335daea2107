"""Branch and bound over the stages, for aggregators that ignore order."""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any

import sce_core as sce

from .bags import bags_of
from .space import Path, Position, Space

# A longer packing is bounded in pieces, which also keeps the recursion shallow.
_LONGEST = 16


class PackingSearch:
    """A packing bounds each residue class of stages.

    Premise: stages a stride apart share only `lasting` candidates, whom a packing may use again.
    Constraints only take series away, so the bound holds under them.
    """

    def __init__(self, problem: sce.Problem, space: Space, known: sce.Quality = None) -> None:
        self.space = space
        self.bags = bags_of(problem, space)
        self.units = [
            self.bags.unit[grade] if seated else self.bags.empty
            for grade, seated in zip(space.grade, space.seated, strict=True)
        ]
        self.packings: dict[tuple[int, int, int], Any] = {}
        self.seen: dict[tuple[int, Position], Any] = {}
        whole = known is not None and problem.aggregator.kind != "sum"
        self.best = known * space.denominator if whole else known
        self.path: Path = None

    def root(self, start: Position) -> Iterator[Any]:
        return self.visit(0, start, self.bags.empty, None)

    def packing(self, stage: int, count: int, gone: int) -> Any:
        """The best bag of `count` disjoint committees, from `stage` on. None if there is none."""
        space = self.space
        alike = space.stages.folded
        key = (0 if alike else stage, count, gone)
        if key in self.packings:
            return self.packings[key]
        space.watch(self.packings, self.seen)
        fitting = space.fitting(stage, gone)
        best = None
        if count == 1:
            best = self.units[fitting[0]] if len(fitting) else None
        elif (
            most := self.packing(onward := stage + space.stages.stride, count - 1, gone)
        ) is not None:
            join, worth, times = self.bags.join, self.bags.worth, self.bags.times
            top = last = None
            for committee in fitting.tolist():
                bag = self.units[committee]
                # Premise: where stages are alike, this committee may be taken as the best of them.
                if top is not None and bag != last:
                    if worth(join(bag, most)) <= top or (alike and worth(times(bag, count)) <= top):
                        break
                    last = bag
                rest = self.packing(
                    onward, count - 1, gone | space.mask[committee] & ~space.diagram.lasting
                )
                if rest is not None and (top is None or worth(join(bag, rest)) > top):
                    best = join(bag, rest)
                    last = None
                    top = worth(best)
        self.packings[key] = best
        return best

    def outlook(self, stage: int, state: Position, skip: int = 0) -> Any:
        """A bag that the stages from `stage + skip` on cannot beat. None if nothing fits."""
        stages = self.space.stages
        bag = self.bags.empty
        end = len(stages)
        stride = stages.stride
        for first in range(stage + skip, min(stage + skip + stride, end)):
            gone = self.space.gone_by(stage, state, first)
            for piece in range(first, end, stride * _LONGEST):
                part = self.packing(piece, min(len(range(piece, end, stride)), _LONGEST), gone)
                if part is None:
                    return None
                bag = self.bags.join(bag, self.bags.times(part, stages.repeats[piece]))
        return bag

    def visit(self, stage: int, state: Position, past: Any, path: Path) -> Iterator[Any]:
        """Search every way to go on. It yields its subsearches, for the caller to run."""
        space = self.space
        join = self.bags.join
        worth = self.bags.worth
        if stage == len(space.stages):
            self.best = worth(past)
            self.path = path
            return
        if not space.opaque:
            # Premise: of two paths to one state, the better stays at least as good as they go on.
            if (stage, state) in self.seen and self.seen[stage, state] >= worth(past):
                return
            self.seen[stage, state] = worth(past)
        space.watch(self.packings, self.seen)
        whole, later = self.outlook(stage, state), self.outlook(stage, state, skip=1)
        if whole is None or later is None:
            return
        ceiling = worth(join(past, whole))
        children = []
        for committee in space.choices(stage, state):
            space.control.checkpoint()
            bag = join(past, self.bags.times(self.units[committee], space.stages.repeats[stage]))
            if not self.hopeful(ceiling):
                return
            if not self.hopeful(worth(join(bag, later))):
                break
            after = space.after(stage, state, committee)
            if after is None or (rest := self.outlook(stage + 1, after)) is None:
                continue
            hope = worth(join(bag, rest))
            if hope >= ceiling:
                # No other way can look better, so there is no need to see the others first.
                yield self.visit(stage + 1, after, bag, (committee, path))
            elif self.hopeful(hope):
                children.append((hope, committee, after, bag))
        for hope, committee, after, bag in sorted(children, key=itemgetter(0), reverse=True):
            if self.hopeful(hope):
                yield self.visit(stage + 1, after, bag, (committee, path))

    def hopeful(self, worth: Any) -> bool:
        return self.best is None or bool(worth > self.best)
