"""Changes to a seating: at random with a bias to good ones, or aimed at a broken rule."""

import random

import numpy as np

import sce_core as sce

from ..shared.arrays import Bools1
from .rating import Raters
from .rows import run_at, runs, span
from .seating import Seating

# The most stages that are put in another order at once.
_REORDERED = 12


class Moves:
    """Each move keeps every stage full, and may leave rules broken."""

    def __init__(self, seating: Seating, raters: Raters, rng: random.Random) -> None:
        self.seating = seating
        self.raters = raters
        self.rng = rng
        self.tenures = seating.tenures
        self.count = len(seating.members)
        self.work = 0

    def _outsiders(self, stage: int) -> Bools1:
        able = self.tenures.automaton.available[:, stage].copy()
        able[list(self.seating.members[stage])] = False
        self.work += 15_000 + 5 * len(able)
        return able

    def substitute(self, stage: int, leaving: int, among: Bools1 | None = None) -> None:
        """Give a seat to someone who would do well there, with more seats or not."""
        able = self._outsiders(stage)
        rng = self.rng
        if len(options := (able if among is None else able & among).nonzero()[0]):
            rank = int(len(options) ** rng.random() - 1 + rng.random())
            coming = self.raters[stage].pick(
                self.seating.committee(stage, leaving), options, rng, rank
            )
            self._trade(stage, leaving, coming, rng.random() < 0.5)

    def _trade(self, stage: int, leaving: int, coming: int, legally: bool) -> None:
        """Trade at the stage and round it. `legally` prefers a way that suits both."""
        old, new = self.seating.rows[leaving], self.seating.rows[coming]
        start, end = run_at(old, stage)
        legal = self.tenures.legal
        rng = self.rng
        taken = old & ~new & ~self.tenures.barred[coming] & ~self.tenures.needed[leaving]
        parts = [(start, end), (start, end), (start, stage + 1), (stage, end), (stage, stage + 1)]
        ways = [span(*part) & taken | 1 << stage for part in parts]
        both = [(0, self.count), (0, end), (start, self.count), (0, stage + 1), (stage, self.count)]
        ways += [span(*part) & (old ^ new) for part in (both if legally else both[:1])]
        rng.shuffle(ways)
        self.work += 15_000
        suits = [way for way in ways if legal(leaving, old ^ way)] or ways
        way = next((way for way in suits if legally and legal(coming, new ^ way)), suits[0])
        self.seating.exchange(leaving, coming, way)

    def reorder(self) -> None:
        """Reverse or rotate some stages in a row."""
        seating, rng = self.seating, self.rng
        length = rng.randint(1, min(self.count, _REORDERED))
        first = rng.choice([0, self.count - length, rng.randint(0, self.count - length)])
        order = list(range(first, first + length))
        turn = rng.randrange(length)
        order = order[::-1] if rng.random() < 0.5 else order[turn:] + order[:turn]
        if len({len(seating.members[stage]) for stage in order}) > 1:
            return
        rows: dict[int, int] = {}
        for stage, source in enumerate(order, first):
            for c in seating.committee(source):
                rows[c] = rows.get(c, seating.rows[c] & ~span(first, first + length)) | 1 << stage
        for c, row in rows.items():
            seating.assign(c, row)

    def repair(self) -> None:
        """Aim one move at a broken rule."""
        seating, rng = self.seating, self.rng
        broken = seating.tallies.faults()
        if seating.illegal and (not broken or rng.random() < 0.7):
            self._mend(rng.choice(sorted(seating.illegal)))
        elif broken:
            stage, harm = seating.tallies.blame(rng.choice(broken), seating.members, rng)
            members = seating.committee(stage)
            lowest = harm[self._outsiders(stage)].min(initial=harm.max())
            leaving = rng.choice([c for c in members if harm[c] > lowest] or members)
            self.substitute(stage, leaving, harm < max(harm[leaving], lowest + 1))
        else:
            self._answer(rng.choice(seating.violations))

    def _answer(self, violation: sce.Violation) -> None:
        """Move someone whom an opaque constraint names, in a term that it names."""
        seating, rng = self.seating, self.rng
        named = [c for c in violation.candidates if 0 <= c < len(seating.rows)]
        terms = [t for t in violation.terms if 0 <= t < self.count and seating.members[t]]
        c = rng.choice(named) if named and rng.random() < 0.8 else -1
        if c >= 0 and not terms:
            terms = [t for run in runs(seating.rows[c]) for t in range(*run)]
        stage = rng.choice(terms if terms and rng.random() < 0.9 else seating.stages.seated)
        if c < 0 or c in seating.members[stage]:
            self.substitute(stage, c if c >= 0 else rng.choice(seating.committee(stage)))
        else:
            self._trade(stage, rng.choice(seating.committee(stage)), c, True)

    def _mend(self, c: int) -> None:
        """Bring c's row nearer to a legal one, and keep what the move so far has done to it."""
        seating = self.seating
        rng = self.rng
        row = self.seating.rows[c]
        pinned = row ^ seating.journal.get(c, row)
        # Giving up the old seats is most often enough, and costs nothing to find.
        wanted = row & pinned
        if not (wanted and rng.random() < 0.6 and self.tenures.legal(c, wanted)):
            wanted = self.tenures.mend(c, row, pinned, rng.random() < 0.5)
        start, end = rng.choice([*runs(row & ~wanted), *runs(wanted & ~row)])
        stage = rng.choice([start, end - 1])
        if row >> stage & 1:
            self._hand_over(c, stage, span(start, end))
            return
        members = list(seating.committee(stage))
        part = span(start, end)
        rng.shuffle(members)
        rows = seating.rows
        legal = self.tenures.legal
        other = next((d for d in members if legal(d, rows[d] & ~part)), members[0])
        seating.exchange(c, other, rows[other] & part)

    def _hand_over(self, c: int, stage: int, part: int) -> None:
        """Pass some seats of c, or just that of the stage, to the best who can take them."""
        seating = self.seating
        rng = self.rng
        rows = self.seating.rows
        able = self._outsiders(stage)
        if not able.any():
            return
        ready = able
        if self.tenures.one_run:
            near = {max(stage - 1, 0), min(stage + 1, self.count - 1)}
            ready = seating.idle.copy()
            ready[[d for other in near for d in seating.members[other]]] = True
        ways: dict[int, int] = {}
        partly = rng.random() < 0.5

        def fits(d: int) -> bool:
            whole = part & ~rows[d] & ~self.tenures.barred[d]
            for way in (whole, 1 << stage) if partly else (whole,):
                if self.tenures.legal(d, rows[d] | way):
                    return bool(ways.setdefault(d, way))
            return False

        base = seating.committee(stage, c)
        other = self.raters[stage].best_fit(base, np.flatnonzero(able & ready), fits, rng)
        if other is None or rng.random() < 0.05:
            self._trade(stage, c, int(rng.choice(np.flatnonzero(able))), True)
        else:
            seating.exchange(c, other, ways[other])
