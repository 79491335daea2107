"""Questions for the parts of the solver, and ways to send small ones down every path."""

import contextlib
import os
import random
from itertools import combinations, permutations
from types import SimpleNamespace
from unittest import mock

import numpy as np

import sce_core as sce
from sce_solvers import price
from sce_solvers.price import closing, implicit, listed, packing, pricing, total
from sce_solvers.price.popularity import dealt
from sce_solvers.shared.committees import relaxation, search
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


def _worst_start(source, count):
    return [np.arange(len(source.ids))[::-1][: count * source.size].reshape(count, -1).copy()]


@contextlib.contextmanager
def in_parts():
    """Every search over committees is cut into parts, and has its relaxation."""
    with (
        mock.patch.object(search, "_ALONE", 0),
        mock.patch.object(relaxation, "_ROUNDS", 8),
        mock.patch.object(relaxation, "_LARGE", 4),
    ):
        yield


@contextlib.contextmanager
def unaided(in_turn=False):
    """The worst start, no heuristics, short lists and no solo searches."""
    with (
        in_parts(),
        mock.patch.object(closing, "_WAYS", closing._WAYS[:: -1 if in_turn else 1]),
        mock.patch.object(price, "dealt", lambda problem, order: dealt(problem, order[::-1])),
        mock.patch.object(closing, "_ALONE", 0),
        mock.patch.object(total, "_SHORT_LIST", 2),
        mock.patch.multiple(packing, BATCH=3, _SHORT_LIST=2, _COLUMN=5 * MILLISECOND),
        mock.patch.object(pricing, "BATCH", 3),
        mock.patch.object(implicit.Implicit, "improve", lambda self, chain, *_: chain),
        mock.patch.object(implicit.Implicit, "packings", _worst_start),
        mock.patch.object(listed.Listed, "packings", _worst_start),
        mock.patch.object(total.Total, "_dive"),
        mock.patch.object(total.Total, "_look_further"),
        mock.patch.object(total.Total, "_search_neighbours"),
    ):
        yield
