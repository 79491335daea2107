"""The best colourful series under each of many colourings (Lemma 4), for Theorems 7 and 8."""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

import sce_core as sce

from . import chance, costs, frontier, tables
from .arrays import Ints


def palette(problem: sce.Problem) -> int:
    """kτ colours, or m if that is fewer: no series has more members than either."""
    # Premise: a series with more members than colours is never colourful.
    return min(problem.size * problem.terms, len(problem.election.candidates))


def search(
    problem: sce.Problem, table: sce.Table, colorings: Iterator[Ints], control: sce.Control
) -> sce.Series | None:
    """A series no worse than any that one of the colourings makes colourful, if there is one.

    Each set of k colours stands for its best committee, and the programme of `frontier` then
    elects colours.
    """
    top = int(table.values.max())
    chance.report_ceiling(problem, table, control)
    values = table.values.astype(frontier.number_type(top * problem.terms))
    seats = np.ascontiguousarray(table.committees.T, dtype=np.intp)
    colors = palette(problem)
    programme = frontier.Frontier(colors, problem, control)
    sets = np.array([_mask(chosen) for chosen in combinations(range(colors), problem.size)])

    def masks(coloring: Ints) -> Ints:
        return np.asarray(np.bitwise_or.reduce((1 << coloring.astype(np.intp))[seats]))

    def scores(coloring: Ints) -> Ints:
        control.checkpoint()
        best = np.full(1 << colors, frontier.impossible(values), dtype=values.dtype)
        # Premise: committees with the same colours fit the same series, so the best stands for all.
        np.maximum.at(best, masks(coloring), values)
        # A committee that repeats a colour has fewer than k, so this is the filtration.
        return np.asarray(best[sets])

    record = -1
    series = None
    width = _batch(frontier.cost(colors, problem))
    while batch := list(islice(colorings, width)):
        columns = np.stack([scores(coloring) for coloring in batch], axis=1)
        winner = 0
        # A first, lone colouring that uses every colour wins without a contest.
        if len(batch) > 1 or series is not None or columns.min() < 0:
            qualities = programme.qualities(columns)
            winner = int(qualities.argmax())
            if qualities[winner] <= record:
                continue
        colored = masks(batch[winner])
        rows = [
            int(np.where(colored == _mask(chosen), values, -1).argmax())
            for chosen in programme.series(columns[:, winner])
        ]
        rows = [rows[term] for term in straighten(values[rows].tolist(), problem.frequency)]
        record = int(tables.combiner(problem).reduce(values[rows]))
        series = table.committees[rows].tolist()
        control.offer(series)
    return series


def straighten(scores: list[int], frequency: int) -> list[int]:
    """For each term, the term whose committee it should take so that every run is unbroken.

    One colour's run may be shared by candidates a, b, a. But committees f or more terms apart are
    disjoint, and that is all the fold needs. With r = τ mod f, stretch the best of the first r
    residue classes over those r, and the best of the others over the rest. No quality is lost.
    """
    # Premise: the aggregator is a total or a minimum. Any class is as good as the whole minimum.
    r = len(scores) % frequency
    totals = [sum(scores[residue::frequency]) for residue in range(frequency)]
    long = max(range(r), key=totals.__getitem__, default=0)
    short = max(range(r, frequency), key=totals.__getitem__)
    return [t - t % frequency + (long if t % frequency < r else short) for t in range(len(scores))]


def _mask(colors: sce.Committee) -> int:
    return sum(1 << color for color in colors)


def _batch(cost: frontier.Cost) -> int:
    """How many colourings to solve at once. It depends on the question alone, as ties must."""
    return int(min(max(2**22 // cost.cells, 1), 512))


def steps(problem: sce.Problem, colorings: float) -> costs.Steps:
    m = len(problem.election.candidates)
    k = problem.size
    one = frontier.cost(palette(problem), problem)
    batches = colorings // _batch(one) + 1
    return {
        "colourings": (colorings,),
        "coloured seats": (colorings * (m + costs.choose(m, k) * (k + 1)),),
        "colour calls": (batches * one.calls, batches),
        "colour updates": (colorings * one.updates,),
        "frontier updates": (one.updates,),
    }


def memory(problem: sce.Problem) -> float:
    m = len(problem.election.candidates)
    k = problem.size
    one = frontier.cost(palette(problem), problem)
    batch = (_batch(one) if palette(problem) < m else 1) * (32 * one.cells + 8 * m)
    return one.memory(problem.terms) + batch + 16 * k * costs.choose(m, k)
