"""Questions for the parts of the solver, and ways to send small ones down every path."""

import contextlib
import os
import random
from itertools import combinations, permutations
from types import SimpleNamespace
from unittest import mock

import numpy as np

import sce_core as sce
from sce_solvers.pricing import implicit, listed
from sce_solvers.prove import packing
from sce_solvers.prove.packing.popularity import dealt
from sce_solvers.shared.tuning import PACKING, PRICING
from sce_solvers.shared.work import MILLISECOND
from tests import cases
from tests.oracle_rules import CommitteeRow

NAME = "price-and-search"


def seeded(count):
    """So many generators, or thirty times as many in a deep run."""
    deep = os.environ.get("HYPOTHESIS_PROFILE") == "deep"
    return map(random.Random, range(count * (30 if deep else 1)))


def control():
    """One that never stops."""
    nothing = dict.fromkeys(("checkpoint", "reserve"), lambda *_: None)
    return SimpleNamespace(seed=0, threads=1, stopped=False, flag=np.zeros(1, np.int64), **nothing)


def formed(rng, kind, m, size, terms=1, frequency=1, aggregator="util"):
    """A plugin's score of this form, among clones, blocs and candidates whom nobody chose."""
    voters = rng.choice([3, 8, 14])
    columns = cases._columns(rng, m, voters)
    if rng.random() < 0.6:
        columns = [[rng.randint(1, 9) * (rng.random() < 0.3) for _ in columns[0]] for _ in columns]
    ballots = [[c for c in range(m) if columns[c][v]] for v in range(voters)]
    choices = rng.choice([[1], [1, 1, 4], range(1, 100), range(1, 100), [1, 2**40]])
    weights = [rng.choice(choices) for _ in ballots]
    case = cases.Case(m, size, terms, frequency, kind, aggregator, ballots, weights)
    return cases._with_form(rng, case, columns)


def tabled(rng, m, size, terms, frequency, aggregator, values):
    """An opaque score with one of these values for each committee."""
    table = {committee: rng.choice(values) for committee in combinations(range(m), size)}
    return cases.Case(m, size, terms, frequency, "opaque", aggregator, table=table)


def problem_of(case):
    aggregator = cases.OWN.get(case.aggregator) or sce.Registry().aggregators[case.aggregator]
    shape = {"size": case.size, "terms": case.terms, "frequency": case.frequency}
    return sce.Problem(
        election=case.election, score=case.score_rule, aggregator=aggregator, **shape
    )


def some_rows(rng, m, size):
    """The oracle's rows and the product's: quotas, pairs, and coefficients of any sign and size."""
    rows = []
    for _ in range(rng.choice([1, 1, 2, 3])):
        pool = rng.choice([[1], [1], [1, -1], [-3, -1, 2, 5], [1, -1, 2**30]])
        seats = {c: rng.choice(pool) for c in rng.sample(range(m), rng.randint(2, m // 2 + 1))}
        side = sum(seats.get(c, 0) for c in rng.sample(range(m), size))
        sides = rng.choice([(side, None), (None, side), (None, side), (side, side + 1)])
        rows.append(CommitteeRow(seats, *sides))
    return rows, [sce.LinearRow(row.seats, least=row.least, most=row.most) for row in rows]


def packings(committees, count):
    """Each set of so many disjoint committees, as places in the list."""

    def extend(first, used, count):
        if not count:
            yield ()
            return
        for i in range(first, len(committees)):
            if used.isdisjoint(committees[i]):
                for rest in extend(i + 1, used.union(committees[i]), count - 1):
                    yield (i, *rest)

    return extend(0, frozenset(), count)


def in_a_chain(outer, inner):
    """Can they alternate so that only neighbours overlap?"""
    return any(
        all(
            set(b).isdisjoint(a) or i in (j, j + 1)
            for i, a in enumerate(first)
            for j, b in enumerate(second)
        )
        for first in permutations(outer)
        for second in permutations(inner)
    )


def _worst_start(pricer, count):
    return [np.arange(len(pricer.ids))[::-1][: count * pricer.size].reshape(count, -1).copy()]


def in_parts():
    """Every search over committees is cut into parts, and has its relaxation."""
    return mock.patch.multiple(PRICING, alone=0, rounds=8, large=4)


@contextlib.contextmanager
def unaided(in_turn=False):
    """The worst start, no heuristics, short lists and no solo searches."""
    lists = {"batch": 3, "short_list": 2, "floor_list": 2, "column": 5 * MILLISECOND}
    with (
        in_parts(),
        mock.patch.multiple(PACKING, heuristics=False, in_turn=in_turn, alone=0, **lists),
        mock.patch.object(packing, "dealt", lambda problem, order: dealt(problem, order[::-1])),
        mock.patch.object(implicit.Implicit, "packings", _worst_start),
        mock.patch.object(listed.Listed, "packings", _worst_start),
    ):
        yield
