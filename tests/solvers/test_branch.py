"""`branch-and-price` against the brute force, with each of its parts left to do the work."""

import math
import random
import time
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

import sce_core as sce
from sce_solvers.instance import relaxed
from sce_solvers.instance.goal import Goal
from sce_solvers.instance.stages import Stages
from sce_solvers.instance.utility import Linear
from sce_solvers.prove.branching import driver, feasible, levels, master, totals
from sce_solvers.prove.branching.requests import Request
from sce_solvers.shared.tuning import BRANCHING
from tests.cases import FORMS, ORDER_FREE, QUALITIES, SCORES, WEIGHTED, Case, small_case
from tests.oracle_rules import Quota, SeriesRow, Turnover
from tests.solvers.brute import Rostered, questions

NAME = "branch-and-price"
EVERYTHING = {"scores": SCORES + FORMS, "aggregators": ("util", *ORDER_FREE, *WEIGHTED)}


def small():
    return questions(220, terms=5, most=6, **EVERYTHING)


@pytest.fixture
def alone(monkeypatch):
    """No heuristic hands the proof its answer, and no table stands in for the searches."""
    monkeypatch.setattr(BRANCHING, "head_start", math.inf)
    monkeypatch.setattr(BRANCHING, "fold", math.inf)
    monkeypatch.setattr(BRANCHING, "race", math.inf)
    monkeypatch.setattr(BRANCHING, "beam_start", math.inf)
    monkeypatch.setattr(BRANCHING, "few", 0)
    monkeypatch.setattr(feasible.local, "legal", lambda *_: sce.Outcome())


@pytest.fixture
def misled(alone, monkeypatch):
    """Prices are off, and the linear programme shows no series, so enumeration must find it."""
    prices, rng = master.Master.prices, np.random.default_rng(0)

    def wrong(self):
        found, tops = prices(self)
        if not self.setting.whole:
            return found, tops
        size = min(self.layout.unit, 2**52) / 8
        noise = (size * rng.uniform(-1, 1, found.seats.shape)).astype(np.int64)
        return found._replace(seats=found.seats // 2 + noise), tops - 2**57

    monkeypatch.setattr(master.Master, "prices", wrong)
    serving = master.Master.serving.fget
    monkeypatch.setattr(master.Master, "serving", property(lambda self: 0.1 + 0.8 * serving(self)))


def test_as_it_is():
    for question in small():
        question.assert_exact(NAME)


@pytest.mark.usefixtures("alone")
def test_the_proof_alone():
    for question in small():
        question.assert_exact(NAME)


@pytest.mark.usefixtures("misled")
def test_any_prices_will_do():
    for question in small():
        question.assert_exact(NAME)


@pytest.mark.usefixtures("alone")
def test_duals_gone_astray_cannot_overflow_a_bound_over_many_terms(monkeypatch):
    duals = master.Master.duals
    monkeypatch.setattr(
        master.Master, "duals", lambda self: (duals(self)[0], duals(self)[1] + 1e30)
    )
    case = Case(3, 1, 17, 1, "pav", "util", [[0], [0, 1], [2]], [5, 2, 1])
    Rostered(case, rest=2).assert_exact(NAME)


@pytest.mark.usefixtures("alone")
def test_a_slow_folded_question_does_not_cost_the_answer(monkeypatch):
    def endless(problem, control, seconds):
        while not control.stopped:
            time.sleep(0.001)
        return sce.Outcome()

    monkeypatch.setattr(relaxed, "solve_folded", endless)
    monkeypatch.setattr(BRANCHING, "fold", 0)
    # Every series has a term that scores 0, so the search ends without having met one.
    case = Case(3, 1, 3, 1, "pav", "nash", [[0], [1]], [1, 1])
    Rostered(case, no={(0, 0)}).assert_exact(NAME, threads=2)


@pytest.mark.usefixtures("alone")
def test_where_hardly_anything_can_be_listed(monkeypatch):
    monkeypatch.setattr(BRANCHING, "room", 2)
    monkeypatch.setattr(BRANCHING, "little_room", 1)
    monkeypatch.setattr(BRANCHING, "patience", 0)
    for question in small()[::2]:
        question.assert_exact(NAME)


@pytest.mark.usefixtures("alone")
def test_it_decides_a_quality():
    for question in small()[::3]:
        question.assert_decides(NAME)


@pytest.mark.usefixtures("alone")
def test_many_candidates():
    for question in questions(25, wide=True, committees=1200, terms=4, **EVERYTHING):
        question.assert_exact(NAME)


@pytest.mark.usefixtures("alone")
def test_the_fold():
    for seed in range(80):
        case = small_case(random.Random(seed), SCORES + FORMS, ORDER_FREE, most=6)
        Rostered(case).assert_exact(NAME)


@pytest.mark.parametrize("threads", [1, 2])
def test_with_all_help_from_the_start(monkeypatch, threads):
    monkeypatch.setattr(BRANCHING, "head_start", -(10**7))
    monkeypatch.setattr(BRANCHING, "fold", 0)
    monkeypatch.setattr(BRANCHING, "race", 0)
    monkeypatch.setattr(BRANCHING, "beam_start", 0)
    for question in small()[threads::8]:
        question.assert_exact(NAME, threads=threads)


@pytest.fixture
def as_long(monkeypatch):
    """Even two terms are pooled."""
    monkeypatch.setattr(BRANCHING, "long", 2)
    monkeypatch.setattr(BRANCHING, "pool", 1)


@pytest.mark.usefixtures("alone", "as_long")
def test_the_bound_without_order_holds_and_often_is_the_optimum(monkeypatch):
    met = []

    def sketch(self):
        yield from sketches[type(self)](self)
        met.append(self.setting.control._standing.bound if self.pooling else None)

    sketches = {method: method._sketch for method in (totals.Totals, levels.Levels)}
    for method in sketches:
        monkeypatch.setattr(method, "_sketch", sketch)
    tight = 0
    for question in small():
        met.clear()
        question.assert_exact(NAME)
        tight += met[:1] == [question.optimum]
    assert tight > 25


@pytest.mark.usefixtures("alone", "as_long")
@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_rows_that_tell_pooled_terms_apart(aggregator):
    for seed in range(60):
        rng = random.Random(seed)
        ballots = [rng.sample(range(4), 2) for _ in range(4)]
        case = Case(4, 1 + seed % 2, 4, 2, "pav", aggregator, ballots, [5, 3, 2, 1])
        rows = []
        for _ in range(2):
            cells = [(c, t) for c in rng.sample(range(4), rng.randint(1, 2)) for t in range(4)]
            values = rng.choice([[2], [-2], [1, 2], [-1, -2], [1, -1]])
            given = [{cell: rng.choice(values) for cell in cells}, {}]
            rng.shuffle(given)
            rows.append(SeriesRow(*given, most=rng.randint(1, 4) * values[0]))
        Rostered(case, rest=1, constraints=tuple(rows)).assert_exact(NAME)


@pytest.mark.parametrize("aggregator", ["util", "egal", "leximin"])
@pytest.mark.parametrize("score", ["pav", "app"])
def test_a_rule_that_rows_state_for_most_terms(monkeypatch, aggregator, score):
    monkeypatch.setattr(BRANCHING, "few", 0)
    monkeypatch.setattr(BRANCHING, "head_start", 1)
    for seed in range(15):
        rng = random.Random(seed)
        ballots = [rng.sample(range(5), 2) for _ in range(5)]
        case = Case(5, 2, 4, 2, score, aggregator, ballots, [7, 5, 3, 2, 1])
        rows = []
        for value, least, most in ((-1, 0, 0), (1, None, 1)):
            a, b = rng.sample(range(5), 2)
            terms = rng.sample(range(4), 3)
            rows += [SeriesRow({(a, t): 1, (b, t): value}, {}, least, most) for t in terms]
        Rostered(case, rest=1, constraints=tuple(rows)).assert_exact(NAME)


@pytest.mark.usefixtures("misled")
@pytest.mark.parametrize("aggregator", ["nash", "saturating"])
def test_ties_that_rounding_cannot_rule_out(monkeypatch, aggregator):
    monkeypatch.setattr(BRANCHING, "ties", 0)
    shape = {"scores": ("app-cc", "ecc", "cc"), "aggregators": (aggregator,), "terms": 4}
    for question in questions(30, rules=("roster", "rest"), **shape):
        question.assert_exact(NAME)


@pytest.mark.usefixtures("alone")
def test_weights_too_fine_for_whole_numbers():
    weights = [Fraction(1, 3**40) + share for share in (Fraction(2, 3), Fraction(1, 7), 1)]
    form = sce.AggregatorForm("weighted", lambda terms: weights)
    rule = sce.Aggregator("fine", lambda s: sum(map(Fraction.__mul__, weights, s)), form=form)
    for seed in range(10):
        case = small_case(random.Random(seed), ("app", "pav", "cc"), ("util",), most=6, size=2)
        case = Case(case.m, 1, 3, 3, case.score, "util", case.ballots, [1] * len(case.ballots))
        best = case.rules.best(case.rate, rule.function)
        assert case.solve(NAME, aggregator=rule).quality == best
        assert case.solve(NAME, aggregator=rule, quality=best).quality == best


@pytest.mark.usefixtures("alone")
@pytest.mark.parametrize("score", ["app", "pav"])
@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_totals_at_the_limit_with_rows_at_theirs(score, aggregator):
    ballots, weights = [[0, 1], [1, 2], [3], [0, 4]], [2**51 + n for n in (-3, -1, -5, -2)]
    row = SeriesRow({(1, 0): 2**38, (0, 1): 2**38 - 1}, {(3, 2): -1}, most=2**38 - 2)
    rules = row, Turnover(least=1), Quota(("a", "a", "", "", ""), most=1)
    case = Case(5, 2, 3, 2, score, aggregator, ballots, weights)
    Rostered(case, rest=1, constraints=rules).assert_exact(NAME)


def searching(case, check):
    """Run a check on the pricer of committees that suits a case."""

    def run(problem, control):
        check(driver.setting_of(Stages.of(problem), control))
        return sce.Outcome()

    case.solve(sce.Algorithm("check", run, regimes=sce.Regime()))


@pytest.mark.usefixtures("alone")
@pytest.mark.parametrize("seed", range(40))
def test_a_search_finds_what_a_list_would(seed):
    rng = random.Random(seed)
    case = small_case(rng, ("ecc", "worst-voter", "threshold", "pav", "cc"), ("egal",), terms=1)
    case = Case(**vars(case) | {"weights": [weight % 5 + 1 for weight in case.weights]})

    def check(setting):
        every = list(combinations(range(case.m), case.size))
        scores = {w: int(case.rate(w) * setting.best.objective.denominator) for w in every}
        for _ in range(8 * (setting.top < 2**32)):
            floor, level = sorted(rng.choices([0, *scores.values()], k=2))
            slope, bonus = rng.choice([0, 3]), rng.choice([0, 1, 40])
            utility = Linear(setting.best.objective, setting.top)
            utility.slope = utility.step = slope
            goal = Goal.of(setting.stages, utility, floors=floor, counts={1: level})
            seats = np.array([rng.randint(-9, 20) for _ in range(case.m)])
            cells = np.array([rng.choice([(1, 1)] * 8 + [(1, 0), (0, 1)]) for _ in seats], bool)
            values = {
                w: slope * score + bonus * (score >= level) - seats[list(w)].sum()
                for w, score in scores.items()
                if score >= floor and all(cells[c, int(c in w)] for c in range(case.m))
            }
            least = int(rng.choice([-999, *values.values()]))
            asked = goal, 0, seats, np.array([0, bonus]), cells, least, len(every), 10**12
            found = setting.search(Request(*asked, True)).columns.members.tolist()
            wanted = [w for w, value in values.items() if value >= least]
            assert sorted(tuple(sorted(w)) for w in found) == wanted
            top = setting.search(Request(*asked, False)).top
            assert top == max([least - 1, *values.values()])

    searching(case, check)


@pytest.mark.usefixtures("misled")
@pytest.mark.parametrize("aggregator", ["util", "nash"])
def test_a_series_just_short_of_the_best_is_not_taken_for_it(monkeypatch, aggregator):
    monkeypatch.setattr(BRANCHING, "ties", 0)
    begin = totals.Totals.prove
    for seed in range(12):
        rng = random.Random(seed)
        table = {w: rng.randint(5, 9) for w in combinations(range(5), 2)}
        question = Rostered(Case(5, 2, 3, 2, "opaque", aggregator, table=table), no={(0, 0)})
        legal = list(filter(question.legal, product(table, repeat=3)))
        value = {s: QUALITIES[aggregator](table[w] for w in s) for s in legal}
        second = max((s for s in legal if value[s] < question.optimum), key=value.get)

        def prove(self, second=second):
            self.best.consider(list(second))
            self.ties = math.inf
            return begin(self)

        monkeypatch.setattr(totals.Totals, "prove", prove)
        question.assert_exact(NAME)


@pytest.mark.usefixtures("misled")
def test_the_last_committees_left_must_still_meet_the_rows():
    # Each term has one committee that scores, and a row forbids the two together.
    case = Case(4, 1, 2, 1, "opaque", "egal", table={(0,): 1, (1,): 1})
    row = SeriesRow({(0, 0): 1, (1, 1): 1}, most=1)
    Rostered(case, no={(0, 1), (1, 0)}, constraints=(row,)).assert_exact(NAME)
