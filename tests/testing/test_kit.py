"""The built-ins pass the checks of `sce_core.testing`, and each check catches a wrong plugin."""

import itertools
import math
import operator
import random
import statistics
from fractions import Fraction

import attrs
import pytest
from hypothesis import Phase, find, given, settings

import sce_core as sce
from sce_core import testing
from sce_core.api import solving as api
from sce_core.engine.posing import pose
from sce_core.model.fields import filled
from sce_core.model.questions.question import Question as Asked
from sce_core.testing.brute import pruned_brute_force
from tests import jobs
from tests.cases import OWN, QUALITIES, Case
from tests.plugin.kit import example
from tests.solvers.brute import EVERY_RULE, Rostered, ruled

REGISTRY = sce.Registry()
SETTINGS = {"tr-cc": ":gamma=3/5", "positional": ":points=5,1/2,3", "owa": ":weights=3,1,1/2"}
APP, CC, PAV = (REGISTRY.scores[name] for name in ("app", "cc", "pav"))


@pytest.mark.parametrize("name", REGISTRY.scores)
def test_built_in_scores(name):
    spec = name + SETTINGS.get(name, "")
    testing.check_score(spec, examples=50, algorithms=[])
    testing.check_score(spec, examples=3)


@pytest.mark.parametrize("name", REGISTRY.aggregators)
def test_built_in_aggregators(name):
    testing.check_aggregator(name + SETTINGS.get(name, ""))


def capped(voters, unit):
    return sum(number * min(Fraction(gets, unit), 2) for gets, number in voters.items())


@pytest.mark.parametrize(
    ("function", "declared", "words"),
    [
        (capped, {"form": sce.AggregatorForm("voter-thiele", lambda j: j < 2)}, "its form gives"),
        (capped, {"form": sce.AggregatorForm("voter-thiele", lambda j: j)}, "less than the next"),
        (lambda voters, _: -min(voters), {"over": "voters", "monotone": True}, "monotone=True"),
        (lambda voters, _: 0.5, {"over": "voters"}, "float"),
        (max, {"form": sce.AggregatorForm("owa", lambda t: [0] * (t - 1) + [1])}, "never rise"),
    ],
)
def test_a_wrong_form_over_voters_or_sorted_scores_is_caught(function, declared, words):
    with pytest.raises(AssertionError, match=words):
        testing.check_aggregator(sce.Aggregator("wrong", function, **declared))


def test_wrong_parts_of_a_score_are_caught():
    form = attrs.evolve(APP.form, by_voter=lambda election, _: election.approvals[::-1])
    with pytest.raises(AssertionError, match="voters' parts add up to"):
        testing.check_score(attrs.evolve(APP, form=form), algorithms=[])


@pytest.mark.parametrize("name", REGISTRY.algorithms)
def test_built_in_algorithms(name):
    # milp works in floating point, so it proves only while sums are small.
    testing.check_algorithm(name, examples=10, **({"weight": 3} if name == "milp" else {}))


def test_milp_makes_no_false_claim_on_huge_weights():
    milp = REGISTRY.algorithms["milp"]
    modest = [attrs.evolve(regime, guarantee="heuristic") for regime in milp.regimes]
    testing.check_algorithm(attrs.evolve(milp, regimes=modest), examples=10)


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


def concave(worth):
    return lambda scores: sum(map(worth, scores)), {"form": sce.AggregatorForm("concave", worth)}


def weighted(weights):
    return {"form": sce.AggregatorForm("weighted", weights)}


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
        (sum, {"form": sce.AggregatorForm("product")}, "but its form gives"),
        (tuple, {"form": sce.AggregatorForm("leximin")}, "but its form gives"),
        (sum, {"form": sce.AggregatorForm("concave", lambda s: min(s, 10**7))}, "its form gives"),
        (*concave(lambda s: s * s), "steeper"),
        (*concave(lambda s: max(min(s, 9), s - 10**6)), "steeper"),
        (*concave(lambda s: s // 2), "steeper"),
        (*concave(lambda s: min(s, 1000 - s)), "falls"),
        (*concave(lambda s: s + (s > 0) - 2 * (s == 17)), "falls|steeper"),
        (*concave(math.sqrt), "float"),
        (sum, weighted(lambda terms: range(1, terms + 1)), "but its form gives"),
        (sum, weighted(lambda terms: [1] * 3), "for each term"),
        (lambda s: -sum(s), weighted(lambda terms: [-1] * terms), "at least 0"),
        (lambda s: math.sqrt(sum(s)), {}, "float"),
        (lambda s: s[1], {}, "IndexError"),
        (lambda s: tuple(s) if len(s) > 1 else s[0], {}, "a tuple for others"),
    ],
)
def test_a_wrong_aggregator_is_caught(function, declared, words):
    with pytest.raises(AssertionError, match=f"aggregator 'odd'.*({words})"):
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
    testing.check_algorithm(sce.Algorithm("blocks", blocks, regimes=ONCE), examples=20, wide=False)
    testing.check_algorithm(
        sce.Algorithm("blocks", unproved, regimes=HEURISTIC), examples=20, wide=False
    )


@pytest.mark.parametrize(
    ("function", "regimes", "words"),
    [
        (
            blocks,
            [attrs.evolve(ONCE, size=1, terms=1), TOTAL],
            "ends as optimal.*brute force finds a best quality",
        ),
        (blocks, attrs.evolve(ONCE, rosters=True), "illegal series|brute force"),
        (blocks, attrs.evolve(ONCE, tenures="rest"), "brute force"),
        (blocks, attrs.evolve(ONCE, tenures="min-run"), "illegal series"),
        (blocks, attrs.evolve(ONCE, constraints="committee"), "illegal series"),
        (blocks, attrs.evolve(ONCE, constraints="series"), "illegal series"),
        (blocks, attrs.evolve(ONCE, constraints="opaque"), "illegal series"),
        (example("solo"), sce.Regime(size=1, aggregators="weighted"), "brute force"),
        (unproved, ONCE, "ends as feasible"),
        (false_bound, HEURISTIC, "brute force finds a best quality"),
        (refutes_too_soon, ONCE, "ends as infeasible"),
        (example("solo"), sce.Regime(size=1), "brute force finds a best quality"),
    ],
)
def test_a_wrong_algorithm_is_caught(function, regimes, words):
    with pytest.raises(AssertionError, match=f"algorithm 'odd'.*({words})"):
        testing.check_algorithm(
            sce.Algorithm("odd", function, regimes=regimes), examples=300, wide=False
        )


def shortlist(problem, control):
    """Keeps the seven most approved candidates, which is all of them in a small election."""
    election = problem.election
    popular = (-(election.weights @ election.approvals)).argsort()[:7]
    best = max(itertools.combinations(popular, problem.size), key=problem.rate)
    return sce.Outcome([best], proved=True)


SHORTLIST = sce.Algorithm(
    "shortlist",
    shortlist,
    regimes=sce.Regime(ballots="approval", forms="thiele", aggregators="total", terms=1),
)
BACKUP = sce.Score(
    "backup",
    lambda election, w: election.total(election.approvals[:, w].sum(axis=1).clip(max=2)),
    regime=sce.Regime(ballots="approval"),
    form=sce.Form("thiele", lambda election, size: [1, 1]),
)


def test_a_shortcut_that_is_wrong_only_on_wide_elections_is_caught():
    testing.check_algorithm(SHORTLIST, wide=False)
    with pytest.raises(AssertionError, match=r"'shortlist' ends as optimal.*brute force"):
        testing.check_algorithm(SHORTLIST)
    one_term = attrs.evolve(
        BACKUP, regime=sce.Regime(ballots="approval", terms=1, aggregators="total")
    )
    with pytest.raises(AssertionError, match="'backup' is solved wrongly: the algorithm 'shortl"):
        testing.check_score(one_term, algorithms=[SHORTLIST])


def test_the_tutorials_score_is_proved_rightly():
    election = sce.Election.from_approvals([[0], [1, 3, 4]], range(60), [1, 4])
    for algorithm in ("auto", "price-and-search", "branch-and-price"):
        result = sce.solve(election, 3, 1, score=BACKUP, algorithm=algorithm)
        assert (result.status, result.quality) == ("optimal", 1 + 2 * 4)


def test_a_slow_algorithm_is_spared_the_harder_elections(monkeypatch):
    clock, sizes = itertools.count(step=0.6), []
    monkeypatch.setattr("time.process_time", lambda: next(clock))

    def noted(problem, control):
        sizes.append(len(problem.election.candidates))
        return example("solo")(problem, control)

    regime = sce.Regime(size=1, aggregators="total")
    testing.check_algorithm(sce.Algorithm("noted", noted, regimes=regime), examples=10)
    assert sum(size > 6 for size in sizes) == 2


def test_a_heuristic_that_never_answers_is_caught():
    idle = sce.Algorithm("idle", lambda problem, control: sce.Outcome(), regimes=HEURISTIC)
    with pytest.raises(AssertionError, match="algorithm 'idle' found no series"):
        testing.check_algorithm(idle, examples=5)


def posed(question):
    case = question.case
    shape = {"size": case.size, "terms": case.terms, "frequency": case.frequency}
    rules = {"score": case.score_rule, "aggregator": OWN.get(case.aggregator, case.aggregator)}
    return pose(case.election, filled(Asked, shape | rules | question.options), REGISTRY)


@given(ruled(EVERY_RULE, aggregators=tuple(QUALITIES), most=5, terms=4))
def test_the_brute_force_agrees_with_the_oracle(question):
    assert testing.brute_force(posed(question)) == question.optimum
    assert pruned_brute_force(posed(question), 10**6) == question.optimum


def test_the_brute_force_keeps_to_seats_mandates_histories_and_goals():
    rng = random.Random(0)
    for _ in range(60):
        job = jobs.draw(rng, most=300)
        if job.keep is None or (job.history and job.order[-1] == "changes"):
            problem = api.posed(jobs.election_of(job), filled(Asked, jobs.asked(job)), REGISTRY)[0]
            best = job.values(job.best[0])["quality"] if job.best else None
            assert testing.brute_force(problem) == best, job


def test_the_problems_hold_each_newer_rule():
    regime = sce.Regime(rosters=True, varying=True, tenures="all", constraints="opaque")
    drawn = testing.problems(regime, goals=True)
    for part in ("seats", "min_total", "mandate", "history", "even", "wishes", "priority"):
        find(
            drawn,
            operator.attrgetter(part),
            settings=settings(phases=[Phase.generate], max_examples=2000),
        )


def test_the_brute_force_trusts_no_declaration():
    problem = posed(Rostered(Case(2, 1, 1, 1, "app", "util", [[0]], [3])))
    lying = sce.Aggregator("lying", lambda scores: -scores[0], monotone=True)
    strict = sce.ConstraintForm("committee", lambda _: [sce.LinearRow([1], most=0)])
    anything = sce.Constraint("anything", lambda *_: [], form=strict)
    assert testing.brute_force(attrs.evolve(problem, aggregator=lying, constraints=[anything])) == 0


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
    find(testing.problems(sce.Regime(tenures="total")), lambda p: p.total, settings=quick)
    find(testing.elections("ranked"), lambda e: e.positions.min() > 1, settings=quick)


def test_an_empty_regime_is_refused():
    with pytest.raises(sce.InputError, match="No question"):
        testing.problems(sce.Regime(candidates=2, size=3))
