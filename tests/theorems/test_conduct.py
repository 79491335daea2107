"""Refusals, limits, estimates and claims, as a user meets them."""

import math
import random
import subprocess
import sys
import threading
import tracemalloc

import pytest

import sce_core as sce
import sce_theorems
from tests.theorems.harness import lettered, posed

ALGORITHMS = {algorithm.name: algorithm for algorithm in sce_theorems.sce_algorithms()}


def ranked(m, voters=12):
    rng = random.Random(m)
    rankings = [rng.sample(range(m), m) for _ in range(voters)]
    return sce.Election.from_rankings(rankings, range(m), [rng.randint(1, 9) for _ in rankings])


def peak_memory(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["hamming-fft", "set-packing", "sieve"])
def test_util_above_frequency_1_is_refused_with_the_alternatives(name):
    with pytest.raises(sce.RegimeError, match=r"frequency 1.*These apply:.*frontier-dp"):
        sce.solve(ranked(6), 2, 3, 2, algorithm=name)


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - {"division"}))
def test_only_division_takes_nash(name):
    with pytest.raises(sce.RegimeError, match=r"nash is sum.*These apply:.*division"):
        sce.solve(ranked(6), 2, 3, aggregator="nash", algorithm=name)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_question_beyond_memory_is_refused_before_allocating(name):
    election = ranked(100)

    def ask():
        with pytest.raises(sce.TooLargeError, match="memory"):
            sce.solve(election, 6, 10, algorithm=name, memory_limit=4)

    sce.solve(ranked(3), 1, 2, algorithm=name)
    assert peak_memory(ask) < 5e6


@pytest.mark.parametrize(
    ("name", "m", "shape", "aggregator"),
    [
        ("hamming-fft", 18, (3, 3, 1), "egal"),
        ("hamming-fft", 13, (2, 3, 1), "util"),
        ("frontier-dp", 14, (2, 6, 3), "util"),
        ("division", 45, (3, 3, 2), "util"),
        ("set-packing", 16, (3, 4, 1), "util"),
        ("sieve", 20, (3, 6, 1), "egal"),
        ("sieve", 16, (3, 3, 1), "util"),
        ("color-coding:failure=0.6", 12, (2, 4, 3), "util"),
        ("perfect-hash", 16, (2, 3, 2), "util"),
    ],
)
def test_the_estimate_covers_the_memory_used(name, m, shape, aggregator):
    election = ranked(m)
    problem = posed(election, *shape, aggregator=aggregator)
    used = peak_memory(lambda: sce.solve(election, *shape, aggregator=aggregator, algorithm=name))
    assert used <= ALGORITHMS[name.partition(":")[0]].estimate(problem).memory


@pytest.mark.parametrize("m", [1, 2, 60, 61, 63, 20_000])
def test_estimates_are_numbers_at_every_extreme(m):
    election = sce.Election.from_approvals([[0]], range(m))
    for size in {1, 2, 30, m // 2 or 1, m, m + 1}:
        for terms, frequency in [
            (1, 1),
            (2, 1),
            (60, 1),
            (10**5, 2),
            (10**5, 99_999),
            (3, 10**400),
        ]:
            for aggregator in ("util", "egal"):
                problem = posed(election, size, terms, frequency, "app", aggregator)
                for algorithm in ALGORITHMS.values():
                    estimate = algorithm.estimate(problem)
                    assert 0 < estimate.seconds < math.inf
                    assert 0 < estimate.memory < math.inf


@pytest.mark.parametrize(
    ("name", "m", "shape", "rule"),
    [
        ("hamming-fft", 16, (3, 5, 1), "util"),
        ("hamming-fft", 23, (2, 8, 1), "egal"),
        ("frontier-dp", 17, (5, 5, 2), "util"),
        ("division", 40, (3, 25, 2), "nash"),
        ("set-packing", 40, (4, 4, 1), "util"),
        ("sieve", 30, (3, 10, 1), "egal"),
        ("color-coding", 30, (3, 5, 2), "util"),
        ("perfect-hash", 30, (3, 5, 2), "util"),
    ],
)
def test_the_time_limit_stops_the_work_and_leaves_a_series(name, m, shape, rule):
    result = sce.solve(
        ranked(m), *shape, algorithm=name, time_limit=0.2, memory_limit=4, aggregator=rule
    )
    assert result.status == "feasible"
    assert "Time ran out" in result.reason
    for thread in threading.enumerate():
        if thread.name == f"sce-{name}":
            thread.join(30)
            assert not thread.is_alive()


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - {"frontier-dp"}))
def test_one_run_of_any_length_needs_no_search(name):
    result = sce.solve(ranked(40), 2, 5000, 5000, aggregator="egal", algorithm=name)
    assert result.status == "optimal"
    assert len(set(result.committees)) == 1


def test_color_coding_claims_only_what_it_can_prove():
    case = lettered({"ab": 2, "cd": 1}, 2, 2, 1, m=6)
    result = case.solve("color-coding")
    assert (result.status, result.quality, result.bound) == ("feasible", 3, 4)
    assert "at most 0.001" in result.reason
    assert case.solve("color-coding", quality=4).status == "unknown"
    assert case.solve("color-coding", quality=5).status == "infeasible"
    assert lettered({"ab": 2, "cd": 1}, 2, 2, 1).solve("color-coding").status == "optimal"


def test_color_coding_follows_its_seed():
    def series(seed):
        spec = "color-coding:failure=0.9"
        return sce.solve(ranked(12), 2, 3, 2, algorithm=spec, seed=seed).committees

    found = [series(seed) for seed in range(6)]
    assert found == [series(seed) for seed in range(6)]
    assert len(set(found)) > 1


@pytest.mark.parametrize(
    ("name", "terms", "score", "worst_case"),
    [
        ("sieve", 3, "cc", False),
        ("sieve", 3, lambda _, committee: sum(committee), True),
        ("color-coding", 3, "cc", False),
        ("color-coding", 3, "ecc", True),
        ("color-coding", 1, "ecc", False),
        ("set-packing", 3, "cc", False),
        ("set-packing", 9, "cc", True),
    ],
)
def test_an_estimate_says_when_it_is_only_a_worst_case(name, terms, score, worst_case):
    assert ALGORITHMS[name].estimate(posed(ranked(30), 3, terms, 1, score)).worst_case == worst_case


@pytest.mark.parametrize("name", ["color-coding", "sieve"])
def test_a_smaller_failure_is_estimated_to_take_longer(name):
    problem = posed(ranked(20), 2, 4, 1)
    estimate = ALGORITHMS[name].estimate
    assert estimate(problem, failure=1e-30).seconds > 2 * estimate(problem, failure=0.5).seconds


@pytest.mark.parametrize("name", ["color-coding", "sieve"])
@pytest.mark.parametrize("text", ["0", "1", "-0.1", "3/2", "1/0", "nan", "often", "", "1e-999"])
def test_a_failure_that_is_no_probability_is_refused(name, text):
    with pytest.raises(sce.InputError, match="above 0 and below 1"):
        sce.solve(ranked(4), 1, 2, algorithm=f"{name}:failure={text}")


def test_importing_loads_no_compiler_or_solver():
    code = "import sys, sce_theorems; print({'numba', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_auto_gives_tiny_questions_to_no_kernel_and_large_ones_to_the_main_solver():
    assert sce.solve(ranked(6), 2, 3, 2).algorithm in {"exhaustive", *ALGORITHMS}
    assert sce.solve(ranked(40), 3, 9, 2).algorithm == "price-and-search"
