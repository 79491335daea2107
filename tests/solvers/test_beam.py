"""The beam of `branch-and-price` against the brute force, with the proof beside it held back."""

import itertools
import math
import random
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest

import sce_core as sce
from sce_solvers.instance.stages import Stages
from sce_solvers.milp.listed import best_listed
from sce_solvers.prove.branching import driver, pooling
from sce_solvers.prove.branching.beam import search, turns
from sce_solvers.prove.branching.beam.pace import Pace
from sce_solvers.shared.tuning import BRANCHING
from tests.benchmarks import synthetic
from tests.benchmarks.rules import Rules
from tests.cases import FORMS, ORDER_FREE, SCORES, WEIGHTED, Case
from tests.oracle_rules import SeriesRow
from tests.solvers.brute import Rostered, questions

NAME = "branch-and-price"
TURN = 10**6


def small():
    aggregators = ("util", *ORDER_FREE, *WEIGHTED)
    return questions(220, terms=5, most=6, scores=SCORES + FORMS, aggregators=aggregators)


def with_loads(count):
    """Rotas with rows on single loads, a past, and a row over the seats and starts of several."""
    for seed in range(count):
        rng = random.Random(seed)
        m, terms = 5, 5
        ballots = [rng.sample(range(m), 2) for _ in range(6)]
        weights = [rng.randint(1, 9) for _ in ballots]
        case = Case(
            m, 1 + seed % 2, terms, 2, "pav", rng.choice(["util", "egal"]), ballots, weights
        )
        rows = [
            SeriesRow({(c, t): 1 for t in range(terms)}, {}, *rng.choice([(1, 2), (2, 3), (0, 1)]))
            for c in rng.sample(range(m), 2)
        ]
        cells = list(itertools.product(range(m), range(terms)))
        parts = [{cell: rng.choice([1, 2, -1]) for cell in rng.sample(cells, n)} for n in (9, 3)]
        rows.append(SeriesRow(*parts, most=rng.randint(0, 3)))
        rules = {"rest": 1, "total": rng.choice([None, 3, 4]), "served": {rng.randrange(m): 1}}
        yield Rostered(case, no={rng.choice(cells)}, constraints=tuple(rows), **rules)


@pytest.fixture
def relieved(monkeypatch):
    """The beam has its first turns to itself, at any prices. Lists the questions that it left."""
    left = []
    proof, rng = driver.turns, np.random.default_rng(0)

    def late(method):
        setting = method.setting
        free = setting.free(0)
        size = min(int(method.prover.solver.master.layout.unit) // 4 + 1, 2**45)
        seats, rates = (rng.integers(size + 1, size=x.shape) for x in (free.seats, free.rates))
        method.prices = free._replace(seats=seats - size // 3, rates=rates * (setting.sizes < 100))
        for _ in range(16 * setting.whole):
            setting.spend(TURN)
            yield
        left.append(setting.problem)
        yield from proof(method)

    monkeypatch.setattr(driver, "turns", late)
    for name in ("head_start", "fold", "race"):
        monkeypatch.setattr(BRANCHING, name, math.inf)
    for name in ("beam_turn", "longest_turn", "highs_turn"):
        monkeypatch.setattr(BRANCHING, name, TURN)
    monkeypatch.setattr(BRANCHING, "beam_start", -1)
    monkeypatch.setattr(BRANCHING, "cooling", 1)
    monkeypatch.setattr(turns, "_TURN", TURN)
    monkeypatch.setattr(turns, "_ROUND", 0)
    return left


@pytest.fixture(params=["wide", "narrow", "highs"])
def way(request, monkeypatch):
    """A narrow beam drops nearly all, and HiGHS has no pass to help it."""
    monkeypatch.setattr(BRANCHING, "short", 0 if request.param == "wide" else 200)
    if request.param == "highs":
        monkeypatch.setattr(search.Pass, "run", lambda *_: search.Heard())
    if request.param == "narrow":
        monkeypatch.setattr(search, "_BYTES", 900)
        monkeypatch.setattr(BRANCHING, "offers", 2)
    return request.param


def test_it_proves_only_what_is_true(relieved, way):
    asked = small()[:: 1 if way == "wide" else 3]
    for question in asked:
        question.assert_exact(NAME, threads=1)
    assert len(relieved) < 0.7 * len(asked) or way != "wide"


def test_loads_and_rows(relieved, way):
    asked = list(with_loads(40))
    for question in asked:
        question.assert_exact(NAME, threads=1)
    assert len(relieved) < 0.8 * len(asked) or way == "narrow"


@pytest.mark.usefixtures("relieved", "way")
def test_it_decides_a_quality():
    for question in with_loads(20):
        question.assert_decides(NAME, threads=1)


@pytest.mark.parametrize("scale", [1, 2**40 + 1])
def test_highs_bounds_a_choice_among_lists(scale):
    def run(problem, control):
        rng = random.Random(str(question))
        lists = [rng.sample(range(5), 3) for _ in range(5)]
        values = [[scale * rng.randrange(9) + rng.randrange(3) for _ in own] for own in lists]
        offers = [
            (np.array(own)[:, None], np.array(v)) for own, v in zip(lists, values, strict=True)
        ]
        totals = {
            series: sum(v[own.index(c)] for (c,), own, v in zip(series, lists, values, strict=True))
            for series in itertools.product(*([(c,) for c in own] for own in lists))
            if question.legal(series)
        }
        best = max(totals.values(), default=-math.inf)
        for target in (0, max(best, 0)):
            series, bound = best_listed(Stages.of(problem), offers, target, bool, control)
            found = totals.get(series and tuple(map(tuple, series)), -math.inf)
            assert best - scale // 1000 <= found <= best <= bound <= best + scale // 1000
        above = max(best, 0) + 1 + scale // 1000
        assert best_listed(Stages.of(problem), offers, above, bool, control) == (None, -math.inf)
        return sce.Outcome()

    regime = sce.Regime(rosters=True, tenures="all", constraints="series")
    for question in list(with_loads(24))[::2]:
        question.solve(sce.Algorithm("check", run, regimes=regime))


def test_it_finds_the_same_series_on_any_threads(monkeypatch):
    monkeypatch.setattr(BRANCHING, "long", 2)
    monkeypatch.setattr(BRANCHING, "pool", 1)
    monkeypatch.setattr(pooling, "one_run", lambda automaton: False)
    monkeypatch.setattr(BRANCHING, "beam_turn", 10**5)
    monkeypatch.setattr(BRANCHING, "head_start", 1)
    for question in small()[::4]:
        results = [question.solve(NAME, threads=threads) for threads in (1, 2)]
        assert results[0].committees == results[1].committees
        assert results[0].quality == question.optimum


@pytest.mark.parametrize(("threads", "turn", "proof"), [(1, 0, 0), (2, 0.002, 0), (2, 0, 0.002)])
def test_a_turn_is_heard_after_as_much_work_whichever_thread_is_slow(threads, turn, proof):
    pace = Pace()
    control = SimpleNamespace(threads=threads, checkpoint=lambda: None)
    setting = SimpleNamespace(work=100, control=control)

    def work():
        for _ in range(10):
            time.sleep(turn)
            pace.work += 7

    with ThreadPoolExecutor(1) as pool:
        for _ in pace.alongside(pool.submit(work), setting):
            time.sleep(proof)
            setting.work += 3
    assert setting.work == 172


@pytest.mark.parametrize("aggregator", ["util", "egal", "nash", "leximin"])
def test_it_passes_over_a_term_that_is_off(monkeypatch, aggregator):
    monkeypatch.setattr(BRANCHING, "head_start", 1)
    election = sce.Election.from_approvals(map(list, ["d", "ec", "adc", "bd", "fb", "ae"]))
    rules = {"seats": [1] * 6 + [0] + [2] * 6, "frequency": 2, "rest": 1, "aggregator": aggregator}
    result = sce.solve(election, **rules, score="pav", algorithm=NAME, time_limit=20)
    assert [*map(len, result.committees)] == rules["seats"]


@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_alone_it_fills_a_year_in_which_few_series_are_legal(monkeypatch, aggregator):
    def only_time_passes(method):
        yield from method._sketch()
        while not method.setting.best.chain and method.setting.work < 10**10:
            method.setting.spend(10**6)
            yield
        raise KeyboardInterrupt

    monkeypatch.setattr(driver, "turns", only_time_passes)
    election = synthetic.skewed_approvals(20, 100, seed=1, length=3)
    rules = {"rest": 2, "total": 13, "aggregator": aggregator, "algorithm": NAME}
    result = sce.solve(election, 5, 52, 1, **rules)
    assert Rules(5, 52, 1, rest=2, total=13).allow(result.committees)
