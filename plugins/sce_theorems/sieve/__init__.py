"""`sieve`: disjoint committees by multilinear sieving, in O*(2^(kp)) time (Theorems 6 and 9)."""

import math

import attrs
import numpy as np

import sce_core as sce

from ..shared import chance, costs, representative, tables
from ..shared.arrays import Ints
from . import exterior, field
from .field import Elements

# A set of labels is a 64-bit mask.
_MOST_SEATS = 62


def run(problem: sce.Problem, control: sce.Control, failure: float = chance.FAILURE) -> sce.Outcome:
    """Multiply p = ⌈τ/f⌉ random sums of all committees, in which only packings survive.

    It never finds a packing that is not there, and misses the optimum with probability at most
    `failure`. So a packing that it does not find proves nothing.
    """
    count = tables.packing_size(problem)
    with tables.tabulated(problem, control) as table:
        chance.report_ceiling(problem, table, control)
        if count == 1:
            return tables.repeat_best(problem, table)
        best = tables.greedy(table.committees, table.values, count, control)

    def keep(rows: list[int]) -> None:
        best[:] = rows
        control.offer(tables.stretch(problem, table.committees[rows]))

    keep(best)
    # Premise: single members never overlap, so the best of them make the best packing.
    if problem.size == 1:
        control.tighten(problem.evaluate(tables.stretch(problem, table.committees[best])))
    control.checkpoint()
    if count * problem.size > _MOST_SEATS:
        raise sce.TooLargeError(
            f"The algorithm sieve takes at most {_MOST_SEATS} seats in disjoint committees, not "
            f"{count * problem.size}. Use another algorithm."
        )
    rng = np.random.default_rng(control.seed)
    if problem.aggregator.kind == "total":
        sieve = Sieve(table.committees, table.values, rng, control)
        for _ in range(trials(count, 1, failure)):
            least = max(int(table.values[best].sum()) + 1, tables.least_wanted(problem, table))
            if rows := sieve.pack(_contenders(table, count, least, control), count, least):
                keep(rows)
    else:
        sieve = Sieve(table.committees, np.zeros_like(table.values), rng, control)
        # The thresholds that are still open. A quality that was asked for is the only one to try.
        levels = np.unique(table.values[tables.good_enough(problem, table)])
        repeats = trials(count, len(levels).bit_length(), failure)
        while len(levels := levels[levels > table.values[best].min()]):
            level = levels[len(levels) // 2 if problem.quality is None else 0]
            kept = np.flatnonzero(table.values >= level)
            if rows := next(filter(None, (sieve.pack(kept, count, 0) for _ in range(repeats))), []):
                keep(rows)
            else:
                levels = levels[levels < level]
    return sce.Outcome(
        tables.stretch(problem, table.committees[best]),
        reason=(
            "Sieving gives no proof. The chance that it missed a better series is at most "
            f"{failure:g}."
        ),
    )


def trials(count: int, decisions: int, failure: float) -> int:
    """How often to repeat each of so many decisions, so that all are right but for `failure`."""
    # Premise: a product is a polynomial of degree `count` in the random factors (Schwartz–Zippel).
    wanted = math.log(failure) - math.log(max(decisions, 1))
    return math.ceil(wanted / math.log(count / field.SIZE))


def _contenders(table: sce.Table, count: int, least: int, control: sce.Control) -> Ints:
    """The rows that a best packing needs if its total reaches `least`, with few distinct scores."""
    values = table.values
    k = table.committees.shape[1]
    rows = np.flatnonzero(values >= least - (count - 1) * int(values.max()))
    if len(np.unique(values[rows])) <= math.comb(k * count, k):
        return rows
    rows = rows[np.argsort(-values[rows], kind="stable")]
    return rows[representative.represent(table.committees[rows], k * (count - 1), control)]


@attrs.frozen(eq=False)
class Sieve:
    """Finds packings of greatest total `scores` among given rows of `members`."""

    members: Ints
    scores: Ints
    rng: np.random.Generator
    control: sce.Control

    def pack(self, rows: Ints, count: int, least: int) -> list[int]:
        """One trial: `count` disjoint rows with a total of at least `least`, or none.

        They are the best, but for a chance of count/2^16.
        """
        found = self._one_of(rows, count, least)
        packing: list[int] = []
        while found is not None:
            row, least = found
            packing.append(row)
            rows = rows[~np.isin(self.members[rows], self.members[row]).any(axis=1)]
            found = None
            # The rest is known to exist, so a miss costs only another trial.
            while found is None and len(packing) < count:
                found = self._one_of(rows, count - len(packing), least)
        return packing

    def _one_of(self, rows: Ints, count: int, least: int) -> tuple[int, int] | None:
        """A row of a best packing that reaches `least`, and the total of the others."""
        top = int(self.scores[rows].max(initial=0))
        # Premise: no other committee of the packing scores more than the best one.
        rows = rows[self.scores[rows] >= least - (count - 1) * top]
        if not len(rows):
            return None
        if count == 1:
            return int(rows[self.scores[rows].argmax()]), 0
        k = self.members.shape[1]
        labels = k * count

        def combined(some: Ints, factors: Elements) -> exterior.ByScore:
            members, scores = self.members[some], self.scores[some]
            return exterior.combine(members, scores, factors, labels, self.control.checkpoint)

        # Premise: each place has factors of its own, or the orders of a packing would cancel.
        factors = self.rng.integers(field.SIZE, size=(count, len(rows)), dtype=np.uint16)
        *others, last = (combined(rows, some) for some in factors)
        rest = exterior.cofactors(others, least - top, k, labels, self.control)
        logs = field.log(rest.vectors)
        found = None
        for score, vector in zip(last.scores.tolist(), field.log(last.vectors), strict=True):
            self.control.checkpoint()
            first = np.searchsorted(rest.scores, least - score)
            if len(hits := np.flatnonzero(exterior.dot(logs[first:], vector))):
                found = score, first + hits[-1]
                least = score + int(rest.scores[found[1]]) + 1
        if found is None:
            return None
        # A sum that is not zero has a half that is not zero.
        places = np.flatnonzero(self.scores[rows] == found[0])
        while len(places) > 1:
            half, other = np.array_split(places, 2)
            vector = field.log(combined(rows[half], factors[-1, half]).vectors[0])
            places = half if exterior.dot(logs[found[1]], vector) else other
        return int(rows[places[0]]), int(rest.scores[found[1]])


def _totals(problem: sce.Problem) -> tuple[float, float]:
    """The most distinct scores that are sieved, and the most totals of all committees but one."""
    if problem.aggregator.kind == "minimum":
        return 1, 1
    count = tables.packing_size(problem)
    scores = max(1, min(costs.levels(problem), costs.choose(problem.size * count, problem.size)))
    totals = costs.choose(int(min(scores, 1e9)) + count - 2, count - 1)
    return scores, min(totals, count * problem.form.bound + 1 if problem.form else totals)


def _steps(problem: sce.Problem, failure: float = chance.FAILURE) -> costs.Steps:
    if problem.size == 1:
        return {}
    k = problem.size
    count = min(tables.packing_size(problem), _MOST_SEATS)
    rows = max(costs.choose(len(problem.election.candidates), k), 1)
    kind = problem.aggregator.kind
    scores, totals = _totals(problem)
    decisions = int(costs.levels(problem)).bit_length() if kind == "minimum" else 1
    products = count * max(decisions, 1) * trials(count, decisions, failure)
    width = costs.choose(k * count, k)
    return {
        "sieve calls": (products, rows, scores),
        "sieve sums": (products * rows * width, rows, width, scores),
        "sieve": (products * costs.power(2, k * count), scores, totals),
    }


def _memory(problem: sce.Problem) -> float:
    """The vectors of one product. Those for the totals are reserved once they are known."""
    k = problem.size
    count = tables.packing_size(problem)
    width = costs.choose(k * count, k)
    scores = _totals(problem)[0]
    rows = costs.choose(len(problem.election.candidates), k)
    first = representative.memory(width, width, k * count) if scores == width < rows else 0
    chunks = 16 * min(16 * exterior.CHUNK, rows * width) + 48 * exterior.CHUNK
    return first + chunks + width * (40 * k + 100 + (2 * count + 8) * scores) + 8 * count * rows


ALGORITHM = sce.Algorithm(
    "sieve",
    run,
    regimes=[attrs.evolve(regime, guarantee="randomised") for regime in tables.PACKINGS],
    estimate=costs.model(_steps, _memory, worst_case=costs.totals_unknown),
    parameters={"failure": chance.probability},
    summary=f"Multilinear sieving. {chance.PROMISE}",
    source="Theorems 6 and 9; Proposition 1",
)
