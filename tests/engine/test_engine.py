"""How the engine chooses, stops, and distrusts algorithms."""

import _thread
import json
import math
import re
import threading
from fractions import Fraction

import pytest
from hypothesis import given

import sce_core as sce
from tests.benchmarks import synthetic
from tests.cases import cases

ELECTION = sce.Election.from_approvals(
    [["a"], ["b"], ["c"], []], ["a", "b", "c", "d"], [3, 2, 1, 1]
)
POOR, BEST = [[3], [2]], [[0], [1]]


def algorithm(name, function, seconds=0.0, memory=0, **regime):
    estimate = sce.Estimate(seconds, memory)
    return sce.Algorithm(name, function, regimes=sce.Regime(**regime), estimate=lambda _: estimate)


def giving(series=None, **claims):
    return lambda problem, control: sce.Outcome(series, **claims)


def among(*algorithms, **options):
    registry = sce.Registry(disabled=["solvers", "theorems"])
    registry.add(*algorithms)
    return sce.solve(ELECTION, 1, 2, registry=registry, **options)


@given(cases(aggregators=("util", "egal", "nash", "leximin"), most=6))
def test_auto_agrees_with_brute_force(case):
    case.assert_exact("auto")


def test_auto_runs_the_cheapest_exact_algorithm_that_fits():
    best = giving(BEST, proved=True)
    result = among(
        algorithm("slow", best, 9),
        algorithm("right", best, 2),
        algorithm("huge", best, 1, memory=10**15),
        algorithm("ranked", best, 0, ballots="ranked"),
        algorithm("rough", giving(POOR), 0, guarantee="heuristic"),
    )
    assert (result.algorithm, result.status, result.quality) == ("right", "optimal", 5)


def hungry(problem, control):
    control.reserve(10**15, "The table")


@pytest.mark.parametrize(
    "exact", [algorithm("huge", giving(), memory=10**15), algorithm("hungry", hungry)]
)
def test_without_room_for_a_proof_auto_gives_a_series_and_says_so(exact):
    endless = algorithm("endless", giving(BEST, proved=True), 10**9)
    result = among(exact, endless, algorithm("rough", giving(POOR), guarantee="heuristic"))
    assert (result.status, result.quality, result.bound) == ("feasible", 1, 12)
    assert re.search("No proof.*--memory-limit", result.reason)


def test_a_long_proof_is_announced_and_follows_a_heuristic():
    notices = []
    result = among(
        algorithm("endless", giving(), 10**9),
        algorithm("rough", giving(BEST), guarantee="heuristic"),
        progress=lambda state: notices.append(state.notice),
    )
    assert (result.status, result.quality) == ("feasible", 5)
    assert "may take very long" in notices[0]


def test_a_solve_inside_an_algorithm_sees_the_same_plugins():
    inner = algorithm("inner", giving(BEST, proved=True), 5)

    def outer(problem, control):
        return sce.Outcome(BEST, bound=sce.solve(ELECTION, 1, 2, algorithm="inner").quality)

    assert among(inner, algorithm("outer", outer)).status == "optimal"


def test_a_heuristic_cannot_claim_a_proof():
    result = among(algorithm("rough", giving(POOR, proved=True), guarantee="heuristic"))
    assert result.status == "feasible"


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (giving([[0], [0]]), "illegal series.*the limit is 1"),
        (giving([[0]]), "illegal series.*1 term"),
        (giving([[0], [9]]), "illegal series.*no candidate"),
        (giving([[0, 1], [2]]), "illegal series.*2 members"),
        (giving([["a"], ["b"]]), "not a series"),
        (giving(BEST, bound=4), "above the bound"),
        (giving(BEST, bound=5.5), "faulty bound"),
        (giving(proved=True), "no series will do"),
        (lambda p, control: (control.offer(BEST), sce.Outcome(POOR, proved=True))[1], "above"),
        (lambda *_: BEST, "not an Outcome"),
        (lambda *_: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_false_claim_is_an_error_that_names_the_algorithm(function, message):
    with pytest.raises(sce.PluginError, match=f"'liar'.*{message}"):
        among(algorithm("liar", function))


@pytest.mark.parametrize("name", ["auto", "price-and-search", "local-search"])
@pytest.mark.parametrize("quality", [None, 4])
def test_a_false_bound_that_a_first_series_meets_is_not_taken_for_a_proof(name, quality):
    score = sce.Score("low", lambda _, members: 9 if members == (3,) else 1, bound=lambda *_: 1)
    with pytest.raises(sce.PluginError, match=r"'low'.*above its bound"):
        sce.solve(ELECTION, 1, 2, score=score, algorithm=name, quality=quality)


def waiting(problem, control):
    control.offer(POOR)
    control.tighten(6)
    control.announce("waiting")
    while True:
        threading.Event().wait(0.005)
        control.checkpoint()


def test_a_time_limit_keeps_the_best_series_and_bound():
    result = among(algorithm("waiting", waiting), time_limit=0.3)
    assert (result.status, result.quality, result.bound) == ("feasible", 1, 6)
    assert result.gap == pytest.approx(5 / 6)
    assert "Time ran out" in str(result)


@pytest.mark.usefixtures("default_signals")
def test_ctrl_c_keeps_the_best_series():
    states = []

    def press(state):
        if state.notice:
            states.append(state)
            _thread.interrupt_main()

    result = among(algorithm("waiting", waiting), progress=press)
    assert (result.status, result.quality, result.interrupted) == ("feasible", 1, True)
    assert [(state.notice, state.quality, state.bound) for state in states] == [("waiting", 1, 6)]


def test_an_algorithm_that_ignores_the_stop_does_not_hold_up_the_answer():
    release = threading.Event()
    deaf = algorithm("deaf", lambda *_: release.wait(60) and sce.Outcome())
    try:
        assert sce.solve(ELECTION, 1, 2, algorithm=deaf, time_limit=0.01).status == "unknown"
        assert among(deaf, time_limit=0.01).status == "feasible"
    finally:
        release.set()


def test_a_stop_short_of_the_quality_asked_for_is_unknown():
    result = among(algorithm("waiting", waiting), quality=5, time_limit=0.3)
    assert (result.status, result.committees) == ("unknown", ())
    assert "best found has quality 1" in result.reason


def test_a_huge_opaque_question_still_has_an_answer():
    election = synthetic.skewed_approvals(200, 20, seed=0)
    result = sce.solve(election, 12, 4, 2, score=lambda _, members: sum(members), time_limit=0.5)
    assert (result.status, result.bound, len(result.committees)) == ("feasible", None, 4)
    assert "No proof fits in the memory" in result.reason


@pytest.mark.parametrize(
    ("size", "terms", "frequency"), [(2, 7, 2), (1, 5, 1), (3, 2, 1), (9, 1, 1)]
)
def test_each_mend_of_an_impossible_request_makes_it_possible(size, terms, frequency):
    question = {"size": size, "terms": terms, "frequency": frequency}
    result = sce.solve(ELECTION, **question)
    assert result.status == "infeasible"
    mends = re.findall(r"--(\w+) (\d+)", result.reason)
    assert mends
    for option, value in mends:
        assert sce.solve(ELECTION, **question | {option: int(value)}).status == "optimal"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": 0}, "--size must be a whole number"),
        ({"terms": 1.5}, "--terms must be a whole number"),
        ({"terms": None}, "Give --terms"),
        ({"terms": 10**9}, "past the limit"),
        ({"time_limit": math.nan}, "--time-limit must be a number above 0"),
        ({"quality": "lots"}, "not a number"),
        ({"quality": "1e999999999"}, "not a number"),
        ({"quality": "1,2"}, "must be one number"),
        ({"score": "app-c"}, "Did you mean 'app-cc'.*The scores are app, "),
        ({"score": "tr-cc"}, "needs a value for gamma"),
        ({"score": "tr-cc:gamma=2"}, "at most 1"),
        ({"score": "tr-cc:gama=1"}, "no parameter 'gama'"),
        ({"score": "tr-cc:0.5"}, "not name:key=value"),
        ({"score": "cc"}, "needs ranked ballots"),
        ({"algorithm": "simplex"}, "The algorithms are auto, "),
        ({"algorithm": "separable"}, "needs a score of form member-sum.*These apply: .*exhaustive"),
    ],
)
def test_bad_arguments_are_refused_by_cause(options, message):
    with pytest.raises(sce.SceError, match=message):
        sce.solve(ELECTION, **{"size": 1, "terms": 2} | options)


@pytest.mark.parametrize("aggregator", ["util", "egal", "nash", "leximin"])
def test_a_result_survives_json_exactly(aggregator):
    election = sce.Election.from_approvals([["a", "b", "c"], ["a", "d"]])
    result = sce.solve(election, 3, 2, 2, score="pav", aggregator=aggregator, quality=0.5)
    saved = json.loads(json.dumps(result.to_json()))
    assert sce.Result.from_json(saved) == result
    assert [Fraction(score) for score in saved["scores"]] == list(result.scores)


def test_a_product_too_long_for_json_numbers_is_kept_as_text():
    result = sce.solve(ELECTION, 1, 10_000, 10_000, aggregator="nash")
    assert result.quality == 3**10_000
    assert sce.Result.from_json(json.loads(json.dumps(result.to_json()))) == result
