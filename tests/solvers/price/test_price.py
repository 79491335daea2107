"""price-and-search against the brute force, along each of its paths."""

import contextlib
import random
import time
from itertools import combinations
from unittest import mock

import numpy as np
import pytest

import sce_core as sce
from sce_solvers.instance.rows import rows_over
from sce_solvers.instance.utility import Curved
from sce_solvers.prove.packing import chains, closing, driver, master, second
from sce_solvers.shared.tuning import PACKING
from tests import oracle
from tests.benchmarks import synthetic
from tests.cases import (
    FORMS,
    ORDER_FREE,
    SCORES,
    Case,
    needs_data,
    reference,
    small_case,
    solve_row,
    wide_case,
)
from tests.solvers.brute import COMMITTEE, Rostered, ruled_case
from tests.solvers.price.aids import NAME, formed, seeded, some_rows, tabled, unaided


def some_way(rng):
    """Heuristics would mostly find the best series at once, and a wrong proof would not show."""
    return contextlib.nullcontext() if rng.random() < 0.25 else unaided(rng.random() < 0.5)


def assert_optimal(case, **options):
    result = case.solve(NAME, **{"threads": 1} | options)
    case.assert_sound(result)
    assert result.status == ("infeasible" if case.optimum is None else "optimal")


def test_a_race_with_milp_gives_true_answers(monkeypatch):
    monkeypatch.setattr(PACKING, "large", 1)
    monkeypatch.setattr(PACKING, "lead", 0)
    for seed in range(20):
        case = small_case(random.Random(seed), ("app-cc", "pav"), ("util", "egal", "nash"))
        assert_optimal(case, threads=2)


def test_milp_proves_what_the_search_over_committees_does_not(monkeypatch):
    def stuck(problem, order, control):
        while True:
            control.checkpoint()
            time.sleep(0.01)

    monkeypatch.setattr(driver, "search", stuck)
    election = synthetic.skewed_approvals(45, 60, seed=1, length=2)
    results = [sce.solve(election, 20, 3, 2, algorithm=name, threads=2) for name in (NAME, "milp")]
    assert [(r.status, r.quality) for r in results] == [("optimal", results[1].quality)] * 2


def test_a_second_opinion_answers_where_the_cover_is_stuck(monkeypatch):
    given = []
    turns = second.turns
    monkeypatch.setattr(second, "turns", lambda method: given.append(method) or turns(method))
    monkeypatch.setattr(closing.Closer, "__call__", lambda *_: closing.Closed([], -1, False, 10**8))
    monkeypatch.setattr(PACKING, "heuristics", False)
    for seed in range(80):
        assert_optimal(small_case(random.Random(seed), ("pav", "cc", "ecc"), ("egal", "leximin")))
    assert len(given) > 5


def test_lists_that_are_kept_narrow(monkeypatch):
    monkeypatch.setattr(PACKING, "huge_list", 0)
    for rng in seeded(25):
        with unaided(rng.random() < 0.5):
            assert_optimal(wide_case(rng, aggregators=("util", "nash")))


@pytest.mark.parametrize("aggregator", ORDER_FREE)
def test_small_elections(aggregator):
    for rng in seeded(14):
        rng.seed(f"{aggregator} {rng.random()}")
        with some_way(rng):
            small_case(rng, SCORES + FORMS, [aggregator]).assert_exact(NAME, threads=1)


def test_no_answer_rests_on_the_duals():
    solve = master.PackingMaster.solve
    for rng in seeded(12):

        def astray(self, rng=rng):
            factor = rng.choice([1, 1, 1e3, 1e30])
            return [factor * duals for duals in solve(self)]

        with unaided(), mock.patch.object(master.PackingMaster, "solve", astray):
            assert_optimal(small_case(rng, ("opaque", "cc"), ("util", "egal", "leximin"), most=8))


def test_wide_elections():
    for rng in seeded(36):
        with some_way(rng):
            assert_optimal(wide_case(rng, aggregators=ORDER_FREE, committees=1200))


@pytest.mark.parametrize("wide", [False, True])
def test_committee_constraints(wide):
    shape = {"committees": 1200} if wide else {"scores": SCORES + FORMS}
    for rng in seeded(24 if wide else 80):
        with some_way(rng):
            case = ruled_case(rng, COMMITTEE, wide, aggregators=ORDER_FREE, **shape)
            assert_optimal(case)
            if rng.random() < 0.2:
                case.assert_decides(NAME, threads=1)


@pytest.mark.parametrize("aggregator", ["egal", "nash", "leximin", "capped"])
def test_two_layers_of_tabled_scores(aggregator):
    for rng in seeded(40 if aggregator == "leximin" else 12):
        terms, frequency = rng.choice([(3, 2), (5, 2), (5, 2), (5, 3), (7, 3)])
        values = rng.choice([range(4), range(1, 7), range(40)])
        m = 2 * (terms // frequency + 1) + rng.randint(0, 2) * (terms < 2 * frequency)
        with unaided(rng.random() < 0.5):
            assert_optimal(tabled(rng, m, 2, terms, frequency, aggregator, values))


@pytest.mark.parametrize("aggregator", ["nash", "saturating"])
def test_qualities_closer_than_any_rounding(aggregator):
    """a·a beats (a − 1)·(a + 1) by one part in 2^90."""
    for rng in seeded(16):
        terms, frequency = rng.choice([(3, 1), (3, 2), (5, 2)])
        case = tabled(rng, 6, 2, terms, frequency, aggregator, range(2**45, 2**45 + 4))
        # With no allowance for arithmetic, the ties are searched through one by one.
        searched = mock.patch.object(Curved, "successor", return_value=None)
        with unaided(), searched if rng.random() < 0.5 else contextlib.nullcontext():
            assert_optimal(case)


def test_a_threshold_under_constraints_may_need_overlaps():
    """bc reaches the level, but leaves no second committee, as a and d are kept apart."""
    election = sce.Election.from_approvals([["b"], ["c"]], [*"abcd"])
    question = {"score": "tr-cc:gamma=1", "constraint": ["apart:candidates=a,d"]}
    result = sce.solve(election, 2, 3, 2, algorithm=NAME, **question)
    assert (result.status, result.scores) == ("optimal", (0, 1, 0))


@pytest.mark.parametrize("kind", FORMS)
def test_each_form_where_candidates_are_scarce(kind):
    for rng in seeded(14):
        size, terms, frequency = rng.choice([(2, 5, 2), (3, 3, 2), (2, 7, 3), (3, 2, 1), (2, 4, 1)])
        m = size * -(-terms // frequency) + rng.randint(0, 1)
        case = formed(rng, kind, m, size, terms, frequency, rng.choice(ORDER_FREE))
        rows = tuple(some_rows(rng, m, size)[0][:1]) if rng.random() < 0.3 else ()
        with unaided(rng.random() < 0.5):
            assert_optimal(Rostered(case, constraints=rows) if rows else case)


def best_repeated(case):
    """The best quality among series that only repeat disjoint committees."""
    q, r = divmod(case.terms, case.frequency)

    def extend(free, weights):
        if not weights:
            return 0
        picks = combinations(sorted(free), case.size)
        return max(weights[0] * case.rate(c) + extend(free - set(c), weights[1:]) for c in picks)

    return extend(set(range(case.m)), [case.frequency] * q + [r])


def test_elections_where_repeating_disjoint_committees_loses():
    rng, beaten = random.Random(5), 0
    for _ in range(30):
        terms, frequency = rng.choice([(3, 2), (5, 2), (4, 3), (5, 3), (7, 3)])
        table = {pair: rng.randrange(30) for pair in combinations(range(6), 2)}
        case = Case(6, 2, terms, frequency, "opaque", "util", table=table)
        assert_optimal(case)
        beaten += case.optimum > best_repeated(case)
    assert beaten >= 5


@pytest.mark.parametrize("score", ["cc", "ecc", "borda", "app-cc", "pav", "tr-cc:gamma=1/4"])
@pytest.mark.parametrize("aggregator", ["util", "egal"])
def test_more_than_64_candidates(score, aggregator):
    rng, m = random.Random(1), 70
    ballots = [rng.sample(range(m), 9) for _ in range(11)]
    if score in ("cc", "ecc", "borda"):
        ballots = [[[c] for c in rng.sample(range(m), m)] for _ in ballots]
    case = Case(m, 2, 2, 1, score, aggregator, ballots, [rng.randint(1, 9) for _ in ballots])
    rated = [(case.rate(pair), {*pair}) for pair in combinations(range(m), 2)]
    rated.sort(key=lambda entry: -entry[0])
    partner = (next((a, b) for b, other in rated if not pair & other) for a, pair in rated)
    optimum = max(map(oracle.AGGREGATORS[aggregator], partner))
    result = case.solve(NAME)
    assert (result.status, result.quality) == ("optimal", optimum)


def test_empty_places_are_filled_legally_or_not_at_all():
    free = rows_over((), np.arange(6), 2)
    chain = chains.filled(np.array([[0, -1], [0, 1], [2, -1], [3, -1], [4, -1]]), 2, free).tolist()
    assert oracle.legal(chain, 2, 5, 2)
    assert [row[0] for row in chain] == [0, 0, 2, 3, 4]
    with pytest.raises(chains.Unfillable):
        chains.filled(np.array([[0, 1], [2, 3], [4, -1], [4, 5], [5, -1]]), 2, free)


def test_empty_places_that_nobody_can_fill_start_a_search_with_full_committees():
    def nobody_is_free(chain, *_):
        if chain.min() < 0:
            raise chains.Unfillable
        return chain

    restarted = 0
    for seed in range(8):
        rng = random.Random(seed)
        ballots = [[[c] for c in rng.sample(range(9), 9)] for _ in range(3)]
        case = Case(9, 3, 5, 2, "cc", "util", ballots, [rng.randint(1, 9) for _ in ballots])
        with (
            unaided(),
            mock.patch.object(chains, "filled", nobody_is_free),
            mock.patch.object(driver, "attempt", wraps=driver.attempt) as search,
        ):
            result = case.solve(NAME, threads=1)
        assert (result.status, result.quality) == ("optimal", case.solve("frontier-dp").quality)
        restarted += search.call_count == 2
    assert restarted


@pytest.mark.parametrize("seed", range(8))
def test_long_chains_agree_with_a_method_that_does_not_fold(seed):
    rng = random.Random(seed)
    size, terms = rng.choice([(2, 7), (2, 9), (3, 5)])
    m = size * (terms // 2 + 1) + rng.randint(0, 1)
    table = {committee: rng.randrange(40) for committee in combinations(range(m), size)}
    case = Case(m, size, terms, 2, "opaque", "util", table=table)
    with unaided():
        result = case.solve(NAME)
    assert (result.status, result.quality) == ("optimal", case.solve("frontier-dp").quality)


@pytest.mark.parametrize("seed", range(16))
def test_a_form_and_the_same_score_as_a_table_agree(seed):
    """Beyond the brute force's reach, the implicit search is held against the listed one."""
    rng = random.Random(seed)
    score = ["cc", "ecc", "app-cc", "pav"][seed % 4]
    election = synthetic.spatial(18, 25, seed, approve=4 if seed % 4 > 1 else None)
    question = {"size": 4, "terms": rng.choice([3, 5, 7]), "frequency": 2, "algorithm": NAME}
    question["aggregator"] = ["egal", "util", "nash", "leximin"][seed // 4]
    with unaided():
        implicitly = sce.solve(election, score=score, **question)
    listed = sce.solve(election, score=sce.Registry().scores[score].function, **question)
    assert implicitly.status == listed.status == "optimal"
    assert implicitly.quality == listed.quality


@pytest.mark.parametrize("aggregator", ["util", "egal", "nash", "leximin"])
def test_the_number_of_threads_changes_nothing(aggregator):
    election = synthetic.skewed_approvals(40, 60, seed=3, length=4, skew=0.5)
    with unaided():
        results = [
            sce.solve(election, 4, 5, 2, aggregator=aggregator, algorithm=NAME, threads=threads)
            for threads in (1, 2, 5)
        ]
    assert results[0].status == "optimal"
    assert results[0] == results[1] == results[2]


def test_a_time_limit_gives_a_series_and_a_true_bound():
    election = synthetic.spatial(300, 400, seed=2)
    result = sce.solve(election, 12, 25, 2, algorithm=NAME, time_limit=1)
    assert result.status == "feasible"
    assert "Time ran out" in result.reason
    assert result.bound >= sce.solve(election, 12, 25, 2, time_limit=1).quality


@pytest.mark.parametrize("name", ["auto", NAME])
def test_lists_past_the_memory_allowed_leave_a_series_and_say_so(name):
    election = synthetic.skewed_approvals(60, 300, seed=3, length=4, skew=0.5)
    optimum = sce.solve(election, 4, 7, 2).quality
    with unaided(), mock.patch.object(PACKING, "short_list", 10**9):
        result = sce.solve(election, 4, 7, 2, algorithm=name, memory_limit=0.0101)
    assert result.quality <= optimum <= result.bound
    assert "Listing the best committees needs" in result.reason


@needs_data
@pytest.mark.parametrize("row", reference("small") + reference("suite"), ids=lambda r: r["name"])
def test_known_optima_through_auto(row):
    result = solve_row(row)
    assert (result.status, result.quality) == ("optimal", int(row["optimum"]))


def test_equal_first_points_do_not_make_everyone_dominated():
    def backup(election, committee):
        return election.total(np.minimum(election.approvals[:, committee].sum(axis=1), 2))

    score = sce.Score("backup", backup, form=sce.Form("thiele", lambda election, size: [1, 1]))
    election = sce.Election.from_approvals([[0]] + [[1, 3, 4]] * 4, candidates=range(60))
    result = sce.solve(election, 3, 1, 1, score=score, algorithm=NAME)
    assert (result.status, result.quality) == ("optimal", 9)
