"""Aggregators over voters and `owa` by brute force, and who gets what."""

import dataclasses
import random
from fractions import Fraction
from itertools import groupby

import attrs
import numpy as np
import pytest

import sce_core as sce
from sce_core.model.questions.stagger import by_rows_alone
from sce_solvers import milp
from sce_solvers.instance.welfare import Welfare
from sce_solvers.prove.branching.nodes import Bound
from sce_solvers.prove.branching.voters import closing, driver
from sce_solvers.prove.branching.voters.parts import Parts
from sce_solvers.prove.branching.voters.priced import Priced
from sce_solvers.shared.tuning import BRANCHING, LOCAL
from tests import jobs
from tests.engine.test_goals import SCALE, assert_best, drawn, solved, solved_by_one
from tests.oracle_goals import OVER_VOTERS, OWA

FORMED = ("voter-pav", "voter-leximin")


@pytest.mark.parametrize("algorithm", ["auto", "exhaustive"])
def test_under_every_rule_and_goal(algorithm):
    for job in drawn(algorithm, 40, (*OVER_VOTERS, *OWA), most=600):
        assert_best(job, solved(job, algorithm=algorithm))


@pytest.mark.parametrize("aggregators", [FORMED[:1], FORMED[1:], tuple(OWA)])
def test_milp(aggregators):
    answered = 0
    for job in drawn(aggregators[0], 20, aggregators, goals=False, most=600):
        if (result := solved_by_one(job, "milp")) is not None:
            assert_best(job, result)
            answered += 1
    assert answered > 15


@pytest.mark.parametrize("aggregator", FORMED)
def test_milp_from_a_poor_start(monkeypatch, aggregator):
    """A good start leaves HiGHS nothing to find, and hides a level that is skipped."""
    monkeypatch.setattr(LOCAL, "start", 0)
    rng = random.Random(aggregator)
    for _ in range(15 * SCALE):
        ballots = [rng.choices([0, 0, 1, 2, 3], k=6) for _ in range(7)]
        weights = [[rng.randint(1, 3)] * 3 for _ in ballots]
        score = rng.choice(["rating", "rating-cc", "cc"])
        job = jobs.Job(
            6, (1, 2, 1), 2, ballots, weights, score=score, aggregator=aggregator, rest=1
        )
        assert_best(job, solved(job, algorithm="milp"))


def test_weights_too_large_for_floats_give_milp_a_true_bound_and_no_proof(monkeypatch):
    monkeypatch.setattr(LOCAL, "start", 0)
    rng = random.Random(0)
    for _ in range(6):
        ballots = [rng.sample("abcde", 2) for _ in range(6)]
        weights = [2**40 + rng.randrange(9) for _ in ballots]
        question = sce.Election.from_approvals(ballots, [*"abcde"], weights), 1, 3
        best = sce.solve(*question, aggregator="voter-pav", algorithm="exhaustive").quality
        result = sce.solve(*question, aggregator="voter-pav", algorithm="milp")
        assert result.quality <= best <= result.bound


@pytest.mark.parametrize("algorithm", ["exhaustive", "milp"])
def test_owa_folds(monkeypatch, algorithm):
    # It takes the bound that follows from `util` only where it expects to be slow.
    monkeypatch.setattr(milp, "estimate", lambda _: sce.Estimate(2, 0))
    monkeypatch.setattr(LOCAL, "start", 0)
    rng = random.Random(algorithm)
    for _ in range(25 * SCALE):
        size, terms, frequency = rng.choice([(1, 5, 2), (1, 4, 3), (2, 3, 2), (1, 5, 3)])
        ballots = [rng.choices([0, 1, 3, 7], k=5) for _ in range(4)]
        shape = 5, (size,) * terms, frequency, ballots, [[1] * terms] * 4
        job = jobs.Job(*shape, score="rating-cc", aggregator=rng.choice([*OWA]))
        result = solved(job, algorithm=algorithm)
        assert_best(job, result)
        assert sce.check(jobs.election_of(job), result).problem.folds


def test_util_and_egal_are_the_ends_of_owa():
    for job in drawn("ends", 10, ("util", "egal"), goals=False, most=600):
        weights = {"util": "1", "egal": "1,0"}[job.aggregator]
        asked = jobs.asked(job) | {"aggregator": f"owa:weights={weights}"}
        assert sce.solve(jobs.election_of(job), **asked).quality == solved(job).quality


def test_local_search_makes_no_false_claim_and_mostly_finds_the_best():
    hits = []
    for job in drawn("local", 12, (*OVER_VOTERS, *OWA), goals=False, most=600):
        result = solved(job, algorithm="local-search")
        if result.status in ("optimal", "infeasible"):
            assert_best(job, result)
        if job.best:
            hits.append(jobs.numbered(result.committees) in job.best)
            assert result.bound is None or result.bound >= job.values(job.best[0])["quality"]
    assert sum(hits) >= 0.8 * len(hits)


@pytest.fixture(params=["fitted", "astray"])
def unaided(request, monkeypatch):
    """The exact search must find the best series itself, and any prices must do for it."""
    monkeypatch.setattr(LOCAL, "start", 0)
    monkeypatch.setattr(BRANCHING, "beam", 0)
    monkeypatch.setattr(driver._Search, "polish", lambda *_: None)
    if request.param == "astray":
        rng = np.random.default_rng(0)
        monkeypatch.setattr(BRANCHING, "rounds", 1)
        monkeypatch.setattr(BRANCHING, "few", 0)
        monkeypatch.setattr(driver, "prices_at", lambda s: rng.integers(1, 27720, len(s)))


@pytest.mark.usefixtures("unaided")
def test_prices_for_voters_under_every_rule():
    answered = 0
    for job in drawn("prices", 60, FORMED[:1], goals=False, most=600):
        try:
            result = solved(job, algorithm="branch-and-price")
        except sce.RegimeError:
            continue
        assert_best(job, result)
        answered += 1
    assert answered > 20


@pytest.mark.usefixtures("unaided")
def test_prices_for_voters_where_most_series_are_cut():
    rng = random.Random(0)
    for _ in range(14 * SCALE):
        score = rng.choice(["app-cc", "pav", "cc", "rating-cc"])
        marks = [0, 0, 1] if score in ("app-cc", "pav") else [0, 1, 2, 3]
        ballots = [rng.choices(marks, k=5) for _ in range(8)]
        weights = [[rng.randint(1, 4)] * 3 for _ in ballots]
        rules = {"score": score, "aggregator": "voter-pav", "rest": rng.choice([None, 1])}
        job = jobs.Job(5, (2, 1, 2), 2, ballots, weights, **rules)
        assert_best(job, solved(job, algorithm="branch-and-price"))


@pytest.mark.parametrize("away", "ab")
def test_beginnings_that_please_alike_are_told_apart_by_who_is_left(away):
    def run(problem, control):
        welfare = Welfare(problem)
        priced = Priced(welfare, np.full(len(problem.voters.weights), 9000), control)
        free = Bound.of(priced.setting, priced.goal, priced.root, priced.setting.free(0), tops)
        search = closing.Closing(priced, free, Parts(problem.voters))
        assert search.listing(search.ceiling)
        found.extend(map(problem.evaluate, search.every(lambda: 0)))
        return sce.Outcome()

    found, tops = [], np.zeros(2, dtype=np.int64)
    election = sce.Election.from_approvals([["a", "b"]], candidates=["a", "b", "c"])
    trial = sce.Algorithm("trial", run, regimes=sce.Regime(rosters=True, voters=True))
    roster = sce.Roster(unavailable={away: [2]})
    sce.solve(election, 1, 2, 1, aggregator="voter-pav", roster=roster, algorithm=trial)
    assert max(found) == Fraction(3, 2)


def test_voters_too_heavy_to_price_are_left_to_another_algorithm():
    election = sce.Election.from_approvals([["a"], ["b"], ["c", "a"]], weights=[10**12, 10**11, 1])
    with pytest.raises(sce.TooLargeError, match="The voters are too many"):
        sce.solve(election, 1, 3, 2, aggregator="voter-pav", algorithm="branch-and-price")
    assert sce.solve(election, 1, 3, 2, aggregator="voter-pav").status == "optimal"


def test_lists_that_are_too_long_leave_a_true_bound_and_no_proof(monkeypatch):
    monkeypatch.setattr(closing.Closing, "listing", lambda *_: False)
    election = sce.Election.from_approvals([["a"], ["a", "b"], ["c"], ["b", "d"], ["e"]] * 2)
    monkeypatch.setattr(driver, "prices_at", lambda slopes: np.full(len(slopes), 9000))
    question = {"size": 1, "terms": 3, "frequency": 2, "aggregator": "voter-pav"}
    with pytest.raises(sce.TooLargeError, match="Too many committees"):
        sce.solve(election, **question, algorithm="branch-and-price")
    registry = sce.Registry(disabled=["solvers", "theorems"])
    for name in ("branch-and-price", "local-search"):
        registry.add(sce.Registry().algorithms[name])
    result = sce.solve(election, **question, registry=registry)
    assert result.status == "feasible"
    assert result.bound > sce.solve(election, **question, algorithm="exhaustive").quality


def test_a_relaxed_staggering_stays_so_when_an_algorithm_changes_the_constraints():
    election = sce.Election.from_approvals([[*"abcd"]])
    problem = sce.check(election, [["a", "b"]] * 5, frequency=4, mandate=2, stagger=True).problem
    assert not all(rule.form for rule in problem.constraints)
    changed = attrs.evolve(by_rows_alone(problem), constraints=[])
    assert [rule.kind for rule in changed.constraints] == ["series"]


def test_a_minority_gets_its_turns():
    election = sce.Election.from_approvals([[*"abcde"], [*"vwxyz"]], weights=[60, 40])
    for score in ("app", "app-cc", "pav"):
        result = sce.solve(election, 1, 5, score=score, aggregator="voter-pav")
        assert sum(member in "abcde" for (member,) in result.committees) == 3
        assert result.quality == 60 * Fraction(11, 6) + 40 * Fraction(3, 2)
    assert sce.solve(election, 1, 5).representation.by_terms == (40, 0, 0, 0, 0, 60)


def test_the_history_counts_even_where_its_member_has_left():
    election = sce.Election.from_approvals([["a", "b"], ["x"]], weights=[3, 2])
    for gone in ([], ["a"]):
        rules = {"keep": [["a"], ["b"]], "start": 2, "priority": "quality", "withdraw": gone}
        result = sce.solve(election, 1, 2, aggregator="voter-pav", **rules)
        assert (result.committees, result.quality) == ((("a",), ("x",)), 5)
        assert result.representation.by_terms == (0, 5)
        assert sce.check(election, result).quality == 5


def test_a_score_with_no_part_for_each_voter_is_refused():
    election = sce.Election.from_rankings([["a", "b"]])
    with pytest.raises(sce.RegimeError, match=r"ecc has no part for each voter.* borda, cc"):
        sce.solve(election, 1, 1, score="ecc", aggregator="voter-pav")


def test_a_score_s_parts_and_an_aggregator_s_form_are_held_to_their_functions():
    election = sce.Election.from_approvals([["a", "b"], ["a"]])
    app = sce.Registry().scores["app"]
    form = sce.Form("member-sum", app.form.values, by_voter=lambda e, _: 2 * e.approvals)
    with pytest.raises(sce.PluginError, match="its voters' parts add up to"):
        sce.solve(
            election, 1, 1, score=sce.Score("x", app.function, form=form), aggregator="voter-pav"
        )
    form = sce.AggregatorForm("voter-thiele", lambda j: 2)
    wrong = sce.Aggregator("wrong", lambda voters, unit: sum(voters), form=form)
    with pytest.raises(sce.PluginError, match="voter-thiele, which does not hold"):
        sce.solve(election, 1, 1, aggregator=wrong)


def test_a_list_of_many_voters_is_saved_and_shown_briefly(tmp_path):
    election = sce.Election.from_approvals([["a"], ["b"], []], weights=[30_000, 20_000, 1])
    result = sce.solve(election, 1, 3, 2, aggregator="voter-leximin")
    assert result.verdict.startswith("Quality 0, 1×20000, 2×30000, proved optimal")
    for name in ("a.json", "a.csv", "a.xlsx"):
        sce.write_result(tmp_path / name, result, election)
        found = sce.check(election, tmp_path / name)
        assert found.quality == found.saved_quality == result.quality
    heavy = sce.Election.from_approvals([["a"]], weights=[10**9])
    with pytest.raises(sce.TooLargeError, match="lists every voter"):
        sce.solve(heavy, 1, 1, aggregator="voter-leximin")


def test_who_gets_what_agrees_with_counting_each_voter():
    for job in drawn("who", 40, ("util",), goals=False, most=300):
        if job.legal:
            job = dataclasses.replace(
                job,
                score="app",
                ballots=[[int(n > 1) for n in b] if max(b) > 1 else b for b in job.ballots],
            )
            result = solved(job)
            series = jobs.numbered(result.committees)
            rows = [
                [any(ballot[c] for c in series[t]) for t in terms if series[t]]
                for ballot, terms in job.voters
            ]
            waits = [
                max((len([*run]) for met, run in groupby(r) if not met), default=0) for r in rows
            ]
            found = result.representation
            assert found.by_terms == tuple(
                [sum(row) for row in rows].count(n) for n in range(max(map(sum, rows)) + 1)
            )
            assert found.longest_wait == max(waits)
            assert found.chose_nobody == sum(not any(ballot) for ballot, _ in job.voters)
            if len(rows) % 4 == 0:
                missed = sce.explain(jobs.election_of(job), result).unrepresented
                assert sum(number for number, _ in missed) == found.by_terms[0]
            ever = [wait for wait, row in zip(waits, rows, strict=True) if any(row)]
            assert found.longest_wait_represented == max(ever, default=0)
            assert sce.Result.from_json(result.to_json()).representation == found


def test_groups_stand_beside_their_share_and_name_no_voter():
    groups = ["North", "north ", "North", "South", "South", "East", ""]
    ballots = [["a"], ["a"], ["a"], ["b"], ["b"], ["a"], ["c"]]
    result = sce.solve(sce.Election.from_approvals(ballots, groups=groups), 1, 3, 2)
    found = [(group.group, group.by_terms) for group in result.representation.groups]
    assert found == [("North", (0, 0, 3)), ("South", (0, 2)), ("others", (1, 0, 1))]
    assert "South 20% of the representation with 29% of the voters; others 20% with 29%" in str(
        result
    )
    assert result.digest == sce.Election.from_approvals(ballots).digest


def test_an_explanation_says_what_fairness_costs():
    election = sce.Election.from_approvals([[*"abc"], ["x"]], weights=[60, 40])
    result = sce.solve(election, 1, 3, aggregator="voter-pav")
    found = sce.explain(election, result)
    assert found.sections["What fairness costs"][:3] == [
        "The best series by total score (util) has a total of 180.",
        "This series has a total of 160, which is 20 less (11%).",
        "It leaves 0 voters out of every term, 40 fewer than that of util.",
    ]
    assert sce.explain(election, sce.solve(election, 1, 3)).util is None
