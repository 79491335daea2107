"""Random mixtures of the newer rules with the older, in every order of goals, by brute force."""

import dataclasses
import os
import random
from collections import Counter
from itertools import combinations, product

import attrs
import pytest

import sce_core as sce
from sce_core.engine.asking import pursuing
from sce_core.engine.asking.conditions import allowing, barring
from sce_core.engine.asking.criteria import Wishes
from sce_core.engine.running.allowances import cases, loosened, pinned
from sce_core.engine.running.budget import Budget
from sce_core.engine.running.control import Standing
from sce_core.engine.running.search import Search, search
from sce_core.model.questions.question import Limits
from sce_solvers.shared.tuning import BRANCHING
from tests import jobs

SCALE = int(os.environ.get("JOBS", "1"))


def drawn(name, count, *arguments, **keywords):
    """Jobs of which most have a series."""
    rng = random.Random(name)
    for number in range(count * SCALE):
        while not (job := jobs.draw(rng, *arguments, **keywords)).best and number % 6:
            continue
        yield job


def assert_best(job, result):
    assert result.status == ("optimal" if job.best else "infeasible"), (job, result.reason)
    if job.best:
        series = jobs.numbered(result.committees)
        assert series in job.best, job
        told = {goal.name: goal.value for goal in result.goals} or {"quality": result.quality}
        assert list(told.items()) == list(job.values(series).items()), job
        assert len(result.broken_wishes) == told.get("wishes", 0)
        assert all(goal.bound == goal.value for goal in result.goals)


def solved(job, **more):
    return sce.solve(jobs.election_of(job), **jobs.asked(job), **more)


@pytest.mark.parametrize("algorithm", ["auto", "exhaustive"])
def test_every_order_of_goals(algorithm):
    for job in drawn(algorithm, 60):
        assert_best(job, solved(job, algorithm=algorithm))


def test_goals_on_the_paper_s_question_and_near_it():
    rng = random.Random(0)
    for job in drawn("plain", 60):
        job = jobs.plainer(job, rng)
        if rng.random() < 0.6:
            cells = {"no": frozenset(), "must": frozenset(), "limit": {}, "served": {}}
            job = dataclasses.replace(job, **cells, rest=None, total=None, min_run=1)
        assert_best(job, solved(job))


def posed(election, size, terms, frequency, **more):
    registry = sce.Registry()
    more |= {"score": registry.scores["app"], "aggregator": registry.aggregators["util"], "rest": 1}
    return sce.Problem(election=election, size=size, terms=terms, frequency=frequency, **more)


def test_wishes_that_a_person_s_own_rules_break_are_counted_before_any_search():
    roster = sce.Roster(want={"a": [1, 2, 4], "b": [3, 4]}, avoid={"c": [1]})
    election = sce.Election.from_approvals([["a"], ["b"], ["c"], ["d"]])
    assert Wishes(posed(election, 2, 4, 1, roster=roster)).least == 2
    assert len(sce.solve(election, 2, 4, 1, rest=1, roster=roster).broken_wishes) == 2


def test_an_allowance_lies_between_two_sets_of_rows():
    election = sce.Election.from_approvals([["a"], ["b"], ["c"]])
    free = posed(election, 1, 3, 3)
    groups = [
        [sce.LinearRow([(0, 0)], most=0)],
        [sce.LinearRow({(1, 1): -1}, most=-1)],
        [sce.LinearRow([(2, 2)], most=0)],
        [sce.LinearRow({(0, 1): 1, (0, 2): -1}, least=0, most=0)],
    ]
    units = [sce.LinearRow([(1, term) for term in range(3)], least=1, most=1)]
    every = list(product([(0,), (1,), (2,)], repeat=3))

    def allowed(problem):
        return {s for s in every if not any(r.violations(problem, s) for r in problem.constraints)}

    for most in range(4):
        problem = allowing(free, "test", sce.Allowance(most, groups=groups, units=units), "")
        misses = {s: (s[0] == (0,)) + (s[1] != (1,)) + (s[2] == (2,)) for s in every}
        both = {s: misses[s] + s.count((1,)) - 1 for s in every}
        assert allowed(problem) <= allowed(loosened(problem))
        assert allowed(loosened(problem)) == {s for s in every if max(misses[s], both[s]) <= most}
        for series in allowed(problem):
            assert {series} <= allowed(pinned(problem, series)) <= allowed(problem)


def drawn_allowance(rng, m, terms):
    """Single seats, a rule in each term, and steps on loads, each there or not."""
    cells = rng.sample(list(product(range(m), range(terms))), rng.choice([0, 4]))
    groups = [
        [sce.LinearRow({cell: 1 - 2 * (n % 2)}, most=-(n % 2))] for n, cell in enumerate(cells)
    ]
    pair = rng.sample(range(m), 2)
    for term in range(terms * (rng.random() < 0.5)):
        groups.append([sce.LinearRow({(pair[0], term): 1, (pair[1], term): -1}, least=0, most=0)])
    units = []
    for c in range(m * (rng.random() < 0.7)):
        seats = [(c, term) for term in range(terms)]
        units += [sce.LinearRow(seats, least=2), sce.LinearRow(seats, most=rng.choice([2, 3]))]
    return sce.Allowance(0, groups=groups, units=units)


def test_the_cases_of_an_allowance_hold_every_series_and_often_no_other():
    election = sce.Election.from_approvals([[c] for c in "abcd"])
    exact = split = 0
    for seed in range(80):
        rng = random.Random(seed)
        free = posed(election, 2, 4, 4)
        every = rng.sample(list(product(combinations(range(4), 2), repeat=4)), 12)
        allowance = drawn_allowance(rng, 4, 4)
        most = min(map(allowance.cost, every)) + (seed % 5 == 0)
        problem = allowing(free, "test", attrs.evolve(allowance, most=most), "")

        def allowed(asked, every=every):
            return [s for s in every if not any(r.violations(asked, s) for r in asked.constraints)]

        def ask(asked):
            found = allowed(asked)
            return (found[0], False) if found else (None, True)

        ways = cases(problem, allowed(problem)[0], ask)
        held = {series for way in ways for series in allowed(way)}
        assert held >= set(allowed(problem))
        assert not any(way.allowances for way in ways)
        exact += held == set(allowed(problem))
        split += len(ways) > 1
    assert exact > 45
    assert split > 10


def test_the_bound_of_several_cases_is_the_highest():
    election = sce.Election.from_approvals([["a"]] * 3 + [["b"]] * 2 + [["c"]])
    free = posed(election, 1, 1, 1)
    ways = [barring(free, 0), barring(free, 1), barring(barring(free, 0), 1)]
    found = Search(Standing(free), Budget.of(Limits()))
    found.learn(ways, 60)
    assert found.standing.bound == found.standing.best.quality == 3


def test_no_further_case_is_solved_once_the_question_is_answered():
    free = posed(sce.Election.from_approvals([["a"], ["b"]]), 1, 1, 1)
    found = Search(Standing(free, bound=1), Budget.of(Limits()))
    found.learn([barring(free, 0), None], 60)
    assert found.outcome.proved


@pytest.mark.parametrize(("rival", "bound"), [(None, 3), (4, 3), (5, 5)])
def test_a_case_is_dropped_once_it_cannot_beat_the_best_series(rival, bound):
    def narrowing(problem, control):
        for each in (5, 3):
            control.tighten(each)
            control.checkpoint()
        return sce.Outcome()

    free = posed(sce.Election.from_approvals([["a"]] * 3 + [["b", "c"]] * 3), 1, 2, 1)
    algorithm = sce.Algorithm("narrowing", narrowing, regimes=sce.Regime(tenures="all"))
    found = search(free, Budget.of(Limits()), algorithm, rival=rival)
    assert found.outcome == sce.Outcome(bound=bound)


def test_a_question_that_the_pinned_series_answers_names_its_algorithm(monkeypatch):
    def only_bounds(self, relaxed, seconds):
        self.standing.bound = 3

    monkeypatch.setattr(Search, "learn", only_bounds)
    free = posed(sce.Election.from_approvals([["a"]] * 3 + [["b"], ["c"]]), 1, 1, 1)
    problem = allowing(
        free, "test", sce.Allowance(1, groups=[[sce.LinearRow([(2, 0)], most=0)]]), ""
    )
    found = search(problem, Budget.of(Limits()), known=[[(2,)]])
    assert found.outcome.proved
    assert found.algorithm


def test_goals_that_can_all_be_met_take_one_question(monkeypatch):
    asked = []
    ask = pursuing.any_of
    monkeypatch.setattr(pursuing, "any_of", lambda *given: asked.append(given) or ask(*given))
    election = sce.Election.from_approvals([[c] for c in "abcd"])
    roster = sce.Roster(want={"a": [3], "b": [8], "c": [1], "d": [2]})
    first = [(0,), (1,)] * 4
    problem = posed(election, 1, 8, 1, even=True, roster=roster)
    _, found, goals = pursuing.pursue(problem, Budget.of(Limits()), None, first=first)
    assert [goal.value(found.outcome.series) for goal in goals.before] == [16, 0]
    assert len(asked) == 1


def test_staggering_with_terms_off_and_changing_seats():
    rng = random.Random(0)
    for _ in range(60 * SCALE):
        mandate = rng.choice([2, 3])
        seats = (rng.randint(1, 3), *rng.choices([0, 1, 2, 2, 3], k=rng.randint(1, 3)))
        ballots = [rng.choices([0, 1], k=4) for _ in range(3)]
        shape = 4, seats, mandate * rng.choice([1, 2]), ballots, [[1] * len(seats)] * 3
        job = jobs.Job(*shape, mandate=mandate, stagger=True, rest=rng.choice([None, 1]))
        assert_best(job, solved(job))


def solved_by_one(job, algorithm):
    """With the others switched off, so that it answers the side questions too."""
    registry = sce.Registry(disabled=["solvers", "theorems"])
    registry.add(sce.Registry().algorithms[algorithm])
    # Staggering with renewals is opaque, and leaves side questions open.
    if job.stagger and max([job.frequency, *job.limit.values()]) > job.mandate:
        return None
    try:
        return solved(job, registry=registry)
    except sce.RegimeError:
        return None


def test_milp():
    answered = 0
    for job in drawn("milp", 40, ("util", "egal")):
        if (result := solved_by_one(job, "milp")) is not None:
            assert_best(job, result)
            answered += 1
    assert answered > 30


@pytest.mark.parametrize(
    ("few", "head_start", "long"), [(0, 1e30, 2), (0, -(10**7), 2), (10**6, 1e30, 12)]
)
def test_branch_and_price(monkeypatch, few, head_start, long):
    monkeypatch.setattr(BRANCHING, "long", long)
    monkeypatch.setattr(BRANCHING, "pool", 1)
    monkeypatch.setattr(BRANCHING, "few", few)
    monkeypatch.setattr(BRANCHING, "head_start", head_start)
    answered = 0
    for job in drawn(f"branch{few}{head_start}", 50, goals=False):
        try:
            result = solved(job, algorithm="branch-and-price")
        except sce.RegimeError:
            assert job.stagger
            continue
        assert_best(job, result)
        answered += 1
    assert answered > 40


def test_local_search_makes_no_false_claim_and_mostly_finds_the_best():
    found = Counter()
    for job in drawn("local", 20):
        result = solved(job, algorithm="local-search")
        found[bool(job.best), jobs.numbered(result.committees) in job.best] += 1
        if result.status in ("optimal", "infeasible"):
            assert_best(job, result)
    assert found[True, True] >= 4 * found[True, False]


def test_check_agrees_on_every_series():
    for job in drawn("check", 60):
        question = {key: value for key, value in jobs.asked(job).items() if key != "keep"}
        rng = random.Random(0)
        planned = job.seats[len(job.history) :]
        others = [
            job.history + tuple(tuple(sorted(rng.sample(range(job.m), k))) for k in planned)
            for _ in range(4)
        ]
        for series in job.legal[:2] + others:
            found = sce.check(jobs.election_of(job), jobs.named(series), **question)
            assert found.legal == (series in job.legal), (job, series, found.violations)
            values = job.values(series)
            values.pop("changes", None)
            assert {**found.goals, "quality": found.quality} == values, (job, series)


def test_ties_are_the_series_that_are_best_on_every_goal():
    for job in drawn("ties", 20, most=300):
        if job.keep is None:
            found = sce.ties(jobs.election_of(job), **jobs.asked(job), most=300)
            assert found.complete
            listed = sorted(sorted(jobs.numbered(series)) for series in found.series)
            assert listed == sorted(map(list, {tuple(sorted(series)) for series in job.best})), job


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_a_saved_result_holds_its_whole_question(tmp_path, kind):
    for job in drawn(kind, 15):
        election, result = jobs.election_of(job), solved(job)
        assert sce.Result.from_json(result.to_json()) == result
        # A cell of a workbook holds one word.
        cells = [*job.no, *job.must, *job.avoid, *job.want]
        if not job.best or (kind == "xlsx" and len(set(cells)) < len(cells)):
            continue
        for name in (f"saved.{kind}", "page.html"):
            assert sce.write_result(tmp_path / name, result, election)
        found = sce.check(election, tmp_path / f"saved.{kind}")
        assert (found.legal, found.same_election, found.quality) == (True, True, result.quality)
        assert found.broken_wishes == result.broken_wishes
        again = sce.check(election, result).to_json()
        assert found.to_json() == again, job


def test_an_explanation_calls_only_the_best_optimal():
    for job in drawn("explain", 12, most=300):
        if job.keep is None:
            for series in job.best[:1] + job.legal[:1]:
                found = sce.explain(jobs.election_of(job), jobs.named(series), **jobs.asked(job))
                assert (found.result.status == "optimal") == (series in job.best), (job, series)


def test_the_rules_that_are_blamed_do_collide():
    rng = random.Random(0)
    impossible = (job for _ in range(10**4) if not (job := jobs.draw(rng, goals=False)).legal)
    for _, job in zip(range(25 * SCALE), impossible, strict=False):
        conflict = solved(job).conflict
        assert not granted(job, conflict).legal, (job, conflict)


def test_an_absence_that_ends_a_mandate_gets_nobody_else_blamed():
    """Without it `a` would fill the second term, and `b`'s seat there would seem to collide."""
    roster = sce.Roster(served={"a": 1}, unavailable={"a": 2, "c": 3}, must={"b": 2, "c": 3})
    election = sce.Election.from_approvals([["a", "b", "c"]])
    result = sce.solve(election, 1, 3, mandate=3, roster=roster)
    assert {w.candidate for w in result.conflict} - {"", "b"} == {"c"}


def test_a_term_off_that_ends_every_first_mandate_is_no_staggering():
    election = sce.Election.from_approvals([["a", "b", "c"]])
    assert sce.solve(election, seats=[2, 0], mandate=2, stagger=True).status == "infeasible"


def granted(job, wishes):
    """The job with only these of its wishes."""

    def cells(kind):
        return frozenset((int(w.candidate[1:]), w.term - 1) for w in wishes if w.kind == kind)

    def people(kind):
        return {int(w.candidate[1:]) for w in wishes if w.kind == kind and w.candidate}

    rules = {w.kind.replace("-", "_") for w in wishes if not w.candidate}
    lifted = {"total": None, "min_total": None, "min_run": 1, "mandate": None}
    specs = {w.constraint for w in wishes}
    return dataclasses.replace(
        job,
        **{name: value for name, value in lifted.items() if name not in rules},
        stagger=job.stagger and "mandate" in rules,
        no=cells("unavailable"),
        must=cells("must"),
        limit={c: n for c, n in job.limit.items() if c in people("limit") or n > job.frequency},
        served={c: job.served[c] for c in people("served")},
        own_total={c: n if c in people("total") else None for c, n in job.own_total.items()},
        own_min_total={c: n * (c in people("min-total")) for c, n in job.own_min_total.items()},
        constraints=tuple(rule for rule in job.constraints if jobs.spec(rule) in specs),
    )
