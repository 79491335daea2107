"""The search over committees, against a list of them all."""

import contextlib
from itertools import combinations

import numpy as np
import pytest

import sce_core as sce
from sce_solvers.instance.rows import rows_over
from sce_solvers.instance.scorer import Scorer
from sce_solvers.instance.utility import Curve
from sce_solvers.pricing.choosing import pricer_of
from sce_solvers.pricing.implicit import Implicit
from sce_solvers.pricing.query import Query
from sce_solvers.pricing.search import LOWEST
from sce_solvers.shared.work import UNLIMITED
from tests.benchmarks import synthetic
from tests.solvers.price.aids import control, formed, in_parts, problem_of, seeded, some_rows

KINDS = ("member-sum", "thiele", "thiele", "best-member")


class Question:
    """A random query, and the value of each committee that counts, from the definitions."""

    def __init__(self, rng, partial):
        m, k = rng.choice([(12, 1), (14, 2), (11, 3), (10, 4), (9, 5), (9, 6)])
        case = formed(rng, rng.choice(KINDS), m, k)
        form = problem_of(case).form
        self.rate = lambda members: int(case.rate(members) * form.denominator)
        self.rows, rows = some_rows(rng, m, k) if rng.random() < 0.5 else ([], [])
        scores = {w: self.rate(w) for w in combinations(range(m), k)}
        self.search = Implicit(
            Scorer.of(form, np.arange(m)), k, form.bound, rows, partial, control()
        )
        slope = rng.choice([0, 1, 7])
        dear = max(slope, 1) * form.bound // rng.choice([k, 2 * k, 5 * k]) + 2
        lowest = 0 if partial else rng.choice([0, -dear, dear // 2])
        prices = [rng.choice([max(lowest, 0), rng.randint(lowest, dear)]) for _ in range(m)]
        least = rng.choice([0, rng.choice([*scores.values()]), max(scores.values())])
        allowed = [rng.random() < 0.85 for _ in range(m)] if rng.random() < 0.3 else [True] * m
        fixed = [] if partial else rng.sample(range(m), rng.choice([0, 0, 0, 1, 2, k, k + 1]))
        lines = [(slope, 0)]
        if slope and rng.random() < 0.5:
            bend = rng.randint(0, form.bound)
            lines = [(3 * slope, 0), (slope, 2 * slope * bend), (0, 3 * slope * (bend + dear))]

        def worth(score):
            return min(a * score + b for a, b in lines)

        self.value = lambda members: worth(self.rate(members)) - sum(prices[c] for c in members)
        self.values = {
            w: worth(score) - sum(prices[c] for c in w)
            for w, score in scores.items()
            if score >= least and self.meets(w) and all(allowed[c] for c in w)
            if set(fixed) <= set(w)
        }
        curve = Curve(lambda s: np.array([*map(worth, s.tolist())], np.int64), np.array(lines))
        self.query = Query(
            np.array(prices),
            slope,
            least=least,
            allowed=np.array(allowed),
            required=np.isin(np.arange(m), fixed) if fixed else None,
            curve=curve if len(lines) > 1 else None,
        )
        ranked = sorted(self.values.values(), reverse=True) or [0]
        self.threshold = ranked[min(len(ranked) - 1, rng.choice([0, 2, 10, 40]))]

    def meets(self, members):
        return all(row.allows(members) for row in self.rows)

    def reaching(self, threshold):
        return sorted(w for w, value in self.values.items() if value >= threshold)


def listed(columns):
    return [tuple(sorted(c for c in row if c >= 0)) for row in columns.members.tolist()]


@pytest.mark.parametrize("way", [contextlib.nullcontext, in_parts])
def test_full_committees(way):
    nonempty = 0
    for rng in seeded(180):
        with way():
            asked = Question(rng, partial=False)
            search, query, wanted = asked.search, asked.query, asked.reaching(asked.threshold)
            found = search.search(query, asked.threshold, len(wanted), UNLIMITED, True)
            assert found.complete_from is not None
            assert sorted(listed(found.columns)) == wanted
            if wanted:
                short = search.search(query, asked.threshold, len(wanted) - 1, UNLIMITED, True)
                assert short.complete_from is None or sorted(listed(short.columns)) == wanted
            best = [
                asked.values[w] for w in listed(search.find(query, LOWEST, 24, UNLIMITED).columns)
            ]
            assert sorted(best)[-3:] == sorted(asked.values.values())[-3:]
            found = search.find(query, asked.threshold, 8, UNLIMITED)
            assert set(asked.reaching(found.complete_from)) <= set(listed(found.columns))
            near = np.array([rng.sample(range(search.scorer.m), search.size) for _ in range(3)])
            assert set(listed(search.guess(query, asked.threshold, search.rate(near)))) <= set(
                wanted
            )
        nonempty += bool(wanted)
    assert nonempty > 70


@pytest.mark.parametrize("way", [contextlib.nullcontext, in_parts])
def test_every_committee_has_a_part_that_is_listed(way):
    short = 0
    for rng in seeded(180):
        with way():
            asked = Question(rng, partial=True)
            found = asked.search.find(
                asked.query, asked.threshold, rng.choice([8, 10_000]), UNLIMITED
            )
        columns = [(set(w), asked.value(w)) for w in listed(found.columns)]
        assert found.columns.scores.tolist() == [*map(asked.rate, listed(found.columns))]
        assert all(map(asked.meets, listed(found.columns)))
        assert (found.columns.scores >= asked.query.least).all()
        for w in asked.reaching(found.complete_from):
            assert any(part <= set(w) and value >= asked.values[w] for part, value in columns)
        short += any(len(part) < asked.search.size for part, _ in columns)
    assert short > 35


def test_a_quota_against_the_prices_prunes():
    """Those whom the quota needs are the worst, so a bound that ignored it would cut nothing."""
    election = synthetic.skewed_approvals(60, 300, seed=1, length=4, skew=0.3)
    rules = sce.Registry()
    shape = {"score": rules.scores["app-cc"], "aggregator": rules.aggregators["util"]}
    form = sce.Problem(election=election, size=7, terms=1, frequency=1, **shape).form
    quota = [sce.LinearRow(range(30, 60), least=3)]
    query = Query(np.repeat([0, 100], 30), 1)
    pricers = (pricer_of(form, np.arange(60), 7, rows, control()) for rows in ([], quota))
    free, bound = (pricer.find(query, LOWEST, 1, UNLIMITED) for pricer in pricers)
    assert (bound.columns.members[query.values(bound.columns).argmax()] >= 30).sum() == 3
    assert bound.work < 50 * free.work


def test_tight_quotas_on_every_group_need_hardly_any_search():
    rng, m = next(seeded(1)), 48
    scorer = Scorer.of_bits(np.ones((m, 1), bool), np.ones(1, np.int64), np.arange(m))
    quotas = [sce.LinearRow(range(group, m, 4), most=4) for group in range(4)]
    prices = [rng.randrange(5) + 3 * (c % 4) for c in range(m)]
    search = Implicit(scorer, 15, 1, quotas, False, control())
    found = search.find(query := Query(np.array(prices), 0), -999, 1, 10**7)
    cheapest = sorted(price for group in range(4) for price in sorted(prices[group::4])[:4])
    assert found.complete_from is not None
    assert query.values(found.columns).max() == -sum(cheapest[:15])


def test_values_that_could_overflow_are_refused():
    scorer = Scorer.of_values(np.array([[2**55], [1]]), np.ones(1, np.int64), np.arange(2), 2**55)
    search = Implicit(scorer, 1, 2**55, (), False, control())
    with pytest.raises(sce.TooLargeError, match="too large to price"):
        search.find(Query(np.zeros(2, np.int64), 2**9), 0, 1, UNLIMITED)


def test_whoever_is_dropped_has_a_replacement_for_every_seat():
    dropped = 0
    for rng in seeded(150):
        m, k, seats = 12, 3, rng.choice([1, 2, 3])
        case = formed(rng, rng.choice(KINDS), m, k)
        rows, declared = some_rows(rng, m, k) if rng.random() < 0.5 else ([], [])
        order = np.array(sorted(range(m), key=lambda c: -case.rate([c])))
        scorer = Scorer.of(problem_of(case).form, order)
        kept = scorer.undominated(seats, rows_over(declared, order, k), control()).ids.tolist()
        for c in sorted(set(range(m)) - set(kept))[:2]:
            rests = combinations(sorted(set(range(m)) - {c}), k - 1)
            own = {w: case.rate((*w, c)) for w in rests if all(r.allows((*w, c)) for r in rows)}
            replacements = (
                all(
                    case.rate((*w, d)) >= score and all(row.allows((*w, d)) for row in rows)
                    for w, score in own.items()
                    if d not in w
                )
                for d in kept
            )
            assert sum(replacements) >= seats
            dropped += 1
    assert dropped > 100
