"""The built-ins pass the checks of `sce_core.testing`, and each check catches a wrong plugin."""

import itertools
import math
import statistics
from fractions import Fraction

import attrs
import pytest
from hypothesis import find, given, settings

import sce_core as sce
from sce_core import testing
from tests import oracle
from tests.plugin.kit import example

REGISTRY = sce.Registry()
SETTINGS = {"tr-cc": ":gamma=3/5", "positional": ":points=5,1/2,3"}
APP, CC, PAV = (REGISTRY.scores[name] for name in ("app", "cc", "pav"))


@pytest.mark.parametrize("name", REGISTRY.scores)
def test_built_in_scores(name):
    testing.check_score(name + SETTINGS.get(name, ""), examples=50)


@pytest.mark.parametrize("name", REGISTRY.aggregators)
def test_built_in_aggregators(name):
    testing.check_aggregator(name)


@pytest.mark.parametrize("name", REGISTRY.algorithms)
def test_built_in_algorithms(name):
    # milp works in floating point, so it proves only while sums are small.
    testing.check_algorithm(name, examples=30, **({"weight": 3} if name == "milp" else {}))


def test_milp_makes_no_false_claim_on_huge_weights():
    milp = REGISTRY.algorithms["milp"]
    modest = [attrs.evolve(regime, guarantee="heuristic") for regime in milp.regimes]
    testing.check_algorithm(attrs.evolve(milp, regimes=modest), examples=20)


def unweighted(election, committee):
    return int(election.approvals[:, committee].sum())


CALLS = itertools.count()
WRONG_SCORES = [
    (attrs.evolve(APP, function=unweighted), "but its form gives"),
    (attrs.evolve(PAV, form=sce.Form("thiele", lambda e, k: [1, Fraction(1, 2)])), "form|bound"),
    (attrs.evolve(CC, form=sce.Form("worst-voter", CC.form.values)), "form|bound"),
    (attrs.evolve(APP, bound=lambda election, size: election.voters), "above its bound"),
    (sce.Score("half", lambda election, committee: len(committee) / 2), "float"),
    (sce.Score("low", lambda election, committee: 5 - committee[-1]), "negative"),
    (sce.Score("fickle", lambda election, committee: next(CALLS)), "two different scores"),
    (sce.Score("narrow", unweighted), "needs approval ballots"),
]


@pytest.mark.parametrize(("score", "words"), WRONG_SCORES)
def test_a_wrong_score_is_caught(score, words):
    with pytest.raises(AssertionError, match=f"score '{score.name}'.*({words})") as caught:
        testing.check_score(score)
    assert "Election.from_array([[" in str(caught.value)


@pytest.mark.parametrize(
    ("function", "declared", "words"),
    [
        (max, {"kind": "total"}, "kind total, but gives"),
        (sum, {"kind": "minimum"}, "kind minimum, but gives"),
        (example("discounted"), {"kind": "sum"}, "kind sum, but tells"),
        (statistics.median_low, {"kind": "sum"}, "worse once both gain"),
        (lambda s: len(set(s)), {"kind": "sum"}, "worse once both gain"),
        (lambda s: min(s) + sum(s), {"kind": "sum"}, "worse once both gain"),
        (lambda s: min(s) - max(s), {"monotone": True}, "monotone=True, but puts"),
        (lambda s: math.sqrt(sum(s)), {}, "float"),
        (lambda s: s[1], {}, "IndexError"),
        (lambda s: tuple(s) if len(s) > 1 else s[0], {}, "a tuple for others"),
    ],
)
def test_a_wrong_aggregator_is_caught(function, declared, words):
    with pytest.raises(AssertionError, match=f"aggregator 'odd'.*{words}"):
        testing.check_aggregator(sce.Aggregator("odd", function, **declared))


def blocks(problem, control):
    """The best series of disjoint committees, each repeated: optimal if f divides τ."""
    f, packings = problem.frequency, [()]
    committees = list(itertools.combinations(range(len(problem.election.candidates)), problem.size))
    for _ in range(0, problem.terms, f):
        packings = [(*p, c) for p in packings for c in committees if set(c).isdisjoint(sum(p, ()))]
    every = ([packing[t // f] for t in range(problem.terms)] for packing in packings)
    return sce.Outcome(max(every, key=problem.evaluate), proved=True)


def unproved(problem, control):
    return attrs.evolve(blocks(problem, control), proved=False)


def false_bound(problem, control):
    series = blocks(problem, control).series
    return sce.Outcome(series, bound=problem.evaluate(series))


def refutes_too_soon(problem, control):
    outcome = blocks(problem, control)
    if problem.quality is not None and problem.evaluate(outcome.series) <= problem.quality:
        return sce.Outcome(proved=True)
    return outcome


TOTAL = sce.Regime(aggregators="total")
HEURISTIC = attrs.evolve(TOTAL, guarantee="heuristic")
ONCE = attrs.evolve(TOTAL, frequency=1)


def test_a_right_algorithm_passes():
    testing.check_algorithm(sce.Algorithm("blocks", blocks, regimes=ONCE), examples=20)
    testing.check_algorithm(sce.Algorithm("blocks", unproved, regimes=HEURISTIC), examples=20)


@pytest.mark.parametrize(
    ("function", "regimes", "words"),
    [
        (blocks, [ONCE, TOTAL], "ends as optimal.*brute force finds a best quality"),
        (blocks, attrs.evolve(ONCE, rosters=True), "illegal series|brute force"),
        (unproved, ONCE, "ends as feasible"),
        (false_bound, HEURISTIC, "brute force finds a best quality"),
        (refutes_too_soon, ONCE, "ends as infeasible"),
        (example("solo"), sce.Regime(size=1), "brute force finds a best quality"),
    ],
)
def test_a_wrong_algorithm_is_caught(function, regimes, words):
    with pytest.raises(AssertionError, match=f"algorithm 'odd'.*({words})"):
        testing.check_algorithm(sce.Algorithm("odd", function, regimes=regimes), examples=300)


def test_a_heuristic_that_never_answers_is_caught():
    idle = sce.Algorithm("idle", lambda problem, control: sce.Outcome(), regimes=HEURISTIC)
    with pytest.raises(AssertionError, match="algorithm 'idle' found no series"):
        testing.check_algorithm(idle, examples=5)


@given(testing.problems(candidates=5))
def test_the_brute_force_agrees_with_the_oracle(problem):
    shape = len(problem.election.candidates), problem.size, problem.terms, problem.frequency
    assert testing.brute_force(problem) == oracle.best(problem.rate, problem.aggregate, *shape)


@pytest.mark.parametrize(
    ("roster", "best"),
    [
        ({}, 4 + 4 + 2),
        ({"unavailable": {"a": [2]}}, 4 + 2 + 2),
        ({"must": {"c": [2]}}, 4 + 1 + 2),
        ({"limit": {"a": 3}}, 4 + 4 + 4),
        ({"served": {"a": 1}, "unavailable": {"a": [1]}}, 2 + 2 + 1),
        ({"must": {"a": [1, 3]}}, None),
    ],
)
def test_the_brute_force_keeps_to_a_roster(roster, best):
    problem = sce.Problem(
        election=sce.Election.from_approvals([["a"], ["b"], ["c"]], weights=[4, 2, 1]),
        size=1,
        terms=3,
        frequency=2,
        score=APP,
        aggregator=REGISTRY.aggregators["util"],
        roster=sce.Roster(**roster),
    )
    assert testing.brute_force(problem) == best


NARROW = sce.Regime(
    ballots="ranked", forms=["threshold", "best-member"], candidates=(8, 9), terms=(6, None)
)


@given(testing.problems(NARROW))
def test_problems_stay_inside_the_regime(problem):
    assert NARROW.objections(problem) == []


def test_the_strategies_reach_the_corners():
    quick = settings(max_examples=500, phases=["generate"])
    for form in ("member-sum", "best-member", "thiele", "worst-voter", "threshold"):
        find(testing.problems(), lambda p, f=form: p.form and p.form.kind == f, settings=quick)
    find(testing.problems(sce.Regime(rosters=True)), lambda p: p.restrictions, settings=quick)
    find(testing.elections("ranked"), lambda e: e.positions.min() > 1, settings=quick)


def test_an_empty_regime_is_refused():
    with pytest.raises(sce.InputError, match="No question"):
        testing.problems(sce.Regime(candidates=2, size=3))
