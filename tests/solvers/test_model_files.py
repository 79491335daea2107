"""The files of `sce model`, read by HiGHS and by SCIP, against the brute force."""

import dataclasses
import os
import random
import re
from fractions import Fraction
from itertools import product

import attrs
import highspy
import pytest

import sce_core as sce
from sce_core.engine.asking import pursuing, stating
from tests import jobs
from tests.oracle_goals import OWA

pyscipopt = pytest.importorskip("pyscipopt")

SCALE = int(os.environ.get("JOBS", "1"))
ENDINGS = ("lp", "mps")
SMALL = sce.Election.from_approvals([["a", "b"], ["b"], ["c"]], weights=[3, 2, 1])


def by_highs(path):
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    solver.run()
    if solver.getModelStatus().name == "kInfeasible":
        return None
    assert solver.getModelStatus().name == "kOptimal"
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    return solver.getInfo().objective_function_value, dict(values)


def by_scip(path):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(path))
    solver.optimize()
    if solver.getStatus() == "infeasible":
        return None
    assert solver.getStatus() == "optimal"
    return solver.getObjVal(), {column.name: solver.getVal(column) for column in solver.getVars()}


def comments(path):
    lines = path.read_text("utf-8").splitlines()
    return " ".join(line[2:] for line in lines if line[:1] in ("\\", "*"))


def answers(folder, *arguments, **keywords):
    """For each format and solver, None or the value that the comments make of the optimum."""
    for ending in ENDINGS:
        sce.write_model(path := folder / f"model.{ending}", *arguments, **keywords)
        text = comments(path)
        for found in (by_highs(path), by_scip(path)):
            if found is None:
                yield None
                continue
            assert found[0] == pytest.approx(round(found[0]), abs=1e-4)
            value = Fraction(round(found[0]))
            if scaled := re.search(r"The quality is the optimum / (\d+)\.", text):
                value /= int(scaled[1])
            elif moved := re.search(r"The quality is (\S+) \+ (\S+) \* the optimum", text):
                value = Fraction(moved[1]) + Fraction(moved[2]) * value
            else:
                assert "The optimum is the" in text
            yield value, found[1], text


def seated(columns):
    names = (name for name, value in columns.items() if name.startswith("serves_") and value > 0.5)
    return [(who, int(term)) for who, _, term in (name[7:].rpartition("_") for name in names)]


def assert_agrees(job, folder, election, asked):
    if job.stagger and max([job.frequency, *job.limit.values()]) > job.mandate:
        with pytest.raises(sce.RegimeError, match="stagger is not linear"):
            sce.write_model(folder / "model.lp", election, **asked)
        return
    for found in answers(folder, election, **asked):
        assert (found is None) == (not job.best), job
        if found is None:
            continue
        value, columns, text = found
        seats = seated(columns)
        series = job.history + tuple(
            tuple(sorted(int(who[1:]) for who, own in seats if own == term + 1))
            for term in range(len(job.history), len(job.seats))
        )
        assert series in job.legal, job
        best, own = job.values(job.best[0]), job.values(series)
        names = [name for name in best if name != "quality"]
        if election is not None:
            names = list(best)[: list(best).index("quality") + 1]
        assert [own[name] for name in names] == [best[name] for name in names], job
        assert value == (best[names[-1]] if names else 0), job
        held = re.findall(r"goal (\w+) \(.*?\) is held at (\d+), which is proved", text)
        assert held == [(name, str(best[name])) for name in names[:-1]]


def drawn(seed, count, aggregators):
    rng = random.Random(seed)
    for number in range(count * SCALE):
        while not (job := jobs.draw(rng, aggregators, most=1500)).best and number % 5:
            continue
        yield jobs.plainer(job, rng) if number % 4 == 3 else job


@pytest.mark.parametrize("aggregator", ["util", "egal", *OWA, "voter-pav"])
def test_other_solvers_reach_the_optimum(aggregator, tmp_path):
    for job in drawn(aggregator, 15, [aggregator]):
        assert_agrees(job, tmp_path, jobs.election_of(job), jobs.asked(job))


def test_with_no_ballots_the_last_goal_is_the_objective(tmp_path):
    for job in drawn("rota", 40, ["util"]):
        job = dataclasses.replace(job, ballots=[[0] * job.m] * 5, score="app")
        asked = jobs.asked(job)
        asked["roster"] = attrs.evolve(asked["roster"], candidates=[f"c{c}" for c in range(job.m)])
        assert_agrees(job, tmp_path, None, asked)


def test_every_installed_score_is_stated_or_refused(tmp_path):
    rng = random.Random(0)
    names = list("abcdef")
    elections = [
        sce.Election.from_approvals([rng.sample(names, 3) for _ in range(6)], names),
        sce.Election.from_ratings([rng.choices(range(5), k=6) for _ in range(6)], names),
    ]
    stated = set()
    for election, score, how in product(elections, sce.Registry().scores, ("util", "egal")):
        asked = {"size": 2, "terms": 5, "frequency": 2, "score": score, "aggregator": how}
        try:
            quality = sce.solve(election, **asked).quality
            found = list(answers(tmp_path, election, **asked))
        except (sce.RegimeError, sce.InputError):
            continue
        assert {each[0] for each in found} == {quality}, asked
        # This question folds, and the file has every term all the same.
        assert {term for _, term in seated(found[0][1])} == {1, 2, 3, 4, 5}
        stated.add(score)
    assert len(stated) >= 8


def test_a_limit_on_changes_holds(tmp_path):
    for changes in range(3):
        asked = {"size": 1, "terms": 2, "frequency": 2, "keep": [["c"], ["c"]], "changes": changes}
        quality = sce.solve(SMALL, **asked).quality
        assert {found[0] for found in answers(tmp_path, SMALL, **asked)} == {quality}


@pytest.mark.parametrize(
    "more",
    [{"terms": 4}, {"terms": 2, "roster": sce.Roster(must={"a": [1, 2]})}, {"min_total": 2}],
)
def test_a_question_with_no_series_gives_a_model_with_none(more, tmp_path):
    for even in (False, True):
        asked = {"size": 1, "terms": 1, "even": even} | more
        assert list(answers(tmp_path, SMALL, **asked)) == [None] * 4


def test_any_names_are_safe_and_distinct(tmp_path):
    names = ["Ada", "a b", "a,b", "a;b", "A=B", "a_b.2", "a_b_1", "x\nend\n", "y\r\nENDATA", "e1"]
    names += ['"q"', "'q'", "Zoë", "Zoe", "李", "王", "\\", "* :<= 3", "é" * 3000, "é" * 3001]
    names += ["z\u2028z\x85z", "inf", "candidate", "'MARKER'"]
    election = sce.Election.from_approvals(
        [[name] for name in names], names, weights=range(1, len(names) + 1)
    )
    roster = sce.Roster(terms=["one\nmax", "two\\", "*三"])
    asked = {"size": 2, "frequency": 2, "roster": roster, "constraint": "turnover:least=1"}
    quality = sce.solve(election, **asked).quality
    for value, columns, text in answers(tmp_path, election, **asked):
        assert value == quality
        assert sum(name.startswith("serves_") for name in columns) == 3 * len(names)
        assert {"serves_Ada_3", "serves_Zoe.13_1"} <= columns.keys()
        assert 'Zoe.13 stands for "Zoë"' in text
    for ending in ENDINGS:
        assert max(map(len, (tmp_path / f"model.{ending}").read_bytes().splitlines())) <= 560


def test_whole_scores_give_the_quality_itself(tmp_path):
    election = sce.Election.from_approvals([["a", "b"], ["b"]], weights=[6 * 10**9, 4 * 10**9])
    for value, _, text in answers(tmp_path, election, 1, 2, score="app"):
        assert (value, "The optimum is the quality." in text) == (16 * 10**9, True)


def test_rounded_numbers_give_only_a_bound(tmp_path):
    election = sce.Election.from_approvals([["a"], ["b"]], weights=[10**9 + 7, 10**9 + 8])
    with pytest.warns(sce.SceWarning, match="only a bound"):
        found = list(answers(tmp_path, election, 1, 2))
    assert all(value >= 2 * 10**9 + 15 and "NOT EXACT" in text for value, _, text in found)


def test_a_goal_that_is_not_proved_is_not_claimed(tmp_path, monkeypatch):
    def at_a_loss(problem, budget):
        return (None, False) if problem.constraints else ([[1], [1]], False)

    path = tmp_path / "model.lp"
    monkeypatch.setattr(stating, "any_of", at_a_loss)
    with pytest.warns(sce.SceWarning, match="held at 4, which is NOT proved least"):
        sce.write_model(path, SMALL, 1, 2, 2, even=True)
    assert "NOT proved least: it may be as low as 2" in comments(path)
    monkeypatch.setattr(stating, "any_of", pursuing.any_of)
    with pytest.warns(sce.SceWarning, match="NOT held"):
        sce.write_model(path, SMALL, 1, 2, 2, even=True, time_limit=1e-9)
    assert "NOT held: even" in comments(path)


@pytest.mark.parametrize(
    ("more", "error", "reason"),
    [
        ({"aggregator": "nash"}, sce.RegimeError, "needs an aggregator .* and nash is"),
        ({"aggregator": "voter-leximin"}, sce.RegimeError, "one programme for each level"),
        ({"score": lambda election, members: 1}, sce.RegimeError, "is opaque"),
        ({"constraint": lambda problem, series: []}, sce.RegimeError, "not linear"),
        ({"wish": lambda problem, series: []}, sce.RegimeError, "not linear"),
        ({"quality": 3}, sce.InputError, "no option 'quality'"),
        ({"prefer": "a"}, sce.InputError, "no option 'prefer'"),
        ({"algorithm": "milp"}, sce.InputError, "no option 'algorithm'"),
        ({"size": 4}, sce.InputError, "needs 4 candidates"),
        ({"memory_limit": 1e-6}, sce.TooLargeError, "The integer programme"),
    ],
)
def test_a_refusal_gives_the_reason_and_leaves_the_file(more, error, reason, tmp_path):
    (path := tmp_path / "model.lp").write_text("old")
    with pytest.raises(error, match=reason):
        sce.write_model(path, SMALL, **{"size": 1, "terms": 2} | more)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
